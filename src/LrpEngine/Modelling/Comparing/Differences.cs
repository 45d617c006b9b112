namespace LrpEngine.Modelling;

/// <summary>A figure in the baseline, and in another plan.</summary>
internal readonly record struct BeforeAndAfter(double Before, double After)
{
    // Two sums of the same costs may differ by this share, through rounding alone.
    private const double Noise = 1e-12;

    public double Change => Math.Abs(After - Before) <= Noise * Math.Abs(Before) ? 0 : After - Before;

    /// <summary>The change as a part of the baseline's figure. Null if that is 0.</summary>
    public double? Share => Before > 0 && double.IsFinite(Before) ? Change / Before : null;
}

internal enum SiteFate
{
    Opens,
    Closes,

    /// <summary>A new depot stands in another place.</summary>
    Moves,
    Stays,
}

/// <summary>What becomes of a depot, a facility or a plant that is open in either of two plans.</summary>
/// <param name="Id">In the second plan, unless it closes.</param>
/// <param name="Name">For people. That of a site which moves says where it was.</param>
internal sealed record SiteDifference(string Id, string Name, SiteFate Fate)
{
    /// <summary>Null unless it is a depot.</summary>
    public BeforeAndAfter? Customers { get; init; }

    /// <summary>Null for a facility.</summary>
    public BeforeAndAfter? Load { get; init; }

    /// <summary>For one that moves: its name in the second plan, and how far it goes; on the globe, in km.</summary>
    public (string Name, double Distance)? Destination { get; init; }
}

/// <summary>The vehicles of one kind at one depot.</summary>
/// <param name="Vehicle">Null if the problem has one kind.</param>
internal sealed record FleetDifference(string Depot, string? Vehicle, BeforeAndAfter Count);

/// <summary>How many customers go from some depots to others, as a <see cref="CustomerMove"/> names them.</summary>
internal readonly record struct Reassignment(string? From, string? To, int Count);
