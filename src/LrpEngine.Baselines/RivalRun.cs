using System.Numerics;
using LrpEngine.Depots;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Baselines;

/// <summary>
/// What a published method works with: the engine's own cost function, a seeded generator, the clock, and the best plan
/// so far.
/// </summary>
internal sealed class RivalRun(RouteEngine engine, SearchRun run)
{
    public Rng Random = run.NewRandom();

    private readonly DepotChoice choice = DepotChoice.Whole(engine);
    private readonly Aggregator<Solution> aggregator = new(run);

    public RouteEngine Engine => engine;

    public Network Network => engine.Network;

    public bool MustStop => run.Budget.MustStop();

    public Solution Best => aggregator.Best ?? throw new InvalidOperationException("No plan has been offered.");

    public void CountStep() => run.Budget.Spend(1);

    public Solution Price(IEnumerable<Route> routes) => choice.Price([.. routes]);

    public Solution Offer(Solution plan)
    {
        aggregator.Offer(plan);
        return plan;
    }

    /// <summary>Two different numbers below <paramref name="count"/>.</summary>
    public (int First, int Second) TwoOf(int count)
    {
        int first = Random.Below(count);
        int offset = 1 + Random.Below(count - 1);
        return (first, (first + offset) % count);
    }

    public bool MayServe(int depot, int customer) => Network.MayServe(depot, customer);

    public bool MayServe(int depot, int[] stops) => Array.TrueForAll(stops, stop => MayServe(depot, stop));

    /// <summary>
    /// The position on a route of the customer nearest to one, leaving out the position <paramref name="except"/>.
    /// </summary>
    public int NearestStop(int[] stops, int customer, int except = -1)
    {
        int nearest = -1;
        double least = double.PositiveInfinity;
        for (int i = 0; i < stops.Length; i++)
        {
            if (i == except)
                continue;
            double length = engine.Length(customer, stops[i]);
            if (length < least)
            {
                nearest = i;
                least = length;
            }
        }
        return nearest;
    }

    /// <summary>
    /// The depot that a pinned customer asks for, or else that of those given which is nearest to the customers'
    /// centroid.
    /// </summary>
    /// <param name="weights">By customer; null to count each once.</param>
    public int DepotFor(int[] stops, IEnumerable<int> depots, double[]? weights = null)
    {
        foreach (int stop in stops)
        {
            if (Network.PinnedDepot[stop] != Network.NotPinned)
                return Network.PinnedDepot[stop];
        }
        var centroid = Centroid(stops, weights);
        return depots.MinBy(depot => (Position(Network.SiteOf(depot)) - centroid).LengthSquared());
    }

    /// <summary>The depots that a first plan may use: all, unless their number is limited.</summary>
    public int[] FirstDepots() => choice.Widest();

    /// <summary>Whether a customer may join others on a route that has no depot yet.</summary>
    public bool Fits(List<int> stops, double load, int customer)
    {
        if (load + Network.Demand[customer] > Network.VehicleCapacity)
            return false;
        int pinned = Network.PinnedDepot[customer];
        return pinned == Network.NotPinned || stops.TrueForAll(stop => MayServe(pinned, stop));
    }

    private Vector3 Centroid(int[] stops, double[]? weights)
    {
        double WeightOf(int stop) => weights?[stop] ?? 1;
        double totalWeight = stops.Sum(WeightOf);
        var centroid = Vector3.Zero;
        foreach (int stop in stops)
            centroid += (float)(WeightOf(stop) / totalWeight) * Position(stop);
        return centroid;
    }

    private Vector3 Position(int site) => Network.Points[site].ToVector();
}
