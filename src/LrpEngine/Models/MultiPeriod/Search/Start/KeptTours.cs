namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>What still holds of an earlier plan.</summary>
/// <param name="Unplanned">The customers who need a new schedule.</param>
internal sealed record KeptTours(Tour[] Tours, int[] Unplanned);
