namespace LrpEngine.Formats.Osrm;

/// <summary>A leg in tenths of a metre and of a second, which is all that OSRM gives.</summary>
internal readonly record struct FetchedLeg(int Decimetres, int Deciseconds)
{
    public static FetchedLeg NoRoad => new(-1, -1);

    public bool IsRoad => Decimetres >= 0;

    public double Km => Decimetres / 1e4;

    public double Hours => Deciseconds / 36e3;

    public override string ToString() => IsRoad ? $"{Km:N2} km in {60 * Hours:N1} minutes" : "no road";
}

/// <summary>The legs from some places to others, which one request asks for.</summary>
internal sealed record LegBlock(int[] Sources, int[] Destinations)
{
    public int Cells => Sources.Length * Destinations.Length;

    /// <summary>In the order of a request.</summary>
    public int[] Places => [.. Sources, .. Destinations];

    /// <summary>Cut across its longer side.</summary>
    public LegBlock[] Halves()
    {
        if (Sources.Length > Destinations.Length)
            return Array.ConvertAll(HalvesOf(Sources), half => this with { Sources = half });
        return Array.ConvertAll(HalvesOf(Destinations), half => this with { Destinations = half });
    }

    private static int[][] HalvesOf(int[] places) => [places[..(places.Length / 2)], places[(places.Length / 2)..]];
}

/// <param name="Moves">For each of the block's places, the metres to its road.</param>
/// <param name="Legs">Source by source.</param>
internal sealed record FetchedBlock(LegBlock Block, float[] Moves, FetchedLeg[] Legs);
