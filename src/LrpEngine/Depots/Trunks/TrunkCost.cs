using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Trunks;

/// <summary>
/// What it costs to bring the depots their loads from plants. A usage is a load. The shadow prices are those of
/// <see cref="Sourcing.Prices"/>.
/// </summary>
internal sealed class TrunkCost : IDepotCost
{
    // A load below this part of the smallest demand is rounding: no share of a customer is so small.
    private const double DustShare = 1e-3;

    // Pricing a plan takes at most so many steps beyond one for each customer, a small part of its chain's.
    private const int LeastSteps = 300;

    // For each depot: the steps on stretched limits, and those beyond which more find nothing.
    private const int StretchedSteps = 8;
    private const int MostSteps = 3000;

    private TrunkCost(Network network, TrunkNetwork trunks)
    {
        Network = network;
        Trunks = trunks;
        RequiredLoad = network.RequiredDemand.Sum();
        WholeLoad = network.Demand.Sum();
        Dust = DustShare * network.Demand.Where(demand => demand > 0).DefaultIfEmpty(1).Min();
    }

    public Network Network { get; }

    public TrunkNetwork Trunks { get; }

    /// <summary>That of the customers whom every plan serves.</summary>
    public double RequiredLoad { get; }

    public double WholeLoad { get; }

    /// <summary>Positive, even where no customer needs anything.</summary>
    public double MeanDemand => WholeLoad > 0 ? WholeLoad / Network.Customers : 1;

    /// <summary>A load that is only rounding.</summary>
    public double Dust { get; }

    public double[] Volume => Network.RequiredDemand;

    public bool CouplesDepots => Trunks.SharesPlants || Trunks.PaysForTrucks;

    public int Plants => Trunks.Plants.Length;

    public bool RewardsClosing => Trunks.PaysForTrucks || Array.Exists(Trunks.Plants, plant => plant.CostToOpen > 0);

    /// <summary>A network whose depots need this supply. None can send out more than it can be brought.</summary>
    public static Network AddTo(Network network, TrunkNetwork trunks)
    {
        const double Leeway = 1 + TrunkNetwork.Leeway / 10;
        var depots = Array.ConvertAll(network.Depots, depot =>
            depot with
            {
                Capacity = Math.Min(depot.Capacity, Leeway * trunks.MostFor(depot.Depot)),
            }
        );
        var limited = network with { Depots = depots };
        return limited with { DepotCost = new TrunkCost(limited, trunks) };
    }

    public DepotBill BillOfPlan(Route[] routes, int[] openDepots, SupplySearch search)
    {
        var orders = new TrunkOrders(TrunkOrders.LoadsOf(routes));
        long usual = Math.Min(TrunkPlanner.UsualSteps * (orders.Count + 1L), Network.Customers + LeastSteps);
        long steps = Math.Min(search.Steps ?? usual, MostSteps * (long)orders.Count);
        var plan = new TrunkPlanner(Trunks) { Budget = search.Budget }.Plan(orders, search.Near, steps, search.Seed);
        return new(Trunks.RequiredCost + plan.Cost, 0, PricesOf(orders, plan))
        {
            Broken = plan.Excess,
            Supply = plan.Routes,
        };
    }

    /// <summary>As if the part's depots had their trucks to themselves.</summary>
    public DepotBill BillOfPart(Route[] routes, DepotShare[] depots, double[]? shadowPrices)
    {
        var plan = new TrunkPlanner(Trunks.AtPrices(shadowPrices)).Plan(new TrunkOrders(TrunkOrders.LoadsOf(routes)));
        return new(plan.Cost, 0, shadowPrices) { Broken = plan.Excess };
    }

    public double CostInRegion(Route[] routes, DepotWork region)
    {
        var accounts = new TrunkAccounts(this);
        accounts.Reset(region);
        foreach (var route in routes)
            accounts.Book(route.Depot, [route.Load], 1);
        return accounts.Commit();
    }

    public IDepotLoads EmptyLoads(ReadOnlySpan<int> depots, double[]? shadowPrices) =>
        new TrunkEstimate(this, [.. depots], shadowPrices);

    public IDepotAccounts NewAccounts() => new TrunkAccounts(this);

    /// <inheritdoc cref="Sourcing.Prices"/>
    public double[]? PricesOf(TrunkOrders orders, TrunkPlan plan)
    {
        if (Trunks.Plants.Length == 1 || !Trunks.SharesPlants || orders.Count == 0)
            return null;
        var sourcing = new Sourcing(Trunks, orders);
        sourcing.Open(plan.OpenPlants);
        return sourcing.Prices();
    }

    /// <summary>
    /// A plan that may exceed each limit by a part of it, so long as its plants and trucks together have room for a
    /// load. Null if there is no such limit, or they have not.
    /// </summary>
    public TrunkPlan? Stretched(TrunkOrders orders, SupplyRoute[]? near, double part, double needed, ulong seed)
    {
        bool stretchesTrucks = !Trunks.Splits && double.IsFinite(Trunks.Capacity);
        if (!stretchesTrucks && !Array.Exists(Trunks.Plants, plant => double.IsFinite(plant.Capacity)))
            return null;
        var network = Trunks.WithPlantsScaled(1 + part) with
        {
            Capacity = Trunks.Capacity * (stretchesTrucks ? 1 + part : 1),
        };
        var plan = new TrunkPlanner(network).Plan(orders, near, StretchedSteps * orders.Count, seed);
        double room = 0;
        foreach (var routes in plan.Routes.GroupBy(route => route.Plant))
        {
            double onTrucks = stretchesTrucks ? routes.Count() * Trunks.Capacity : double.PositiveInfinity;
            room += Math.Min(Trunks.Plants[routes.Key].Capacity, onTrucks);
        }

        return plan.IsFeasible && TrunkNetwork.Over(needed, room) == 0 ? plan : null;
    }
}
