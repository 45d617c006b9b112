namespace LrpEngine.Baselines.LiuLin;

/// <summary>What sets H1, H3 and H4 apart, and each from its printed form.</summary>
internal sealed record StageRules(bool TakesTabuSteps, bool Anneals)
{
    public static readonly StageRules H1 = new(TakesTabuSteps: true, Anneals: true) { AnnealingHeedsTabuList = true };
    public static readonly StageRules H3 = new(TakesTabuSteps: false, Anneals: true);
    public static readonly StageRules H4 = new(TakesTabuSteps: true, Anneals: false);

    /// <summary>Steps 9 and 21: a tabu step takes the first allowed move that it draws, and not the best.</summary>
    public bool TakesFirstMove { get; init; }

    /// <summary>Steps 14 and 26, which appendix C gives to H3 as well.</summary>
    public bool AnnealingHeedsTabuList { get; init; }

    /// <summary>Steps 16 and 28: a tabu step comes before each annealing move, and not before each epoch.</summary>
    public bool AlternatesMoves { get; init; }

    /// <summary>Steps 18 and 31: a stage starts where the last one ended, and not at the best plan.</summary>
    public bool ContinuesLastStage { get; init; }

    public StageRules AsPrinted() =>
        this with
        {
            TakesFirstMove = true,
            AnnealingHeedsTabuList = true,
            AlternatesMoves = TakesTabuSteps,
            ContinuesLastStage = true,
        };
}
