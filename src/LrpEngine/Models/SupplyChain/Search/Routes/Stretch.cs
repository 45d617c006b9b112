using System.Runtime.CompilerServices;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// The legs of a route from one to another, both included. A leg has the number of the visit that it leaves.
/// </summary>
internal readonly record struct Stretch(int First, int Last)
{
    /// <summary>The most visits of a long route that one change reorders or unloads: a few loads' worth.</summary>
    public const int MostVisits = 16;

    public static Stretch None
    {
        [MethodImpl(Compile.Inline)]
        get => new(int.MaxValue, -1);
    }

    public int Count
    {
        [MethodImpl(Compile.Inline)]
        get => Last + 1 - First;
    }

    public bool IsEmpty => Last < First;
}
