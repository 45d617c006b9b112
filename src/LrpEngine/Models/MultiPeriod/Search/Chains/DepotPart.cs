namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>What a unit must know if it has only some of a depot's tours, and other units have the rest.</summary>
/// <param name="Shipped">By period, what the others' tours carry.</param>
/// <param name="Routes">
/// By period, the vehicles that are the others': those in use, and their share of the idle ones.
/// </param>
/// <param name="MaxRoutes">The depot's limit, less the others' share of what is spare.</param>
/// <param name="Guests">
/// The customers who have visits in other units too. Their visits here may change route, but not period or quantity.
/// </param>
internal sealed record DepotPart(int Depot, double[] Shipped, int[] Routes, int MaxRoutes, int[] Guests);
