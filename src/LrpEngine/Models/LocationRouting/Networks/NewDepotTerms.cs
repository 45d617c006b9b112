using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Networks;

/// <summary>Depots that a plan may open at positions of its own choice.</summary>
/// <param name="Max">At least 1.</param>
/// <param name="Terms">Those of each, without an id or a position.</param>
internal sealed record NewDepotTerms(int Max, DepotNode Terms);
