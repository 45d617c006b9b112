namespace LrpEngine;

/// <summary>A customer whom one plan serves from other depots than another does.</summary>
public sealed record CustomerMove
{
    /// <summary>The customer's id.</summary>
    public required string Customer { get; init; }

    /// <summary>
    /// In the baseline: a depot's site or id, <c>A and B</c> for several, or <c>new depot near X</c>. Null if the
    /// customer is on no route.
    /// </summary>
    public required string? From { get; init; }

    /// <summary>The same in the other plan.</summary>
    public required string? To { get; init; }
}
