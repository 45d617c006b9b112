using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill;

/// <param name="IsNearlyDone">Whether it needs only polishing.</param>
internal readonly record struct RefillStart(RefillPlan Plan, bool IsNearlyDone);

/// <summary>
/// A start for a refill problem: trips that return to the facility where they loaded, found by location-routing.
/// </summary>
internal static class RoundTrips
{
    // Up to so many customers the refill chains need no help, and a second engine would cost more to compile than it
    // gives. The lower number is for a problem that is nearly one of round trips.
    private const int FewCustomers = 40;
    private const int ManyCustomers = 300;

    // Parts of the budget. With one facility all trips but two are round trips, and with it at the depot those are too.
    private const double AtDepotShare = 0.97;
    private const double OneFacilityShare = 0.8;

    // Enough to choose which facilities open. Without that choice, the first round trips will do.
    private const double OpeningShare = 0.1;

    // Going to the nearest facility next takes quadratic time, so more facilities than this keep the search's order.
    private const int MostChained = 3000;

    // Round trips for so many take a moment, and are found even when the time is up.
    private const int MostCustomersFinished = 5000;

    public static RefillStart Start(RefillSearchProblem search, SearchRun run, Aggregator<RefillPlan> aggregator)
    {
        var network = search.Network;
        bool isNearlyClassic = IsNearlyClassic(network);

        // The search numbers near customers together, so their order is a tour of sorts.
        var plain = FirstTours.Of(network, [.. Enumerable.Range(0, network.Customers)], budget: run.Budget);
        var classic = Classic(search);
        bool needsHelp = isNearlyClassic || network.Customers > ManyCustomers;
        if (!needsHelp || Infeasibility.Reasons(classic).Any())
            return new(plain, IsNearlyDone: false);
        aggregator.Offer(plain);
        if (plain.IsFeasible && network.Customers > MostCustomersFinished && run.Budget.MustStop())
            return new(plain, IsNearlyDone: false);

        var classicSearch = new DepotSearchProblem(classic, run.Workers);
        var numbers = search.Sites.Take(network.Customers).IndexById();
        int[] ownNumbers = Array.ConvertAll(classicSearch.Customers, customer => numbers[customer.Id]);
        bool choosesFacilities = !isNearlyClassic && network.HasOpeningCosts;
        var best = run.Part(
            BudgetShare(network, isNearlyClassic),
            part => DepotSearch.Solve(classicSearch.Engine, part),
            trips => aggregator.Offer(ToursOf((Solution)trips))
        );
        var tours = ToursOf(best);
        return new(plain.Beats(tours) && plain.IsFeasible ? plain : tours, isNearlyClassic);

        RefillPlan ToursOf(Solution trips)
        {
            int[] order = NearestNext(network, CustomersByFacility(trips, ownNumbers));
            return FirstTours.Of(network, order, choosesFacilities ? OpenSites(network, trips) : null, run.Budget);
        }
    }

    /// <summary>The problem of those round trips. Its depots are the facilities, or else the depot.</summary>
    public static LocationRoutingInstance Classic(RefillSearchProblem search)
    {
        var instance = search.Problem;
        bool hasFacilities = search.Network.FacilityCount > 0;
        int firstSite = hasFacilities ? search.Network.Depot + 1 : search.Network.Depot;
        FacilityNode[] loadings = [.. search.Sites.Skip(firstSite).Cast<FacilityNode>()];

        // The model has one fixed cost for a route, so what a facility's use costs above the least is spread over a
        // full load.
        double leastUseCost = loadings.Min(facility => facility.UseCost);
        double capacity = instance.Vehicle.Capacity;
        DepotNode[] depots = [.. loadings.Select(facility => facility with { HandlingCost = PerUnit(facility) })];
        var vehicle = hasFacilities ? instance.Vehicle with { FixedCost = leastUseCost } : instance.Vehicle;
        return new(depots, instance.Customers, vehicle) { Distances = instance.Distances };

        double PerUnit(FacilityNode facility) => capacity > 0 ? (facility.UseCost - leastUseCost) / capacity : 0;
    }

    /// <summary>Whether a good plan is one tour of round trips from the only facility.</summary>
    private static bool IsNearlyClassic(RefillNetwork network)
    {
        if (network.FacilityCount != 1 || network.IsTimed || network.HasTable || network.Customers <= FewCustomers)
            return false;
        bool holdsAll = network.Facilities[1].Capacity >= network.Demand.Sum();
        double refillCost = network.UseCost[^1] + network.PerLength * LengthToFacility(network);
        bool needsOneVehicle = network.Vehicles == 1 || network.FixedCost >= refillCost;
        return holdsAll && needsOneVehicle;
    }

    private static double BudgetShare(RefillNetwork network, bool isNearlyClassic)
    {
        if (isNearlyClassic)
            return LengthToFacility(network) == 0 ? AtDepotShare : OneFacilityShare;
        return network.HasOpeningCosts ? OpeningShare : 0;
    }

    /// <summary>From the depot to the first facility.</summary>
    private static double LengthToFacility(RefillNetwork network) =>
        network.Leg(network.Depot, network.Depot + 1).Length;

    /// <summary>By site, whether round trips have it open.</summary>
    private static bool[] OpenSites(RefillNetwork network, Solution trips)
    {
        var isOpen = new bool[network.Points.Length];
        foreach (var (depot, site) in network.FacilitySites.Index())
            isOpen[site] = Array.BinarySearch(trips.OpenDepots, depot) >= 0;
        return isOpen;
    }

    /// <summary>For each facility in use, the customers of its round trips, one trip after another.</summary>
    /// <param name="ownNumbers">
    /// For each customer of the round trips' problem, its number in the refill problem.
    /// </param>
    private static List<int[]> CustomersByFacility(Solution trips, int[] ownNumbers)
    {
        List<int[]> groups = [];
        foreach (var routes in trips.Routes.GroupBy(route => route.Depot))
        {
            var renumbered = routes.Select(route => Array.ConvertAll(route.Stops, stop => ownNumbers[stop]));
            groups.Add([.. renumbered.OrderBy(stops => stops.Min()).SelectMany(stops => stops)]);
        }

        return groups;
    }

    /// <summary>
    /// Strings groups of customers together from the depot on, the nearest next. It uses up the list.
    /// </summary>
    private static int[] NearestNext(RefillNetwork network, List<int[]> groups)
    {
        if (groups.Count > MostChained)
            return [.. groups.OrderBy(group => group[0]).SelectMany(group => group)];
        List<int> order = [];
        while (groups.Count > 0)
        {
            var last = network.Points[order.Count > 0 ? order[^1] : network.Depot];
            int next = Enumerable
                .Range(0, groups.Count)
                .MinBy(i => network.Points[groups[i][0]].SquaredDistanceTo(last));
            order.AddRange(groups[next]);
            groups.RemoveAt(next);
        }

        return [.. order];
    }
}
