namespace LrpEngine.Search;

/// <summary>
/// A stretch of one chain. A model adds what it starts from. With an effort in steps, its result depends on nothing
/// else.
/// </summary>
/// <param name="Cooling">
/// In costs of a leg between near customers. It caps what one move of a tabu chain may cost.
/// </param>
internal record ChainUnit(Cooling Cooling, Effort Effort, ulong Seed)
{
    /// <summary>The penaltyFactor of a unit that must mend a plan.</summary>
    public const double MendingFactor = 100;

    /// <summary>
    /// That of a unit that only inserts: even a slight overload then costs more than a further vehicle.
    /// </summary>
    public const double InsertingFactor = 1e7;

    /// <summary>Multiplies the penalties that it starts with, and the least that they fall to.</summary>
    public double PenaltyFactor { get; init; } = 1;

    public bool IsTabu { get; init; }

    /// <summary>
    /// Whether it returns a late state and not its best, which might be its start and would undo the wandering.
    /// </summary>
    public bool IsContinued { get; init; }
}
