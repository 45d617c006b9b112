namespace LrpEngine.Formats.Bench;

/// <summary>What makes one run of a benchmark differ from another.</summary>
/// <param name="Search">The kind of the engine's chains, or the name of a rival method.</param>
internal sealed record BenchCase(string File, double Time, int Threads, string Search, long Seed);

/// <summary>What one case gave.</summary>
/// <param name="Cost">Null if no feasible plan was found.</param>
internal sealed record BenchRun(BenchCase Case, double? Cost, double? BestKnown, double Seconds, long Iterations)
{
    public double? GapPercent => 100 * (Cost / BestKnown - 1);
}
