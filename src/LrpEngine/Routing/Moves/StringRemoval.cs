using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Moves;

/// <summary>A model's routes, as a <see cref="StringRemoval"/> sees them.</summary>
internal interface IStringSource
{
    /// <summary>
    /// Removes a string, as <see cref="StringRemoval.Draw"/> gives it, from up to <paramref name="wanted"/> routes that
    /// call at a site and are not yet ruined. Returns how many strings it counts as removed.
    /// </summary>
    int RemoveAt(int site, int wanted, in StringRemoval removal, ref Rng random);
}

/// <summary>
/// Consecutive stops that leave a route, counted from 0: a head from <paramref name="First"/> on, and in a split string
/// a tail after some stops that are kept.
/// </summary>
internal readonly record struct StringCut(int First, int Head, int Kept, int Tail)
{
    public int Length => Head + Tail;

    public int TailFirst => First + Head + Kept;

    /// <summary>Copies the stops that leave.</summary>
    [MethodImpl(Compile.Inline)]
    public void Copy(ReadOnlySpan<int> stops, Span<int> removed)
    {
        for (int i = 0; i < Length; i++)
            removed[i] = stops[First + i + (i < Head ? 0 : Kept)];
    }
}

/// <summary>
/// The ruin of every model: it removes a string of consecutive stops from each of a few routes around one site
/// (Christiaens and Vanden Berghe 2020).
/// </summary>
/// <param name="Longest">The most stops in a string.</param>
/// <param name="MostStrings">The number of strings is drawn evenly up to this.</param>
/// <param name="SplitChance">The part of the strings that leave a stretch in their middle where it is.</param>
internal readonly record struct StringRemoval(double Longest, double MostStrings, double SplitChance)
{
    // Half of the split strings keep a short stretch, and the others take both ends off a route.
    private const double ShortKeptChance = 0.5;
    private const int LongestKept = 10;

    /// <summary>Short routes give short strings, so more of them are cut to remove as many stops on average.</summary>
    public static StringRemoval For(double stopsPerRoute, double meanRemoved, double longestString, double splitChance)
    {
        double longest = Math.Clamp(stopsPerRoute, 1, longestString);
        return new(longest, 4 * meanRemoved / (1 + longest) - 1, splitChance);
    }

    /// <summary>Removes strings at a site, and then at its neighbours, nearest first.</summary>
    [MethodImpl(Compile.Inline)]
    public void RemoveAround<TSource>(int seed, ReadOnlySpan<int> neighbours, ref TSource source, ref Rng random)
        where TSource : IStringSource, allows ref struct
    {
        int wanted = (int)(1 + random.NextDouble() * MostStrings);
        wanted -= source.RemoveAt(seed, wanted, this, ref random);
        for (int i = 0; i < neighbours.Length && wanted > 0; i++)
            wanted -= source.RemoveAt(neighbours[i], wanted, this, ref random);
    }

    /// <summary>A string that spans stop <paramref name="at"/> of <paramref name="size"/> stops.</summary>
    /// <param name="room">The most stops that may leave.</param>
    [MethodImpl(Compile.Inline)]
    public StringCut Draw(int size, int at, int room, ref Rng random)
    {
        int length = Math.Min((int)(1 + random.NextDouble() * double.MinNative(size, Longest)), room);
        int kept = 0;
        int head = length;
        if (length > 1 && length < size && random.Chance(SplitChance))
        {
            kept = random.Chance(ShortKeptChance)
                ? 1 + random.Below(Math.Min(size - length, LongestKept))
                : size - length;
            head = 1 + random.Below(length - 1);
        }

        int earliest = Math.Max(0, at - length - kept + 1);
        int latest = Math.Min(at, size - length - kept);
        return new(earliest + random.Below(latest - earliest + 1), head, kept, length - head);
    }
}
