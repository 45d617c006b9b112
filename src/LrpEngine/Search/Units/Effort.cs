namespace LrpEngine.Search;

/// <summary>
/// How long a work unit runs: a number of steps, which repeats exactly, or a number of seconds, which keeps threads
/// level.
/// </summary>
internal readonly record struct Effort(long Steps, double Seconds)
{
    public bool IsTimed => Steps == long.MaxValue;

    public static Effort OfSteps(long steps) => new(steps, double.PositiveInfinity);

    public static Effort OfSeconds(double seconds) => new(long.MaxValue, seconds);

    public Effort Times(double factor) => IsTimed ? OfSeconds(factor * Seconds) : OfSteps((long)(factor * Steps));
}
