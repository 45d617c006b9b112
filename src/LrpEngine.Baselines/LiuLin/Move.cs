using LrpEngine.Routing.Storage;

namespace LrpEngine.Baselines.LiuLin;

/// <summary>A change of routes.</summary>
/// <param name="Removed">Positions in the <see cref="RouteSet"/>.</param>
internal sealed record Move(int[] Removed, Route[] Added, TabuKey Key = default);

/// <summary>A move, and the score of the plan after it.</summary>
internal sealed record ScoredMove(Move Move, Score After);

/// <summary>What the tabu list knows a move by: the one or two sites that it concerns, in either order.</summary>
internal readonly record struct TabuKey(int Higher, int Lower)
{
    private const int NoSite = -1;

    public static TabuKey Of(int site, int partner = NoSite) => new(Math.Max(site, partner), Math.Min(site, partner));
}
