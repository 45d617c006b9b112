using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// A plan in linear time, to fall back on: each customer gets its goods as late as it can, from a near depot with room,
/// and each period's vehicles are filled one after another. It is feasible unless fleets, depots or roads are scarce.
/// </summary>
internal sealed class LatestDeliveries
{
    private const int NoDepot = -1;

    // A customer looks for room in so many of its nearest depots, before it takes any.
    private const int NearDepots = 8;

    private readonly RouteEngine engine;
    private readonly Horizon horizon;
    private readonly Network network;
    private readonly int[] usable;
    private readonly int[] rowOfSite;
    private readonly KdTree tree;

    // By depot: what it ships in each period, and its customers. Both are null while it has none.
    private readonly double[]?[] shipped;
    private readonly List<int>?[] served;

    private int openCount;

    // The usable depots before this one have turned a customer away.
    private int firstRoomy;

    private LatestDeliveries(RouteEngine engine, Horizon horizon, UsualRoute[] usual)
    {
        this.engine = engine;
        this.horizon = horizon;
        network = horizon.Network;

        // Each site has its usual row, or else its largest.
        var largest = Enumerable.Range(0, horizon.Depots.Length).Select(network.LargestAt);
        int[] rows = [.. usual.Select(route => route.Depot).Concat(largest).DistinctBy(network.Sizes.SiteOf).Order()];
        rowOfSite = network.RowOfEachSite(rows);
        usable = Array.FindAll(rows, depot => horizon.Depots[depot].MaxRoutes > 0);
        tree = new(network.Points, Array.ConvertAll(usable, network.SiteOf));
        shipped = new double[horizon.Depots.Length][];
        served = new List<int>[horizon.Depots.Length];
        openCount = rows.Count(network.NeedsSiteOf);
    }

    /// <param name="usual">
    /// The depots and the order to start from; null for the nearest, and the search's own order.
    /// </param>
    public static Tour[] Plan(RouteEngine engine, Horizon horizon, UsualRoute[]? usual)
    {
        var plan = new LatestDeliveries(engine, horizon, usual ?? []);
        usual ??= [new(NoDepot, [.. Enumerable.Range(0, horizon.Network.Customers).Where(horizon.NeedsVisit)])];
        foreach (var route in usual)
        {
            foreach (int customer in route.Stops)
                plan.Assign(customer, plan.DepotFor(customer, route.Depot));
        }

        return [.. Enumerable.Range(0, horizon.Depots.Length).SelectMany(plan.ToursOf)];
    }

    private double Quantity(int customer, int period)
    {
        var levels = horizon.Bounds.Latest[customer];
        return levels[period] - (period > 0 ? levels[period - 1] : 0);
    }

    private bool IsOpen(int depot) => served[depot] is not null || network.NeedsSiteOf(depot);

    private int DepotFor(int customer, int usualDepot)
    {
        if (network.PinnedDepot[customer] != Network.NotPinned)
            return network.TiedDepot(customer, rowOfSite);
        if (usualDepot != NoDepot && CanTake(usualDepot, customer))
            return usualDepot;

        Span<int> near = stackalloc int[NearDepots];
        near = near[..tree.Nearest(network.Points[customer], near)];
        foreach (ref int site in near)
            site -= network.Customers;

        return FirstWithRoom(near, customer, mustBeOpen: true)
            ?? FirstWithRoom(near, customer, mustBeOpen: false)
            ?? AnyWithRoom(customer)
            ?? (usualDepot != NoDepot ? usualDepot : near[0]);
    }

    private int? FirstWithRoom(ReadOnlySpan<int> depots, int customer, bool mustBeOpen)
    {
        foreach (int depot in depots)
        {
            if ((IsOpen(depot) || !mustBeOpen) && CanTake(depot, customer))
                return depot;
        }

        return null;
    }

    /// <summary>A depot that has turned one customer away is not asked again, which keeps the time linear.</summary>
    private int? AnyWithRoom(int customer)
    {
        while (firstRoomy < usable.Length && !CanTake(usable[firstRoomy], customer))
            firstRoomy++;
        return firstRoomy < usable.Length ? usable[firstRoomy] : null;
    }

    private bool CanTake(int depot, int customer)
    {
        if (!IsOpen(depot) && openCount >= network.MostOpen)
            return false;
        var terms = horizon.Depots[depot];
        double most = Math.Min(terms.Capacity, terms.MaxRoutes * horizon.Rule.Most);
        double stock = terms.InitialStock;
        for (int period = 0; period < horizon.Periods; period++)
        {
            double leaving = (shipped[depot]?[period] ?? 0) + Quantity(customer, period);
            stock += (terms.Production ?? leaving) - leaving;
            if (leaving > most || stock < 0)
                return false;
        }

        return true;
    }

    private void Assign(int customer, int depot)
    {
        if (!IsOpen(depot))
            openCount++;
        served[depot] ??= [];
        served[depot]?.Add(customer);
        shipped[depot] ??= new double[horizon.Periods];
        for (int period = 0; period < horizon.Periods; period++)
            shipped[depot]?[period] += Quantity(customer, period);
    }

    private IEnumerable<Tour> ToursOf(int depot)
    {
        if (served[depot] is not { } customers)
            yield break;
        List<int> stops = [];
        List<double> quantities = [];
        for (int period = 0; period < horizon.Periods; period++)
        {
            double load = 0;
            foreach (int customer in customers)
            {
                double quantity = Quantity(customer, period);
                if (quantity <= 0)
                    continue;
                if (stops.Count > 0 && load + quantity > horizon.Rule.Most)
                {
                    yield return Close(period);
                    load = 0;
                }

                stops.Add(customer);
                quantities.Add(quantity);
                load += quantity;
            }

            if (stops.Count > 0)
                yield return Close(period);
        }

        Tour Close(int period)
        {
            var tour = Tour.Of(engine, depot, period, [.. stops], [.. quantities]);
            stops.Clear();
            quantities.Clear();
            return tour;
        }
    }
}
