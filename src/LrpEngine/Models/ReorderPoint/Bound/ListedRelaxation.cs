using LrpEngine.Modelling.Bounds;

namespace LrpEngine.Models.ReorderPoint.Bound;

/// <summary>Relaxes routes to a list that has every route that a best plan may need.</summary>
internal sealed class ListedRelaxation(ReorderPointInstance instance, Func<bool> mustStop)
    : RouteRelaxation(instance, RelaxedNetwork.WithShortestPaths(instance, mustStop))
{
    public override double LoadPerTrip => Instance.Vehicle.Capacity;

    public override IRouteShares[] NewShares(int threads, Func<bool> mustStopListing)
    {
        // The threads share the lists, which are too large to make twice.
        var shares = new ListedShares((ReorderPointInstance)Instance, Network, mustStopListing);
        return [.. Enumerable.Repeat(shares, threads)];
    }
}
