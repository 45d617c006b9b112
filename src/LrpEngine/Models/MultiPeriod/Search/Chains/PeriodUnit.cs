using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>A stretch of one chain, on a whole plan or on some of its depots.</summary>
/// <param name="Customers">All those of the tours, and others that it may visit.</param>
internal sealed record PeriodUnit(
    Tour[] Tours,
    int[] Customers,
    int[] Depots,
    Cooling Cooling,
    Effort Effort,
    ulong Seed
) : ChainUnit(Cooling, Effort, Seed)
{
    /// <summary>Customers to insert before the first step, in this order.</summary>
    public int[] Unplanned { get; init; } = [];

    /// <summary>The bias that they are inserted under.</summary>
    public Bias Bias { get; init; } = new();

    /// <summary>Whether its depots are open in any case.</summary>
    public bool DepotsStayOpen { get; init; }

    /// <summary>Null unless it shares a depot with other units.</summary>
    public DepotPart? Part { get; init; }

    /// <summary>Multiplies the first penalty for an overloaded vehicle.</summary>
    public double OverloadFactor { get; init; } = 1;

    /// <summary>The most neighbours that a step reschedules.</summary>
    public int LargestRuin { get; init; } = 20;
}
