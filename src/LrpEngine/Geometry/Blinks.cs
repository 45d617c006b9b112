namespace LrpEngine.Geometry;

/// <summary>
/// The positions that a scan skips at random ("blinks", Christiaens and Vanden Berghe 2020). They are a window on a
/// fixed random pattern, which costs a scan one load and no random number.
/// </summary>
internal readonly struct Blinks(float[] pattern, int offset)
{
    /// <summary>Added to a detour to rule it out. It is finite because a tagged infinity is a NaN.</summary>
    public const float Never = 1e30f;

    /// <summary>The pattern repeats after this many positions. A power of two, so that a mask wraps an index.</summary>
    public const int Period = 1024;

    /// <summary>
    /// Where the pattern's array turns from zeros to <see cref="Never"/>. A vector that is loaded across this index
    /// rules out the lanes past a route's end.
    /// </summary>
    public const int TailMask = Period + 2 * MostLanes;

    private const int MostLanes = 16;

    // The value of Christiaens and Vanden Berghe 2020.
    private const double UsualChance = 0.01;

    public readonly float[] Pattern = pattern;
    public readonly int Offset = offset;

    /// <summary>One that overlooks no position.</summary>
    public static float[] NewEmptyPattern() => NewPattern(() => false);

    /// <summary>The pattern that greedy insertions use. It is the same every time.</summary>
    public static float[] NewUsualPattern()
    {
        var random = new Rng(1);
        return NewPattern(() => random.Chance(UsualChance));
    }

    /// <summary>A pattern that skips the positions for which <paramref name="skips"/> answers true.</summary>
    public static float[] NewPattern(Func<bool> skips)
    {
        var pattern = new float[TailMask + MostLanes];
        for (int i = 0; i < Period; i++)
            pattern[i] = skips() ? Never : 0;

        // A vector that is loaded near the end of the period goes on with its start.
        Array.Copy(pattern, 0, pattern, Period, MostLanes);
        for (int i = TailMask; i < pattern.Length; i++)
            pattern[i] = Never;
        return pattern;
    }
}
