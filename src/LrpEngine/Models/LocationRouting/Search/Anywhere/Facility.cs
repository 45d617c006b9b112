namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>A depot as the estimate sees it.</summary>
/// <param name="Fixed">What it costs to have open.</param>
/// <param name="PerLoad">What a unit of a client's load costs there, with the freight from a plant.</param>
internal readonly record struct Facility(Spot At, double Fixed, double PerLoad, double Capacity)
{
    public const int New = -1;

    /// <summary>A listed depot's site, by the row of its first size; or <see cref="New"/>.</summary>
    public int Site { get; init; } = New;

    public bool IsRequired { get; init; }

    /// <summary>Whether no route may start there.</summary>
    public bool IsIdle { get; init; }

    /// <summary>The price of a unit of its capacity, which keeps clients away once it is full.</summary>
    public double Price { get; init; }

    public bool IsNew => Site == New;
}
