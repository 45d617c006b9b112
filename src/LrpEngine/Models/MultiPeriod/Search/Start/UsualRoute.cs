namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>A route of an average period, as a search for depots alone found it.</summary>
internal sealed record UsualRoute(int Depot, int[] Stops);
