namespace LrpEngine.Routing.Storage;

/// <summary>What a route costs.</summary>
/// <param name="SafetyRate">
/// The model's own note of what pooled risk costs on this route, for its next estimate.
/// </param>
internal readonly record struct RoutePrice(double Cost, double SafetyRate = 0);

/// <summary>Where a route's stops lie, and its totals. Stop 0 and stop <see cref="Count"/> + 1 are its depot.</summary>
internal record struct RouteHeader
{
    public int Start;
    public int Count;
    public Home Home;
    public double Load;
    public double Length;
    public RoutePrice Price;

    public readonly int Depot => Home.Depot;
}
