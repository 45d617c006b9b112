namespace LrpEngine.Baselines.LiuLin;

/// <summary>A plan's cost, and the price of the limits that it breaks.</summary>
internal readonly record struct Score(double Cost, double Excess)
{
    // Sums that are kept by differences are never quite 0.
    private const double Noise = 1e-9;

    public bool BreaksMoreThan(Score other) => Excess > other.Excess + Noise * Cost;

    public bool Beats(Score other)
    {
        if (other.BreaksMoreThan(this))
            return true;
        return !BreaksMoreThan(other) && Cost < (1 - Noise) * other.Cost;
    }
}
