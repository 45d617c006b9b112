using LrpEngine.Routing.Rules;

namespace LrpEngine.Routing.Storage;

/// <summary>A route outside any chain: ids and totals, never changed, so that plans can share it.</summary>
/// <param name="Excess">The moderate price of the limits that it breaks; 0 if it breaks none.</param>
internal sealed record Route(int Depot, int[] Stops, double Load, double Length, double Cost, double Excess)
{
    /// <summary>The sum of its customers' rows in <see cref="Network.Usage"/>.</summary>
    public double[] Usage { get; init; } = [];
}
