using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Exact.Formulations.Trunks;

/// <summary>An order in which a truck may call at depots. It and its plant are given by their rows.</summary>
/// <param name="Reach">For each stop, how far the truck has come.</param>
internal sealed record TrunkTour(int Plant, int[] Stops, double[] Reach, double Length);

/// <summary>Every tour from a plant that a best plan may need. No trunk route is shorter than its tour.</summary>
internal sealed class TrunkTours
{
    // A route that calls at a depot twice has at least so many stops.
    private const int StopsToCallTwice = 3;

    private readonly LocationRoutingInstance instance;
    private readonly LinearModel model;
    private readonly int[] depots;
    private readonly int mostStops;
    private readonly Dictionary<string, TrunkTour> tours = [];

    // Infinite where there is no road. The plants come after the depots.
    private readonly double[,] lengths;

    public TrunkTours(
        LocationRoutingInstance instance,
        LinearModel model,
        IEnumerable<int> plants,
        IEnumerable<int> depots
    )
    {
        this.instance = instance;
        this.model = model;
        this.depots = [.. depots];
        var trunk = instance.Trunk;

        // Under a freight rate alone, goods gain nothing by sharing a truck.
        GoesDirect = trunk is { FixedCost: 0, CostPerDistance: 0 } && instance.Distances.IsMetric;
        mostStops = GoesDirect ? 1 : Math.Min(trunk.MaxStops, this.depots.DistinctBy(PlaceOf).Count());
        model.Expect(plants.Count() * StopsOfAllTours() + Math.Pow(instance.Depots.Count + instance.Plants.Count, 2));
        lengths = Measure();
        if (trunk is { Splits: true, MaxStops: >= StopsToCallTwice } && !instance.Distances.IsMetric)
            TakeShortcuts();
        foreach (int plant in plants)
            Extend(plant, [], []);
    }

    /// <summary>Whether each tour has one stop, although a route may have more.</summary>
    public bool GoesDirect { get; }

    public IEnumerable<TrunkTour> All => tours.Values;

    /// <summary>One that is as good as a route through these depots, if there is one.</summary>
    public TrunkTour? Find(int plant, IEnumerable<int> stops) => tours.GetValueOrDefault(KeyOf(plant, stops));

    /// <summary>Unless goods pay for their way, the shortest order of some depots is the only one needed.</summary>
    private string KeyOf(int plant, IEnumerable<int> stops) =>
        $"{plant}:{string.Join(' ', instance.Trunk.CostPerUnitDistance > 0 ? stops : stops.Order())}";

    private string PlaceOf(int depot) => instance.Depots[depot].Place;

    private double StopsOfAllTours()
    {
        double orders = 1;
        double all = 0;
        for (int stops = 1; stops <= mostStops; stops++)
        {
            orders *= depots.Length - stops + 1;
            all += stops * orders;
        }
        return all;
    }

    private double[,] Measure()
    {
        var scaled = instance.Distances with { Scale = instance.Trunk.DistanceScale * instance.Distances.Scale };
        var legs = new CheckedLegs(scaled, speed: 1);
        Node[] sites = [.. instance.Depots, .. instance.Plants];
        var measured = new double[sites.Length, sites.Length];
        for (int from = 0; from < sites.Length; from++)
        {
            for (int to = 0; to < sites.Length; to++)
                measured[from, to] = legs.Between(sites[from], sites[to])?.Length ?? double.PositiveInfinity;
        }
        return measured;
    }

    /// <summary>
    /// A route may come back through a depot, where that is shorter, and no tour does. With shortest paths for legs the
    /// model's bound still holds, although its plan may then cost more than it says.
    /// </summary>
    private void TakeShortcuts()
    {
        int sites = lengths.GetLength(0);
        foreach (int via in depots)
        {
            for (int from = 0; from < sites; from++)
            {
                for (int to = 0; to < sites; to++)
                    lengths[from, to] = Math.Min(lengths[from, to], lengths[from, via] + lengths[via, to]);
            }
        }
    }

    private void Extend(int plant, int[] stops, double[] reach)
    {
        model.ThrowIfStopped();
        int home = instance.Depots.Count + plant;
        int last = stops.LastOrDefault(home);
        double driven = reach.LastOrDefault();
        if (stops.Length > 0 && double.IsFinite(lengths[last, home]))
            Offer(new(plant, stops, reach, driven + lengths[last, home]));
        if (stops.Length == mostStops)
            return;
        foreach (int next in depots)
        {
            if (double.IsFinite(lengths[last, next]) && !stops.Any(stop => PlaceOf(stop) == PlaceOf(next)))
                Extend(plant, [.. stops, next], [.. reach, driven + lengths[last, next]]);
        }
    }

    private void Offer(TrunkTour tour)
    {
        string key = KeyOf(tour.Plant, tour.Stops);
        if (!tours.TryGetValue(key, out var other) || tour.Length < other.Length)
            tours[key] = tour;
    }
}
