using LrpEngine.Modelling.Bounds;

namespace LrpEngine.Models.LocationRouting.Bound;

/// <summary>Relaxes routes to q-routes: paths with whole loads, which may call at a customer twice.</summary>
internal sealed class PathRelaxation(LocationRoutingInstance instance, Func<bool> mustStop)
    : RouteRelaxation(instance, RelaxedNetwork.WithWholeLoads(instance, mustStop))
{
    public override double Repeats { get; } = instance.RouteRepeats;

    public override double LoadPerTrip => Network.Capacity;

    public override IRouteShares[] NewShares(int threads, Func<bool> mustStopListing)
    {
        double perLength = Repeats * Instance.Vehicle.CostPerDistance;
        double perRoute = Repeats * Instance.Vehicle.FixedCost;
        var forward = new LegCosts(Network, perLength, isBackward: false);
        var backward = Network.IsSymmetric ? forward : new LegCosts(Network, perLength, isBackward: true);
        return [.. Enumerable.Range(0, threads).Select(_ => new PathShares(Network, perRoute, forward, backward))];
    }
}
