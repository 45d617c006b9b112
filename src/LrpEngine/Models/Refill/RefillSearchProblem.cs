using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill;

/// <summary>A refill problem numbered for the search, and the way back to the user's ids.</summary>
internal sealed class RefillSearchProblem
{
    // So many facilities are listed as near each site.
    private const int NearFacilities = 12;

    // Up to so many facilities are sorted by their legs from each site. More go into a tree.
    private const int MostSorted = 64;

    public RefillSearchProblem(RefillInstance instance, WorkerPool workers)
    {
        var allowed = instance.Facilities.Where(facility => facility.Status != SiteStatus.Excluded);
        FacilityNode[] loadings = [instance.Depot, .. allowed];
        var geography = new Geography(
            instance.Customers,
            loadings,
            instance.Distances,
            instance.Vehicle.Speed,
            workers
        );
        CustomerNode[] customers = Array.ConvertAll(geography.CustomerRows, row => instance.Customers[row]);
        Problem = instance;
        Sites = [.. customers, .. loadings];
        Network = NetworkOf(instance, geography, customers, loadings);
        NewWorkspace = geography.WithMetric(new RefillWorkspace.Maker(Network), Network.IsTimed);
    }

    public RefillInstance Problem { get; }

    /// <summary>By the search's numbers.</summary>
    public Node[] Sites { get; }

    public RefillNetwork Network { get; }

    public Func<SearchSettings?, RefillWorkspace> NewWorkspace { get; }

    public StatedPlan ToPlan(RefillPlan plan) => new(Array.ConvertAll(plan.Rotations, ToRoute));

    /// <param name="loadings">The depot, and then the facilities.</param>
    private static RefillNetwork NetworkOf(
        RefillInstance instance,
        Geography geography,
        CustomerNode[] customers,
        FacilityNode[] loadings
    )
    {
        var vehicle = instance.Vehicle;
        var leg = geography.LegsWithTimes();
        int[] facilitySites = [.. Enumerable.Range(customers.Length + 1, loadings.Length - 1)];
        var required = loadings.Where(facility => facility.Status == SiteStatus.Required);
        return new()
        {
            Points = geography.Points,
            Neighbours = geography.Neighbours,
            Customers = customers.Length,
            CustomerRows = geography.CustomerRows,
            Demand = [.. customers.Select(customer => customer.Demand), .. new double[loadings.Length]],
            ServiceTime =
            [
                .. customers.Select(customer => customer.ServiceTime),
                .. loadings.Select(facility => facility.ServiceTime),
            ],
            UseCost = [.. new double[customers.Length], .. loadings.Select(facility => facility.UseCost)],
            Facilities = Array.ConvertAll(loadings, ShareOf),
            NearFacilities = Nearest(geography.Points, facilitySites, leg),
            BaseCost = required.Sum(facility => facility.OpeningCost),
            Capacity = vehicle.Capacity * CheckedLegs.SearchLeeway,
            MaxDuration = vehicle.MaxDuration * CheckedLegs.SearchLeeway,
            FixedCost = vehicle.FixedCost,
            PerLength = vehicle.CostPerDistance,
            Pace = 1 / vehicle.Speed,
            Vehicles = Math.Min(instance.Vehicles, customers.Length),
            IsMetric = instance.Distances.IsMetric,
            HasTable = instance.Distances.Table is not null,
            Leg = leg,
            ProhibitiveLeg = geography.ProhibitiveLeg,
        };
    }

    private static FacilityShare ShareOf(FacilityNode facility)
    {
        double openingCost = facility.Status == SiteStatus.Required ? 0 : facility.OpeningCost;
        return new(facility.Capacity * CheckedLegs.SearchLeeway, openingCost);
    }

    /// <summary>For each site, the nearest facilities, nearest first.</summary>
    private static int[][] Nearest(Point[] points, int[] facilities, Func<int, int, (double Length, double)> leg)
    {
        var tree = facilities.Length > MostSorted ? new KdTree(points, facilities) : null;
        var near = new int[points.Length][];
        for (int site = 0; site < near.Length; site++)
            near[site] = tree is null ? ByLegs(site) : InTree(tree, site);
        return near;

        int[] ByLegs(int site) => [.. facilities.OrderBy(facility => leg(site, facility).Length).Take(NearFacilities)];

        int[] InTree(KdTree among, int site)
        {
            var nearest = new int[NearFacilities];
            among.Nearest(points[site], nearest);
            return nearest;
        }
    }

    private StatedRoute ToRoute(Rotation tour) =>
        new(Problem.Depot.Id, Array.ConvertAll(tour.Stops, site => Sites[site].Id));
}
