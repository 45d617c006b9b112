namespace LrpEngine.Modelling;

/// <summary>What an exact solve has shown of its plan.</summary>
/// <param name="Bound">Null if the solver's could not be trusted.</param>
/// <param name="VisitCap">If set, the rest holds only where no vehicle stops at a site more often.</param>
internal sealed record Proof(bool IsOptimal, double? Bound, int? VisitCap)
{
    public static Proof Of(SearchResult result) =>
        new(result.Status == SolveStatus.Optimal, result.LowerBound, result.VisitCap);

    public static string CapText(int cap) =>
        $"in which no vehicle stops at a site more than {(cap == 1 ? "once" : $"{cap} times")}";
}
