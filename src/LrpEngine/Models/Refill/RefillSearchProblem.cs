using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill;

/// <summary>A refill problem numbered for the search, and the way back to the user's ids.</summary>
internal sealed class RefillSearchProblem
{
    // Up to so many facilities are sorted by their legs from each site. More go into a tree.
    private const int NearFacilities = 12;
    private const int MostSorted = 64;

    public RefillSearchProblem(RefillInstance problem, WorkerPool workers)
    {
        FacilityNode[] loadings =
        [
            problem.Depot,
            .. problem.Facilities.Where(facility => facility.Status != SiteStatus.Excluded),
        ];
        var geography = new Geography(problem.Customers, loadings, problem.Distances, problem.Vehicle.Speed, workers);
        var vehicle = problem.Vehicle;
        CustomerNode[] customers = Array.ConvertAll(geography.CustomerRows, row => problem.Customers[row]);
        Problem = problem;
        Sites = [.. customers, .. loadings];
        var leg = geography.LegsWithTimes();
        Network = new()
        {
            Points = geography.Points,
            Neighbours = geography.Neighbours,
            Customers = customers.Length,
            Demand = [.. customers.Select(customer => customer.Demand), .. new double[loadings.Length]],
            ServiceTime =
            [
                .. customers.Select(customer => customer.ServiceTime),
                .. loadings.Select(facility => facility.ServiceTime),
            ],
            UseCost = [.. new double[customers.Length], .. loadings.Select(facility => facility.UseCost)],
            Facilities = Array.ConvertAll(loadings, each => new FacilityShare(
                each.Capacity * CheckedLegs.SearchLeeway,
                each.Status == SiteStatus.Required ? 0 : each.OpeningCost
            )),
            NearFacilities = Nearest(
                geography.Points,
                [.. Enumerable.Range(customers.Length + 1, loadings.Length - 1)],
                leg
            ),
            BaseCost = loadings
                .Where(facility => facility.Status == SiteStatus.Required)
                .Sum(facility => facility.OpeningCost),
            Capacity = vehicle.Capacity * CheckedLegs.SearchLeeway,
            MaxDuration = vehicle.MaxDuration * CheckedLegs.SearchLeeway,
            FixedCost = vehicle.FixedCost,
            PerLength = vehicle.CostPerDistance,
            Pace = 1 / vehicle.Speed,
            Vehicles = Math.Min(problem.Vehicles, customers.Length),
            IsMetric = problem.Distances.IsMetric,
            HasTable = problem.Distances.Table is not null,
            Leg = leg,
            ProhibitiveLeg = geography.ProhibitiveLeg,
        };
        NewWorkspace = geography.WithMetric(new RefillWorkspace.Maker(Network), Network.IsTimed);
    }

    public RefillInstance Problem { get; }

    /// <summary>By the search's numbers.</summary>
    public Node[] Sites { get; }

    public RefillNetwork Network { get; }

    public Func<Profile?, RefillWorkspace> NewWorkspace { get; }

    public StatedPlan ToPlan(RefillPlan plan) =>
        new(
            Array.ConvertAll(plan.Rotations, tour => new StatedRoute(
                Problem.Depot.Id,
                Array.ConvertAll(tour.Stops, site => Sites[site].Id)
            ))
        );

    private static int[][] Nearest(Point[] points, int[] facilities, Func<int, int, (double Length, double)> leg)
    {
        var tree = facilities.Length > MostSorted ? new KdTree(points, facilities) : null;
        var near = new int[points.Length][];
        for (int site = 0; site < near.Length; site++)
        {
            int from = site;
            near[site] = tree is null
                ? [.. facilities.OrderBy(facility => leg(from, facility).Length).Take(NearFacilities)]
                : new int[NearFacilities];
            tree?.Nearest(points[site], near[site]);
        }
        return near;
    }
}
