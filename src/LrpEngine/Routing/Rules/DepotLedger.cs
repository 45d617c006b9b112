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

    // The accounts, where they go by loads alone.
    private readonly IDepotAccounts? byLoad;
    private DepotShare[] shares = [];
    private int overloadedDepots;

    /// <param name="mostTouched">The most depots that one transaction may change.</param>
    public DepotLedger(Network network, int mostTouched)
    {
        states = new DepotState[network.Depots.Length];
        journal = new(states, mostTouched);
        Accounts = network.DepotCost?.NewAccounts();
        byLoad = network.HoldsStock ? null : Accounts;
    }

    /// <summary>Null where depots charge nothing for usage.</summary>
    public IDepotAccounts? Accounts { get; }

    /// <summary>Whether a load costs more at a depot than its own <see cref="DepotState.PriceOf"/>.</summary>
    public bool ChargesByLoad => byLoad is not null;

    /// <summary>The depots that this chain may use.</summary>
    public ReadOnlySpan<DepotShare> Shares => shares;

    /// <summary>Whether the committed depots keep their capacities, and the limits that they share.</summary>
    public bool IsFeasible => overloadedDepots == 0 && Accounts?.IsFeasible != false;

    /// <summary>The least penalty weight of any depot.</summary>
    public double LeastWeight { get; private set; }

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
                Penalty = new(scales.DepotStiffness * scales.PerLoad),
            };
        overloadedDepots = 0;
        LeastWeight = scales.DepotStiffness * scales.PerLoad;
    }

    /// <summary>What a greedy choice charges for a further demand at a depot.</summary>
    /// <param name="shadowShare">See <see cref="DepotState.PriceOf"/>.</param>
    /// <param name="waivesFixed">Whether it overlooks what any load at all costs there.</param>
    [MethodImpl(Compile.Inline)]
    public double PriceOf(int depot, double demand, double shadowShare, bool waivesFixed = false)
    {
        double price = states[depot].PriceOf(demand, shadowShare);
        return byLoad is null ? price : price + LoadIncrease(byLoad, depot, demand, waivesFixed);
    }

    /// <summary>What more usage at a depot adds.</summary>
    [MethodImpl(Compile.Inline)]
    public double UsageIncrease(int depot, ReadOnlySpan<double> usage) => Accounts?.Increase(depot, usage) ?? 0;

    /// <summary>What moving usage from one depot to another adds.</summary>
    [MethodImpl(Compile.Inline)]
    public double UsageShift(ReadOnlySpan<double> usage, int from, int to) => Accounts?.Shift(usage, from, to) ?? 0;

    /// <summary>What moving load from one depot to another adds.</summary>
    [MethodImpl(Compile.Inline)]
    public double LoadShift(double load, int from, int to)
    {
        double change = states[to].Surcharge(load) + states[from].Surcharge(-load);
        return byLoad is null ? change : change + LoadShift(byLoad, load, from, to);
    }

    /// <summary>Books a change in a depot's load and in its number of routes, and returns what that adds.</summary>
    [MethodImpl(Compile.Inline)]
    public double Book(int depot, double load, int routes)
    {
        ref var state = ref journal.Change(depot);
        double change = state.Surcharge(load);
        state.Load += load;
        if (byLoad is not null)
            change += BookLoad(byLoad, depot, load);
        if (routes == 0)
            return change;
        change += state.Opening(routes);
        state.Routes += routes;
        return change;
    }

    /// <summary>Adds usage, or with a <paramref name="sign"/> of -1 takes it away. Returns what that adds.</summary>
    [MethodImpl(Compile.Inline)]
    public double BookUsage(int depot, ReadOnlySpan<double> usage, double sign) =>
        Accounts?.Book(depot, usage, sign) ?? 0;

    /// <summary>Returns what the transaction adds to the cost, without penalties.</summary>
    [MethodImpl(Compile.Inline)]
    public double Commit()
    {
        double cost = Accounts?.Commit() ?? 0;
        foreach (ref readonly var change in journal.Changes)
        {
            ref readonly var now = ref states[change.Index];
            overloadedDepots += (now.IsOverloaded ? 1 : 0) - (change.Before.IsOverloaded ? 1 : 0);
            cost += now.OpeningCost * (Math.Sign(now.Routes) - Math.Sign(change.Before.Routes));
        }

        journal.Commit();
        return cost;
    }

    [MethodImpl(Compile.Inline)]
    public void Undo()
    {
        journal.Undo();
        Accounts?.Undo();
    }

    /// <summary>Moves each depot's penalty by whether it is overloaded just now.</summary>
    [MethodImpl(Compile.Inline)]
    public void AdaptPenalties(Scales scales, double progress, bool insists)
    {
        Accounts?.AdaptPenalties(progress);
        LeastWeight = double.MaxValue;
        foreach (var share in shares)
        {
            ref var state = ref states[share.Depot];
            state.Penalty.Adapt(state.IsOverloaded, Penalty.Idle * scales.PerLoad, scales.PenaltyRise, insists);
            LeastWeight = double.MinNative(LeastWeight, state.Penalty.Weight);
        }
    }

    // These are not inlined, so that a problem without such accounts keeps its loads in registers.
    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private double LoadIncrease(IDepotAccounts accounts, int depot, double load, bool waivesFixed) =>
        waivesFixed && states[depot].Routes == 0 ? accounts.Handling(depot, [load]) : accounts.Increase(depot, [load]);

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private static double LoadShift(IDepotAccounts accounts, double load, int from, int to) =>
        accounts.Shift([load], from, to);

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private static double BookLoad(IDepotAccounts accounts, int depot, double load) => accounts.Book(depot, [load], 1);
}
