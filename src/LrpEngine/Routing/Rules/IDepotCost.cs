using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Routing.Rules;

/// <summary>What some depots cost for what passes through them.</summary>
/// <param name="Excess">The price of what breaks a limit that depots share.</param>
/// <param name="ShadowPrices">What a further unit of each such limit would save; null while none binds.</param>
internal readonly record struct DepotBill(double Cost, double Excess, double[]? ShadowPrices)
{
    /// <summary>What breaks a limit that has no price of the model's own.</summary>
    public RouteExcess Broken { get; init; }

    /// <summary>The trunk routes that the cost is for, in a model that has them.</summary>
    public SupplyRoute[]? Supply { get; init; }
}

/// <summary>How a bill looks for trunk routes, in a model that has them.</summary>
/// <param name="Near">Those of a similar plan, to start from.</param>
/// <param name="Steps">Null for the usual number.</param>
internal readonly record struct SupplySearch(SupplyRoute[]? Near, long? Steps = null, ulong Seed = 0)
{
    /// <summary>Stops a long search.</summary>
    public Budget? Budget { get; init; }

    /// <summary>Only fits some routes to loads that differ little from theirs.</summary>
    public static SupplySearch Fit(SupplyRoute[]? near) => new(near, Steps: 0);
}

/// <summary>A work unit as the accounts of its depots see it.</summary>
/// <param name="IsWhole">Whether it has all customers, and so can see the limits that depots share.</param>
/// <param name="IsRegion">Whether other units may use its depots too.</param>
internal sealed record DepotWork(
    Route[] Routes,
    int[] Unrouted,
    DepotShare[] Depots,
    double[]? ShadowPrices,
    SupplyRoute[]? Supply,
    bool IsWhole,
    bool IsRegion,
    Scales Scales,
    ulong Seed
);

/// <summary>
/// What a model charges at depots, as a function of the usage that passes through them: a customer's row of
/// <see cref="Network.Usage"/>, or its load alone where there is no stock. It comes on top of opening costs and
/// capacities, which every model has. Depots may draw on limits that they share, such as a supplier's. A part of a plan
/// cannot see those, and pays their shadow prices instead; only the model reads those prices.
/// </summary>
internal interface IDepotCost
{
    /// <summary>For each customer, what it takes of a depot's room.</summary>
    double[] Volume { get; }

    /// <summary>Whether a limit that depots share may bind, so that one depot's cost depends on the others.</summary>
    bool CouplesDepots { get; }

    /// <summary>Whether closing a depot may save more than its opening cost.</summary>
    bool RewardsClosing => false;

    /// <summary>How many plants its trunk routes may leave from; 0 in a model without such routes.</summary>
    int Plants => 0;

    /// <summary>For a whole plan: exact.</summary>
    /// <param name="openDepots">In ascending order, with those of all the routes.</param>
    DepotBill BillOfPlan(Route[] routes, int[] openDepots, SupplySearch search);

    /// <summary>For a part of a plan, at the whole plan's shadow prices.</summary>
    DepotBill BillOfPart(Route[] routes, DepotShare[] depots, double[]? shadowPrices);

    /// <summary>For comparing the results of several chains on one region.</summary>
    double CostInRegion(Route[] routes, DepotWork region) =>
        BillOfPart(routes, region.Depots, region.ShadowPrices).Cost;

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

    /// <summary>What the depots cost together, beyond what each usage was charged.</summary>
    /// <param name="isWhole">Whether they serve all customers.</param>
    double Together(bool isWhole) => 0;
}

/// <summary>The usage at a chain's depots, in transactions. Only <see cref="Reset"/> may allocate.</summary>
internal interface IDepotAccounts
{
    /// <summary>Whether the committed usage keeps the limits that depots share.</summary>
    bool IsFeasible => true;

    /// <summary>Empties the depots of a work unit.</summary>
    void Reset(DepotWork work);

    /// <summary>What more usage at a depot adds, but for what any usage at all costs there.</summary>
    double Handling(int depot, ReadOnlySpan<double> usage) => Increase(depot, usage);

    /// <summary>What more usage at a depot adds.</summary>
    double Increase(int depot, ReadOnlySpan<double> usage);

    /// <summary>What moving usage from one depot to another adds.</summary>
    double Shift(ReadOnlySpan<double> usage, int from, int to);

    /// <summary>
    /// Adds usage, or with a <paramref name="sign"/> of -1 takes it away. Returns what that adds, with penalties.
    /// </summary>
    double Book(int depot, ReadOnlySpan<double> usage, double sign);

    /// <summary>Returns what the transaction adds to the cost, without penalties.</summary>
    double Commit();

    void Undo();

    /// <param name="progress">The part of its effort that the chain has used.</param>
    void AdaptPenalties(double progress) { }
}
