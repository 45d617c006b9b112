namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// Changes rotations around a customer, as an open transaction. The workspace then chooses again at the refills
/// next to the change.
/// </summary>
internal interface IRefillOperator
{
    /// <summary>
    /// False if it made no move, or gave up on one that must cost more than <paramref name="threshold"/>.
    /// </summary>
    bool Try(int customer, double threshold, ref Rng random);
}
