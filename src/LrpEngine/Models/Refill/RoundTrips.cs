using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill;

/// <summary>
/// A start for a refill problem: trips that return to the facility where they loaded, found by location-routing.
/// </summary>
internal static class RoundTrips
{
    // Below this the refill chains need no help, and a second engine would cost more to compile than it gives.
    private const int FewCustomers = 40;
    private const int ManyCustomers = 300;

    // Parts of the budget. With one facility all trips but two are round trips, and with it at the depot those are too.
    private const double AtDepotShare = 0.97;
    private const double OneFacilityShare = 0.8;
    private const double OpeningShare = 0.1;

    private const int MostChained = 3000;

    // Round trips for so many take a moment, and are found even when the time is up.
    private const int MostCustomersFinished = 5000;

    /// <summary>A first plan, and whether it needs only polishing.</summary>
    public static (RefillPlan Plan, bool IsNearlyDone) Start(
        RefillSearchProblem search,
        SearchRun run,
        Aggregator<RefillPlan> aggregator
    )
    {
        var network = search.Network;
        int facilities = network.Facilities.Length - 1;
        bool isAlike =
            facilities == 1
            && !network.IsTimed
            && network.Customers > FewCustomers
            && !network.HasTable
            && network.Facilities[1].Capacity >= network.Demand.Sum()
            && (
                network.Vehicles == 1
                || network.FixedCost
                    >= network.UseCost[^1] + network.PerLength * network.Leg(network.Depot, network.Depot + 1).Length
            );
        double share =
            isAlike ? (network.Leg(network.Depot, network.Depot + 1).Length == 0 ? AtDepotShare : OneFacilityShare)
            : Array.Exists(network.Facilities, facility => facility.OpeningCost > 0) ? OpeningShare
            : 0;

        // The search numbers near customers together, so their order is a tour of sorts.
        var plain = FirstTours.Of(network, [.. Enumerable.Range(0, network.Customers)], budget: run.Budget);
        var classic = Classic(search);
        if ((!isAlike && network.Customers <= ManyCustomers) || Infeasibility.Reasons(classic).Any())
            return (plain, false);
        aggregator.Offer(plain);
        if (plain.IsFeasible && network.Customers > MostCustomersFinished && run.Budget.MustStop())
            return (plain, false);
        var sites = new DepotSearchProblem(classic, run.Workers);
        var numbers = search.Sites.Take(network.Customers).IndexById();
        RefillPlan Chained(Solution trips)
        {
            List<int[]> stars =
            [
                .. trips
                    .Routes.GroupBy(
                        route => route.Depot,
                        route => Array.ConvertAll(route.Stops, stop => numbers[sites.Customers[stop].Id])
                    )
                    .Select(star => star.OrderBy(stops => stops.Min()).SelectMany(stops => stops).ToArray()),
            ];
            bool[]? open =
                share == OpeningShare
                    ?
                    [
                        .. Enumerable
                            .Range(-network.Depot - 1, network.Points.Length)
                            .Select(depot => Array.BinarySearch(trips.OpenDepots, depot) >= 0),
                    ]
                    : null;
            return FirstTours.Of(network, Chain(network, stars), open, run.Budget);
        }
        var chained = Chained(
            run.Part(
                share,
                part => DepotSearch.Solve(sites.Engine, part),
                trips => aggregator.Offer(Chained((Solution)trips))
            )
        );
        return (plain.Beats(chained) && plain.IsFeasible ? plain : chained, isAlike);
    }

    /// <summary>The problem of those round trips.</summary>
    public static LocationRoutingInstance Classic(RefillSearchProblem search)
    {
        var problem = search.Problem;
        var network = search.Network;
        FacilityNode[] loadings =
        [
            .. search
                .Sites.Skip(network.Facilities.Length > 1 ? network.Depot + 1 : network.Depot)
                .Cast<FacilityNode>(),
        ];

        // The model has one fixed cost for a route, so what a facility's use costs above the least is spread over a
        // full load.
        double least = loadings.Min(facility => facility.UseCost);
        double capacity = problem.Vehicle.Capacity;
        DepotNode[] depots =
        [
            .. loadings.Select(facility =>
                facility with
                {
                    HandlingCost = capacity > 0 ? (facility.UseCost - least) / capacity : 0,
                }
            ),
        ];
        return new(
            depots,
            problem.Customers,
            problem.Vehicle with
            {
                FixedCost = network.Facilities.Length > 1 ? least : problem.Vehicle.FixedCost,
            }
        )
        {
            Distances = problem.Distances,
        };
    }

    /// <summary>The customers of each facility, those of the nearest one next.</summary>
    private static int[] Chain(RefillNetwork network, List<int[]> stars)
    {
        if (stars.Count > MostChained)
            return [.. stars.OrderBy(star => star[0]).SelectMany(star => star)];
        List<int> order = [];
        for (var last = network.Points[network.Depot]; stars.Count > 0; last = network.Points[order[^1]])
        {
            int next = Enumerable
                .Range(0, stars.Count)
                .MinBy(star => network.Points[stars[star][0]].SquaredDistanceTo(last));
            order.AddRange(stars[next]);
            stars.RemoveAt(next);
        }
        return [.. order];
    }
}
