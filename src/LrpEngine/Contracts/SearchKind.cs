namespace LrpEngine;

/// <summary>Which chains a search runs.</summary>
public enum SearchKind
{
    /// <summary>Annealing chains, and then tabu chains on their best plan.</summary>
    Both,

    /// <summary>Annealing chains alone.</summary>
    Anneal,

    /// <summary>Tabu chains alone.</summary>
    Tabu,
}
