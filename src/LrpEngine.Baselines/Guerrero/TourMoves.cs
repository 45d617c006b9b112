namespace LrpEngine.Baselines.Guerrero;

/// <summary>The new stops of one tour, or of two. An empty list is no tour.</summary>
internal readonly record struct Rerouting(int[] First, int[] Second);

/// <summary>
/// Every change of one kind within a tour, or between it and <paramref name="other"/> if there is one.
/// </summary>
internal delegate IEnumerable<Rerouting> TourNeighbourhood(int[] stops, int[]? other);

/// <summary>The three routing neighbourhoods of section 3.3.</summary>
internal static class TourMoves
{
    public static IEnumerable<Rerouting> Relocations(int[] stops, int[]? other)
    {
        for (int i = 0; i < stops.Length; i++)
        {
            int[] rest = [.. stops[..i], .. stops[(i + 1)..]];
            int[] target = other ?? rest;
            for (int gap = 0; gap <= target.Length; gap++)
            {
                int[] enlarged = [.. target[..gap], stops[i], .. target[gap..]];
                yield return new(enlarged, other is null ? [] : rest);
            }
        }
    }

    public static IEnumerable<Rerouting> Swaps(int[] stops, int[]? other)
    {
        foreach (int a in stops)
        {
            foreach (int b in other ?? stops)
            {
                if (a < b)
                    yield return new(Swapped(stops, a, b), Swapped(other ?? [], a, b));
            }
        }
    }

    public static IEnumerable<Rerouting> TwoOpts(int[] stops, int[]? other) =>
        other is null ? Reversals(stops) : TailSwaps(stops, other);

    private static IEnumerable<Rerouting> Reversals(int[] stops)
    {
        for (int start = 0; start < stops.Length; start++)
        {
            for (int end = start + 2; end <= stops.Length; end++)
            {
                int[] changed = [.. stops];
                Array.Reverse(changed, start, end - start);
                yield return new(changed, []);
            }
        }
    }

    private static IEnumerable<Rerouting> TailSwaps(int[] stops, int[] other)
    {
        for (int i = 0; i <= stops.Length; i++)
        {
            for (int j = 0; j <= other.Length; j++)
                yield return new([.. stops[..i], .. other[j..]], [.. other[..j], .. stops[i..]]);
        }
    }

    private static int[] Swapped(int[] stops, int a, int b)
    {
        int[] swapped = [.. stops];
        for (int i = 0; i < stops.Length; i++)
        {
            if (stops[i] == a)
                swapped[i] = b;
            else if (stops[i] == b)
                swapped[i] = a;
        }
        return swapped;
    }
}
