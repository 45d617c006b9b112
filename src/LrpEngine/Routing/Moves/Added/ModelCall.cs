using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// What an added operator or ruin rule is handed on a model's routes. It is a struct, so that the JIT specialises the
/// user's code for it.
/// </summary>
internal readonly struct ModelCall<TRoutes>(ModelView<TRoutes> view, MoveTrials<TRoutes> trials, ChosenStops chosen)
    : IMoves,
        IRuin
    where TRoutes : struct, IModelRoutes
{
    public int Count => chosen.Stops.Length;

    public double Distance(Stop origin, Stop destination) => view.Distance(origin, destination);

    public double Demand(Stop customer) => view.Demand(customer);

    public double Load(Stop route) => view.Routes.Load(route.Route);

    public int IndexOf(Stop customer) => view.Routes.RowOf(view.CustomerAt(customer));

    public bool TryGetNeighbour(Stop customer, int rank, out Stop neighbour) =>
        view.TryGetNeighbour(customer, rank, out neighbour);

    public int NextInt(int bound)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bound);
        return view.Random.Below(bound);
    }

    public double NextDouble() => view.Random.NextDouble();

    public Stop BestGap(Stop customer, Stop route) => view.BestGap(customer, route);

    public DepotKey NearestDepot(Stop customer) => view.NearestDepot(customer);

    public void Offer(NewRoute route) => trials.Offer(route);

    public void Offer(NewRoute first, NewRoute second) => trials.Offer(first, second);

    public void OfferSplit(NewRoute first, NewRoute second) => trials.OfferSplit(first, second);

    public bool Remove(Stop customer)
    {
        // Throws for a depot.
        view.CustomerAt(customer);
        return chosen.Add(customer);
    }
}
