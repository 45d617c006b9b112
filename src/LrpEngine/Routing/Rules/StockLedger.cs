using System.Runtime.CompilerServices;
using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// Sums the usage of each route of a chain, and the goods of each depot, beside a copy as of the last commit.
/// </summary>
internal sealed class StockLedger(Network network)
{
    /// <summary>By depot; null without goods.</summary>
    public readonly DepotStores? Stores = network.Goods is { } goods ? new(goods, network.Depots.Length) : null;

    private readonly Rows usage = network.Usage;
    private readonly Rows committedStores = network.Goods is { } goods
        ? new(network.Depots.Length, goods.Width)
        : Rows.None;
    private Rows routes = Rows.None;
    private Rows committedRoutes = Rows.None;

    /// <summary>Null where the chain pays fixed prices for the plants' capacity.</summary>
    public PlantCuts? Cuts { get; private set; }

    /// <summary>What the open transaction adds to the cost of the goods.</summary>
    public double Change { get; private set; }

    public ReadOnlySpan<double> this[int slot]
    {
        [MethodImpl(Compile.Inline)]
        get => routes[slot];
    }

    public void Reset(int slots, DepotShare[] depots, double[]? plantPrices, PlantCuts? plantCuts)
    {
        Cuts = plantCuts;
        if (routes.Count < slots)
        {
            routes = new(slots, usage.Width);
            committedRoutes = new(slots, usage.Width);
        }
        Change = 0;
        if (Stores is null)
            return;
        foreach (var depot in depots)
        {
            Stores.Open(depot.Depot, depot, Cuts is null ? plantPrices : null);
            Stores.Surplus[depot.Depot].CopyTo(committedStores[depot.Depot]);
        }
    }

    [MethodImpl(Compile.Inline)]
    public void Open(int slot) => routes[slot].Clear();

    /// <summary>What more demand at a depot adds for the goods.</summary>
    [MethodImpl(Compile.Inline)]
    public double Increase(int depot, ReadOnlySpan<double> demands) =>
        Stores is null ? 0 : Stores.Increase(depot, demands) + (Cuts?.Increase(depot, demands) ?? 0);

    /// <summary>What moving demand from one depot to another adds.</summary>
    [MethodImpl(Compile.Inline)]
    public double Shift(ReadOnlySpan<double> demands, int from, int to) =>
        Stores is null
            ? 0
            : Stores.Increase(from, demands, -1) + Stores.Increase(to, demands) + (Cuts?.Shift(from, to, demands) ?? 0);

    /// <summary>
    /// Books customers onto a route, or with a <paramref name="sign"/> of -1 off it. Returns what that adds for the
    /// goods.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public double Book(int slot, int depot, ReadOnlySpan<int> customers, double sign)
    {
        double change = 0;
        foreach (int customer in customers)
        {
            Rows.Add(routes[slot], usage[customer], sign);
            if (Stores is not null)
                change += Stores.Add(depot, usage[customer], sign) + (Cuts?.Add(depot, usage[customer], sign) ?? 0);
        }
        Change += change;
        return change;
    }

    [MethodImpl(Compile.Hot)]
    public void Undo(int slot, int depot)
    {
        committedRoutes[slot].CopyTo(routes[slot]);
        if (Stores is not null)
            committedStores[depot].CopyTo(Stores.Surplus[depot]);
        Cuts?.Undo();
        Change = 0;
    }

    /// <summary>
    /// Returns the change that it commits: the whole transaction's at its first route, and then nothing.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public double Commit(int slot, int depot)
    {
        routes[slot].CopyTo(committedRoutes[slot]);
        Stores?.Surplus[depot].CopyTo(committedStores[depot]);
        Cuts?.Commit();
        (double committed, Change) = (Change, 0);
        return committed;
    }
}
