using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots;

/// <summary>Candidate depots, in ascending order, and how many of them may be open.</summary>
internal sealed class DepotChoice(RouteEngine engine, int[] candidates, int fewest, int most)
{
    private readonly Network network = engine.Network;

    public int[] Candidates { get; } = candidates;

    public int Fewest { get; } = fewest;

    public int Most { get; } = most;

    /// <summary>For a window on a plan, that plan, whose prices it pays for the plants' capacity.</summary>
    public Solution? Within { get; init; }

    /// <summary>Whether some set could be better than opening every candidate.</summary>
    /// <remarks>Of the whole problem only: it weighs the candidates against all the demand.</remarks>
    public bool HasAlternatives()
    {
        if (Candidates.Length <= Math.Max(1, Fewest) || Most < Candidates.Length)
            return Most < Candidates.Length;
        double demand = network.Demand.Sum();
        double spare = -demand;
        foreach (int depot in Candidates)
            spare += Held(depot, demand);
        return Array.Exists(Candidates, depot =>
            network.OpeningCost[depot] > 0 && !network.MustOpen[depot] && Held(depot, demand) <= spare * (1 + 1e-9)
        );
    }

    public static DepotChoice Whole(RouteEngine engine) =>
        new(
            engine,
            [.. Enumerable.Range(0, engine.Network.Depots.Length)],
            engine.Network.FewestOpen,
            engine.Network.MostOpen
        );

    /// <summary>As many depots as may be open, with as much capacity as they can have.</summary>
    public int[] Widest()
    {
        if (Most >= Candidates.Length)
            return Candidates;

        // Shuffled, so that among equals they are spread over the map.
        int[] shuffled = [.. Candidates];
        new Rng(0).Shuffle<int>(shuffled);
        var byWorth = shuffled
            .OrderByDescending(depot => network.MustOpen[depot])
            .ThenByDescending(depot => network.Depots[depot].MaxRoutes > 0)
            .ThenByDescending(depot => network.Throughput(network.Depots[depot]));
        return [.. byWorth.Take(Most).Order()];
    }

    /// <summary>
    /// The depots whose capacity is cheapest, and enough of them for the demand and a margin; null if the limits on
    /// their number forbid that.
    /// </summary>
    public int[]? Thriftiest(double margin)
    {
        double demand = network.Demand.Sum();
        double missing = demand * (1 + margin);
        List<int> set = [];
        double UnitCost(int depot) =>
            Held(depot, demand) > 0 ? network.OpeningCost[depot] / Held(depot, demand) : double.MaxValue;
        foreach (int depot in Candidates.OrderBy(depot => network.MustOpen[depot] ? -1 : UnitCost(depot)))
        {
            if (missing <= 0 && set.Count >= Fewest && !network.MustOpen[depot])
                break;
            set.Add(depot);
            missing -= Held(depot, demand);
        }
        return demand > 0 && set.Count <= Most ? [.. set.Order()] : null;
    }

    /// <summary>
    /// Opens the depots that the routes use, those that must open, and the cheapest others if that is too few.
    /// </summary>
    public Solution Price(Route[] routes)
    {
        var uses = new (double Load, int Routes)[Candidates.Length];
        double cost = 0;
        double excess = 0;
        foreach (var route in routes)
        {
            ref var use = ref uses[
                Candidates.Length == network.Depots.Length ? route.Depot : Array.BinarySearch(Candidates, route.Depot)
            ];
            use = (use.Load + route.Load, use.Routes + 1);
            cost += route.Cost;
            excess += route.Excess;
        }
        List<int> open = [];
        for (int i = 0; i < Candidates.Length; i++)
        {
            if (uses[i].Routes > 0 || network.MustOpen[Candidates[i]])
                open.Add(Candidates[i]);
            excess += engine.Scales.PerLoad * Math.Max(0, uses[i].Load - network.Depots[Candidates[i]].Capacity);
            excess +=
                engine.Scales.PerBlockedLeg * Math.Max(0, uses[i].Routes - network.Depots[Candidates[i]].MaxRoutes);
        }
        if (open.Count < Fewest)
            open =
            [
                .. open.Concat(
                        Candidates.Except(open).OrderBy(depot => network.OpeningCost[depot]).Take(Fewest - open.Count)
                    )
                    .Order(),
            ];
        foreach (int depot in open)
            cost += network.OpeningCost[depot];
        var plan = new Solution(
            routes,
            [.. open],
            cost,
            excess + engine.Scales.PerBlockedLeg * Math.Max(0, open.Count - Most)
        );
        return network.Goods is { } goods ? WithGoods(plan, goods) : plan;
    }

    private Solution WithGoods(Solution plan, Goods goods)
    {
        var bill = Within is null
            ? GoodsBill.OfPlan(network, goods, plan.Routes, plan.OpenDepots)
            : GoodsBill.OfPart(
                goods,
                plan.Routes,
                Array.ConvertAll(plan.OpenDepots, depot => network.Depots[depot]),
                Within.PlantPrices
            );
        return plan with
        {
            Cost = plan.Cost + bill.Cost,
            Excess = plan.Excess + bill.Excess,
            PlantPrices = bill.PlantPrices,
        };
    }

    private double Held(int depot, double demand) => Math.Min(network.Throughput(network.Depots[depot]), demand);
}
