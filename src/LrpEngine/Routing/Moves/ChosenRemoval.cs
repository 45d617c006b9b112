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
    // Each has a slot in its high half and a position in its low one. They are kept in ascending order.
    private readonly long[] chosen = new long[RouteStore<TMetric>.MostChanges];

    public int Count { get; private set; }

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
    public bool Remove(Stop customer)
    {
        // Throws for a depot.
        view.CustomerAt(customer);
        long key = (long)customer.Route << 32 | (uint)customer.Position;
        int at = Count;
        while (at > 0 && chosen[at - 1] > key)
            at--;
        if (at > 0 && chosen[at - 1] == key)
            return true;
        if (Count == chosen.Length)
            return false;
        for (int i = Count; i > at; i--)
            chosen[i] = chosen[i - 1];
        Count++;
        chosen[at] = key;
        return true;
    }

    public void Start() => Count = 0;

    /// <summary>
    /// Opens a transaction. It works from each route's end, so that the positions hold, and takes consecutive customers
    /// at once.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public readonly int Apply(Span<int> removed)
    {
        int end = Count;
        while (end > 0)
        {
            int first = end - 1;
            while (first > 0 && chosen[first - 1] == chosen[first] - 1)
                first--;
            int slot = (int)(chosen[first] >> 32);
            int position = (int)chosen[first];
            plan.Store.CustomersOf(slot).Slice(position - 1, end - first).CopyTo(removed[first..]);
            plan.Remove(slot, position, end - first);
            end = first;
        }

        return Count;
    }
}
