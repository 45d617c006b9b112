namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// The legs of a route from one to another, both included. A leg has the number of the visit that it leaves.
/// </summary>
internal readonly record struct Stretch(int First, int Last)
{
    /// <summary>The most visits of a long route that one change reorders or unloads: a few loads' worth.</summary>
    public const int MostVisits = 16;
}
