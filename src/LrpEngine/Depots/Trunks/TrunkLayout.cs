using LrpEngine.Routing.Rules;

namespace LrpEngine.Depots.Trunks;

/// <summary>The trunk routes that one work unit's chain pays for, as a tariff and the limits behind it.</summary>
internal sealed class TrunkLayout
{
    // For each depot. The routes of the unit's plan are near, so few steps will do.
    private const int Steps = 4;

    // Some units start from routes that would be cheaper if the loads were a little different, and are left to make
    // them so: their limits are stretched by up to this part, or this much if customers may be left out.
    private const double StretchChance = 0.4;
    private const double MostStretch = 0.15;
    private const double MostStretchBySkips = 1;

    // Far inside the leeway of a limit, so that what a chain finds to fit, the planner does too.
    private const double Margin = 1 + TrunkNetwork.Leeway / 10;

    // A plant is full within this part of its capacity.
    private const double Full = 1e-6;

    private readonly double[]? prices;

    // In a region, what its own routes take from each depot. Null if they are all that the depots have.
    private readonly Dictionary<int, double>? own;

    private TrunkLayout(TrunkNetwork network, Tariff tariff, double[]? prices, Dictionary<int, double>? own)
    {
        Network = network;
        Tariff = tariff;
        this.prices = prices;
        this.own = own;
    }

    public TrunkNetwork Network { get; }

    public Tariff Tariff { get; }

    public static TrunkLayout For(TrunkCost cost, DepotWork work)
    {
        var depots = work.Depots.Select(share => share.Depot);
        if (work is { IsRegion: true, IsWhole: false, Supply: { Length: > 0 } supply })
        {
            var shared = new Tariff(cost.Trunks, supply, depots, needsRoom: true);
            return new(cost.Trunks, shared, work.ShadowPrices, TrunkOrders.LoadsOf(work.Routes));
        }

        var random = new Rng(~work.Seed);
        var network = work.IsWhole ? cost.Trunks : cost.Trunks.AtPrices(work.ShadowPrices);
        var orders = new TrunkOrders(ExpectedLoads(cost.Network, work, servesAll: random.Chance(0.5)));
        var plan = new TrunkPlanner(network).Plan(orders, work.Supply, Steps * orders.Count, random.NextBits());
        if (work.IsWhole && random.Chance(StretchChance))
        {
            bool maySkip = cost.Network.UnservedPrices is not null && random.Chance(0.5);
            double stretch = (maySkip ? MostStretchBySkips : MostStretch) * random.NextDouble();
            double needed = maySkip ? cost.RequiredLoad : orders.Total;
            var stretched = cost.Stretched(orders, plan.Routes, stretch, needed, random.NextBits());
            plan = stretched?.Cost < plan.Cost ? stretched : plan;
        }

        var tariff = new Tariff(network, plan.Routes, depots, needsRoom: random.Chance(0.5));
        return new(network, tariff, work.IsWhole ? cost.PricesOf(orders, plan) : null, own: null);
    }

    public DepotTariff TariffOf(int depot)
    {
        var tariff = Tariff.Depots[depot];
        return tariff with { Rate = tariff.Rate + PriceOf(Tariff.Tours[tariff.Tour].Plant) };
    }

    /// <summary>What the other regions take from a depot.</summary>
    public double LoadElsewhere(int depot) =>
        own is null ? 0 : Math.Max(0, Tariff.Depots[depot].Supplied - own.GetValueOrDefault(depot));

    /// <summary>The tours, the plants and all plants together, without the unit's own loads.</summary>
    public SharedLimit[] Limits()
    {
        int tours = Tariff.Tours.Count;
        var limits = new SharedLimit[tours + Network.Plants.Length + 1];
        double truck = Network.Capacity * Margin;
        for (int i = 0; i < tours; i++)
            limits[i] = new()
            {
                Load = Tariff.Tours[i].Load,
                Capacity = truck,
                Batch = truck,
            };
        for (int plant = 0; plant < Network.Plants.Length; plant++)
            limits[tours + plant] = LimitOf(plant);
        limits[^1] = LimitOfAll();

        var taken = new double[limits.Length];
        foreach (var (depot, tariff) in Tariff.Depots)
        {
            double elsewhere = LoadElsewhere(depot);
            taken[tariff.Tour] += Math.Max(0, tariff.Supplied - Math.Max(elsewhere, tariff.Settled));
            taken[tours + Tariff.Tours[tariff.Tour].Plant] += Math.Max(
                0,
                tariff.Supplied - Math.Max(elsewhere, tariff.FromOthers)
            );
            taken[^1] += tariff.Supplied - elsewhere;
        }

        for (int i = 0; i < limits.Length; i++)
            limits[i].Load += (own is null ? 0 : OthersRoom(limits[i], taken[i])) - taken[i];
        return limits;
    }

    /// <summary>Regions share what is spare by their loads, so that together they need no further truck.</summary>
    private static double OthersRoom(in SharedLimit limit, double taken)
    {
        if (limit.Load <= 0 || double.IsInfinity(limit.Capacity))
            return 0;
        double spare = limit.Capacity - limit.Load;
        if (spare < 0 && double.IsFinite(limit.Batch))
            spare = limit.Batch - limit.Overflow(out _);
        return spare * (1 - taken / limit.Load);
    }

    /// <summary>Those of the unit's routes, with each unrouted customer at the nearest depot that has room.</summary>
    private static Dictionary<int, double> ExpectedLoads(Network network, DepotWork work, bool servesAll)
    {
        var loads = TrunkOrders.LoadsOf(work.Routes);
        double[]? served = network.HasSplits && work.Unrouted.Length > 0 ? network.SharesOn(work.Routes) : null;
        var likely = Array.FindAll(work.Depots, share => share.OpeningCost == 0 || loads.ContainsKey(share.Depot));
        foreach (int customer in work.Unrouted)
        {
            if (work.Depots.Length == 0 || (network.IsOptional(customer) && !servesAll))
                continue;
            double demand = network.Demand[customer] * (1 - (served?[customer] ?? 0));
            int depot = NearestWithRoom(network, likely.Length > 0 ? likely : work.Depots, loads, customer, demand);
            loads[depot] = loads.GetValueOrDefault(depot) + demand;
        }

        return loads;
    }

    private static int NearestWithRoom(
        Network network,
        DepotShare[] depots,
        Dictionary<int, double> loads,
        int customer,
        double demand
    )
    {
        int nearest = depots[0].Depot;
        float least = float.PositiveInfinity;
        foreach (var (depot, capacity, _, _) in depots)
        {
            float distance = network.Points[customer].SquaredDistanceTo(network.PointOf(depot));
            if (
                distance < least
                && network.MayServe(depot, customer)
                && loads.GetValueOrDefault(depot) + demand <= capacity
            )
            {
                least = distance;
                nearest = depot;
            }
        }

        return nearest;
    }

    /// <summary>What another plant would add for each unit, where one is full and shares a depot with it.</summary>
    private double PriceOf(int plant) =>
        Network.Splits && Tariff.Sent[plant] >= Network.Plants[plant].Capacity * (1 - Full) ? prices?[plant] ?? 0 : 0;

    private SharedLimit LimitOf(int plant)
    {
        var terms = Network.Plants[plant];
        var limit = HardLimit(Tariff.Sent[plant], terms.IsUsable ? terms.Capacity : 0) with
        {
            Entry = terms.CostToOpen,
        };
        if (PriceOf(plant) > 0)
            return limit with { Capacity = double.PositiveInfinity };
        if (Network.Splits && double.IsFinite(terms.Capacity))
            (limit.Toll, limit.OverflowRate) = CheapestRelief(plant);
        return limit;
    }

    /// <summary>
    /// A truck from another open plant to one of a plant's depots; an infinite toll if there is none.
    /// </summary>
    private (double Toll, double Rate) CheapestRelief(int plant)
    {
        (double Toll, double Rate) cheapest = (double.PositiveInfinity, 0);
        double batch = Math.Min(Network.Capacity, Network.Plants[plant].Capacity);
        foreach (var (depot, tariff) in Tariff.Depots)
        {
            if (tariff.Supplied == 0 || Tariff.Tours[tariff.Tour].Plant != plant)
                continue;
            for (int other = 0; other < Network.Plants.Length; other++)
            {
                if (other == plant || Tariff.Sent[other] == 0 || !Network.IsDirect(other, depot))
                    continue;
                var (truck, unit) = Network.Shuttle(other, depot);
                double rate = Math.Max(0, unit + PriceOf(other) - tariff.Rate);
                if (truck + rate * batch < cheapest.Toll + cheapest.Rate * batch)
                    cheapest = (truck, rate);
            }
        }

        return cheapest;
    }

    private SharedLimit LimitOfAll()
    {
        HashSet<int> toured = [.. Tariff.Tours.Select(tour => tour.Plant)];
        double load = 0;
        double capacity = 0;
        for (int plant = 0; plant < Network.Plants.Length; plant++)
        {
            load += Tariff.Sent[plant];
            capacity += Tariff.Sent[plant] > 0 || toured.Contains(plant) ? Network.Plants[plant].Capacity : 0;
        }

        return HardLimit(load, capacity);
    }

    private static SharedLimit HardLimit(double load, double capacity) =>
        new()
        {
            Load = load,
            Capacity = capacity * Margin,
            Toll = double.PositiveInfinity,
            Batch = double.PositiveInfinity,
        };
}
