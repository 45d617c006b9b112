using LrpEngine.Modelling.DepotModels;

namespace LrpEngine.Modelling.Bounds;

/// <summary>A model's part of the lower bound: its relaxed routes, and what they cost.</summary>
internal abstract class RouteRelaxation(DepotInstance instance, RelaxedNetwork network)
{
    public DepotInstance Instance { get; } = instance;

    public RelaxedNetwork Network { get; } = network;

    /// <summary>How often the costs of driving and handling are paid.</summary>
    public virtual double Repeats => 1;

    /// <summary>How much demand shares the cost of one trip. It only guides the first prices.</summary>
    public abstract double LoadPerTrip { get; }

    /// <summary>One for each thread. A depot takes one thread at a time.</summary>
    /// <param name="mustStopListing">Ends any listing of routes, so that time is left to price them.</param>
    public abstract IRouteShares[] NewShares(int threads, Func<bool> mustStopListing);
}
