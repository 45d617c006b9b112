using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>What some depots cost for what passes through them.</summary>
/// <param name="Excess">The price of what breaks a limit that depots share.</param>
/// <param name="ShadowPrices">What a further unit of each such limit would save; null while none binds.</param>
internal readonly record struct DepotBill(double Cost, double Excess, double[]? ShadowPrices);

/// <summary>
/// What a model charges at depots, as a function of the usage that passes through them. It comes on top of opening
/// costs and capacities, which every model has. Depots may draw on limits that they share, such as a supplier's. A part
/// of a plan cannot see those, and pays their shadow prices instead; only the model reads those prices.
/// </summary>
internal interface IDepotCost
{
    /// <summary>For each customer, what it takes of a depot's room.</summary>
    double[] Volume { get; }

    /// <summary>Whether a limit that depots share may bind, so that one depot's cost depends on the others.</summary>
    bool CouplesDepots { get; }

    /// <summary>For a whole plan: exact.</summary>
    /// <param name="openDepots">In ascending order, with those of all the routes.</param>
    DepotBill BillOfPlan(Route[] routes, int[] openDepots);

    /// <summary>For a part of a plan, at the whole plan's shadow prices.</summary>
    DepotBill BillOfPart(Route[] routes, DepotShare[] depots, double[]? shadowPrices);

    /// <summary>Some empty depots, for a greedy choice to fill.</summary>
    IDepotLoads EmptyLoads(ReadOnlySpan<int> depots, double[]? shadowPrices);

    /// <summary>For one thread's chains.</summary>
    IDepotAccounts NewAccounts();
}

/// <summary>The usage given to some depots so far. A depot is named by its place among them.</summary>
internal interface IDepotLoads
{
    /// <summary>What some usage costs at a depot that has room for it.</summary>
    double Handling(int place, ReadOnlySpan<double> usage);

    /// <summary>What it costs on top of what the depot has.</summary>
    double Increase(int place, ReadOnlySpan<double> usage);

    void Add(int place, ReadOnlySpan<double> usage);
}

/// <summary>The usage at a chain's depots, in transactions. Only <see cref="Reset"/> may allocate.</summary>
internal interface IDepotAccounts
{
    /// <summary>Empties the depots of a work unit.</summary>
    /// <param name="wholePlan">The unit's routes if it has all customers, and so can see the shared limits.</param>
    void Reset(DepotShare[] depots, double[]? shadowPrices, Route[]? wholePlan, ulong seed);

    /// <summary>What more usage at a depot adds.</summary>
    double Increase(int depot, ReadOnlySpan<double> usage);

    /// <summary>What moving usage from one depot to another adds.</summary>
    double Shift(ReadOnlySpan<double> usage, int from, int to);

    /// <summary>
    /// Adds usage, or with a <paramref name="sign"/> of -1 takes it away. Returns what that adds to the cost.
    /// </summary>
    double Book(int depot, ReadOnlySpan<double> usage, double sign);

    void Commit();

    void Undo();
}
