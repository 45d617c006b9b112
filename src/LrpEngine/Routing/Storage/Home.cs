namespace LrpEngine.Routing.Storage;

/// <summary>Where a route starts and ends, and the kind of vehicle that drives it.</summary>
/// <param name="Vehicle">Kind 0 is the usual one, which first plans and estimates assume.</param>
internal readonly record struct Home(int Depot, int Vehicle = 0);
