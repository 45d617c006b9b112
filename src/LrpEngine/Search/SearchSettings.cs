using LrpEngine.Operators;

namespace LrpEngine.Search;

/// <summary>How to search.</summary>
internal record SearchSettings
{
    public const int UsualLanes = 4;

    /// <summary>
    /// The time for the whole solve. Without it or <see cref="Iterations"/>, one is chosen for the problem's size.
    /// </summary>
    public double? Seconds { get; init; }

    /// <summary>
    /// The steps of all chains together. With it, a seed gives the same plan on any number of threads.
    /// </summary>
    public long? Iterations { get; init; }

    /// <summary>Stops at a plan that costs no more.</summary>
    public double? TargetCost { get; init; }

    /// <summary>That of a feasible start. The callbacks hear only of cheaper plans.</summary>
    public double CostToBeat { get; init; } = double.PositiveInfinity;

    public IReadOnlyList<AddedOperator> Operators { get; init; } = [];

    /// <summary>Where the work units run, if not in this process.</summary>
    public IRemoteThreads? Remote { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// Under <see cref="Iterations"/>, the threads that the schedule is made for, whatever there are.
    /// </summary>
    public int Lanes { get; init; } = UsualLanes;

    /// <summary>Stands in for the <see cref="Threads"/>, if given.</summary>
    public SimulatedMachine? Machine { get; init; }

    public long Seed { get; init; } = 1;

    /// <summary>The least <see cref="ChainUnit.PenaltyFactor"/> of its chains.</summary>
    public double PenaltyFactor { get; init; } = 1;

    public SearchKind Search { get; init; }

    /// <summary>Called with each new best cost, on any of the solve's threads but on one at a time.</summary>
    public Action<Improvement>? Improved { get; init; }

    /// <summary>Whether the search is within another, and of a problem that it has derived.</summary>
    public bool IsPart { get; init; }

    /// <summary>Receives timings, if given.</summary>
    public Profile? Profile { get; init; }
}
