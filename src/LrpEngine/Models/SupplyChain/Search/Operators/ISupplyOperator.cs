namespace LrpEngine.Models.SupplyChain.Search.Operators;

/// <summary>What an operator has left to be done.</summary>
internal enum Outcome
{
    /// <summary>It made no move.</summary>
    None,

    /// <summary>Lots are outstanding, and placing them can only add to the cost.</summary>
    Ruined,

    /// <summary>Lots may be outstanding, and visits idle, whose removal will lower the cost again.</summary>
    Loosened,
}

/// <summary>
/// Changes routes around a site, and leaves them refreshed. The workspace places again what it has taken off.
/// </summary>
internal interface ISupplyOperator
{
    Outcome Try(int site, double threshold, ref Rng random);
}
