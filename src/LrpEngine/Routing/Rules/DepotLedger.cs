using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// What passes through a chain's depots, and what that costs: an opening cost, a penalty beyond the capacity, and the
/// model's <see cref="IDepotCost"/>. Moves ask it for prices, and know none of the three.
/// </summary>
internal sealed class DepotLedger
{
    private readonly DepotState[] states;
    private readonly Journal<DepotState> journal;
    private DepotShare[] shares = [];
    private double usageChange;
    private int overloadedDepots;

    /// <param name="mostTouched">The most depots that one transaction may change.</param>
    public DepotLedger(Network network, int mostTouched)
    {
        states = new DepotState[network.Depots.Length];
        journal = new(states, mostTouched);
        Accounts = network.DepotCost?.NewAccounts();
    }

    /// <summary>Null where depots charge nothing for usage.</summary>
    public IDepotAccounts? Accounts { get; }

    /// <summary>The depots that this chain may use.</summary>
    public ReadOnlySpan<DepotShare> Shares => shares;

    /// <summary>Whether the committed depots keep their capacities.</summary>
    public bool IsFeasible => overloadedDepots == 0;

    public ref readonly DepotState this[int depot]
    {
        [MethodImpl(Compile.Inline)]
        get => ref states[depot];
    }

    /// <summary>Empties the depots of a work unit. All others may have no route.</summary>
    public void Reset(DepotShare[] depots, Scales scales)
    {
        journal.Commit();
        foreach (var share in shares)
            states[share.Depot] = default;
        shares = depots;
        foreach (var (depot, capacity, maxRoutes, openingCost) in depots)
            states[depot] = new()
            {
                Capacity = capacity,
                MaxRoutes = maxRoutes,
                OpeningCost = openingCost,
                Penalty = new(scales.PerLoad),
            };
        overloadedDepots = 0;
        usageChange = 0;
    }

    /// <summary>What more usage at a depot adds.</summary>
    [MethodImpl(Compile.Inline)]
    public double UsageIncrease(int depot, ReadOnlySpan<double> usage) => Accounts?.Increase(depot, usage) ?? 0;

    /// <summary>What moving usage from one depot to another adds.</summary>
    [MethodImpl(Compile.Inline)]
    public double UsageShift(ReadOnlySpan<double> usage, int from, int to) => Accounts?.Shift(usage, from, to) ?? 0;

    /// <summary>What moving load from one depot to another adds.</summary>
    [MethodImpl(Compile.Inline)]
    public double LoadShift(double load, int from, int to) =>
        states[to].Surcharge(load) + states[from].Surcharge(-load);

    /// <summary>Books a change in a depot's load and in its number of routes, and returns what that adds.</summary>
    [MethodImpl(Compile.Inline)]
    public double Book(int depot, double load, int routes)
    {
        ref var state = ref journal.Change(depot);
        double change = state.Surcharge(load);
        state.Load += load;
        if (routes == 0)
            return change;
        change += state.Opening(routes);
        state.Routes += routes;
        return change;
    }

    /// <summary>Adds usage, or with a <paramref name="sign"/> of -1 takes it away. Returns what that adds.</summary>
    [MethodImpl(Compile.Inline)]
    public double BookUsage(int depot, ReadOnlySpan<double> usage, double sign)
    {
        double change = Accounts?.Book(depot, usage, sign) ?? 0;
        usageChange += change;
        return change;
    }

    /// <summary>Returns what the transaction adds to the cost, without penalties.</summary>
    [MethodImpl(Compile.Inline)]
    public double Commit()
    {
        double cost = usageChange;
        foreach (ref readonly var change in journal.Changes)
        {
            ref readonly var now = ref states[change.Index];
            overloadedDepots += (now.IsOverloaded ? 1 : 0) - (change.Before.IsOverloaded ? 1 : 0);
            cost += now.OpeningCost * (Math.Sign(now.Routes) - Math.Sign(change.Before.Routes));
        }

        journal.Commit();
        Accounts?.Commit();
        usageChange = 0;
        return cost;
    }

    [MethodImpl(Compile.Inline)]
    public void Undo()
    {
        journal.Undo();
        Accounts?.Undo();
        usageChange = 0;
    }

    /// <summary>Moves each depot's penalty by whether it is overloaded just now.</summary>
    [MethodImpl(Compile.Inline)]
    public void AdaptPenalties(Scales scales)
    {
        foreach (var share in shares)
        {
            ref var state = ref states[share.Depot];
            state.Penalty.Adapt(state.IsOverloaded, Penalty.Idle * scales.PerLoad);
        }
    }
}
