using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>Collects the customers that an added ruin rule chooses, and then takes them off their routes.</summary>
internal struct ChosenRemoval<TMetric, TCost, TSegment>(
    WorkingPlan<TMetric, TCost, TSegment> plan,
    RouteView<TMetric, TCost, TSegment> view
) : IRuin
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    private const int MostChosen = RouteStore<TMetric>.MostChanges;

    private readonly ChosenStops chosen = new(MostChosen, mostRoutes: MostChosen);

    public readonly int Count => chosen.Stops.Length;

    public readonly double Distance(Stop origin, Stop destination) => view.Distance(origin, destination);

    public readonly double Demand(Stop customer) => view.Demand(customer);

    public readonly double Load(Stop route) => view.Load(route);

    public readonly int IndexOf(Stop customer) => view.IndexOf(customer);

    public readonly int NextInt(int bound) => view.NextInt(bound);

    public readonly double NextDouble() => view.Random.NextDouble();

    [MethodImpl(Compile.Hot)]
    public readonly bool TryGetNeighbour(Stop customer, int rank, out Stop neighbour)
    {
        int found = view.NeighbourOf(customer, rank);
        neighbour = found < 0 ? default : view.Locate(found);
        return found >= 0;
    }

    [MethodImpl(Compile.Hot)]
    public readonly bool Remove(Stop customer)
    {
        // Throws for a depot.
        view.CustomerAt(customer);
        return chosen.Add(customer);
    }

    public readonly void Start() => chosen.Clear();

    /// <summary>
    /// Opens a transaction. It works from each route's end, so that the positions hold, and takes consecutive customers
    /// at once.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public readonly int Apply(Span<int> removed)
    {
        var stops = chosen.Stops;
        int end = stops.Length;
        while (end > 0)
        {
            int first = end - 1;
            while (first > 0 && Precedes(stops[first - 1], stops[first]))
                first--;
            int slot = stops[first].Route;
            int position = stops[first].Position;
            plan.Store.CustomersOf(slot).Slice(position - 1, end - first).CopyTo(removed[first..]);
            plan.Remove(slot, position, end - first);
            end = first;
        }

        return stops.Length;
    }

    [MethodImpl(Compile.Inline)]
    private static bool Precedes(Stop one, Stop next) => one.SharesRouteWith(next) && one.Position + 1 == next.Position;
}
