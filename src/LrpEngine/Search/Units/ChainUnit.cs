namespace LrpEngine.Search;

/// <summary>
/// A work unit: a stretch of one chain. A model adds what it starts from. With an effort in steps, its result depends
/// on nothing else.
/// </summary>
/// <param name="Cooling">
/// In costs of a leg between near customers. It caps what one move of a tabu chain may cost.
/// </param>
internal record ChainUnit(Cooling Cooling, Effort Effort, ulong Seed)
{
    /// <summary>The <see cref="PenaltyFactor"/> of a unit that must mend a plan.</summary>
    public const double MendingFactor = 100;

    /// <summary>
    /// That of a unit that only inserts: even a slight overload then costs more than a further vehicle.
    /// </summary>
    public const double InsertingFactor = 1e7;

    /// <summary>Multiplies the penalty weights that it starts with, and the least that they fall to.</summary>
    public double PenaltyFactor { get; init; } = 1;

    public bool IsTabu { get; init; }

    /// <summary>
    /// Whether it returns a late state and not its best, which might be its start and would undo the wandering.
    /// </summary>
    public bool IsContinued { get; init; }
}

/// <summary>A work unit on a plan, or on a region that is a plan in itself.</summary>
internal sealed record PlanUnit<TPlan>(TPlan Start, Cooling Cooling, Effort Effort, ulong Seed)
    : ChainUnit(Cooling, Effort, Seed);
