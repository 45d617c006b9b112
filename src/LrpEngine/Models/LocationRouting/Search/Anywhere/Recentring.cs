using System.Runtime.InteropServices;
using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>
/// Moves a plan's new depots while its routes stay as they are. Each goes to the median of the other ends of its legs:
/// its trips' first and last stops, and its neighbours on trunk routes.
/// </summary>
internal sealed class Recentring(LocationRoutingInstance instance, Atlas atlas, Derivations derivations)
{
    // Checking a plan takes time for each of its figures. Up to so many in all, each depot finds its own way.
    private const double MostFiguresChecked = 50_000;

    // A depot that a trunk route joins to another new one follows it so often.
    private const int TrunkPasses = 4;

    // Where the whole way breaks a route's hours, these parts of it are tried.
    private static readonly double[] Parts = [1, 0.5, 0.2, 0.05];

    private readonly Surface surface = atlas.Surface;
    private readonly Dictionary<string, Node> listed = instance.Depots.ToDictionary(
        depot => depot.Id,
        Node (depot) => depot
    );
    private readonly Dictionary<string, Node> plants = instance.Plants.ToDictionary(
        plant => plant.Id,
        Node (plant) => plant
    );

    /// <summary>The plan with every new depot at its median, and without those that it has no use for.</summary>
    /// <remarks>Only the customers' reach is kept, so a route may now be late.</remarks>
    public StatedPlan Centred(StatedPlan plan)
    {
        plan = WithoutIdle(plan);
        var spots = plan.NewDepots.ToDictionary(depot => depot.Id, SpotOf);
        var trips = Trip.AllOf(plan, instance, atlas).ToLookup(trip => trip.Depot);
        var customers = plan.NewDepots.ToDictionary(depot => depot.Id, depot => AnchorsOf(trips[depot.Id]));
        int passes = plan.TrunkRoutes.Any(route => route.Stops.Count > 1) ? TrunkPasses : 1;
        long work = 0;
        for (int pass = 0; pass < passes; pass++)
        {
            foreach (var depot in plan.NewDepots)
            {
                List<Anchor> anchors = [.. customers[depot.Id], .. TrunkAnchorsOf(depot.Id, plan, spots)];
                spots[depot.Id] = Median.Exact.Find(
                    surface,
                    CollectionsMarshal.AsSpan(anchors),
                    spots[depot.Id],
                    ref work
                );
            }
        }

        return plan with
        {
            NewDepots = [.. plan.NewDepots.Select(depot => MovedTo(depot, spots[depot.Id]))],
        };
    }

    /// <summary>The best plan on the way to a centred one that keeps every rule, or else the plan itself.</summary>
    public PlacedPlan Towards(PlacedPlan plan, StatedPlan centred, Budget budget)
    {
        if (Better(plan, centred) is { } atMedians)
            return atMedians;

        var from = plan.Plan.NewDepots.ToDictionary(depot => depot.Id);
        StatedDepot[] depots = [.. centred.NewDepots.Select(depot => from[depot.Id])];
        bool goesOneByOne = (double)instance.PlanSize * depots.Length * Parts.Length <= MostFiguresChecked;
        int[] all = [.. Enumerable.Range(0, depots.Length)];
        foreach (int[] movers in goesOneByOne ? all.Chunk(1) : [all])
        {
            foreach (double part in Parts.Skip(movers.Length == all.Length ? 1 : 0))
            {
                if (budget.MustStop())
                    return plan;
                StatedDepot[] moved = [.. depots];
                foreach (int i in movers)
                    moved[i] = MovedTo(
                        depots[i],
                        surface.Between(SpotOf(depots[i]), SpotOf(centred.NewDepots[i]), part)
                    );
                if (Better(plan, centred with { NewDepots = moved }) is not { } better)
                    continue;
                (plan, depots) = (better, moved);
                break;
            }
        }

        return plan;
    }

    private PlacedPlan? Better(PlacedPlan plan, StatedPlan moved)
    {
        var priced = instance.Check(moved);
        bool isBetter = priced.BrokenRules.Count == 0 && (!plan.IsFeasible || priced.Cost.Total < plan.Cost);
        return isBetter ? derivations.Place(moved, priced.Cost.Total, excess: 0) : null;
    }

    private Spot SpotOf(StatedDepot depot) => surface.SpotAt(depot.X, depot.Y);

    private StatedDepot MovedTo(StatedDepot depot, Spot spot)
    {
        var (x, y) = atlas.PositionOf(spot);
        return depot with { X = x, Y = y };
    }

    private StatedPlan WithoutIdle(StatedPlan plan)
    {
        var unused = plan.NewDepots.Select(depot => depot.Id).Except(plan.Routes.Select(route => route.Depot));
        HashSet<string> idle = [.. unused.Take(plan.OpenDepots.Count - instance.FewestDepots)];
        return plan with
        {
            NewDepots = [.. plan.NewDepots.Where(depot => !idle.Contains(depot.Id))],
            OpenDepots = [.. plan.OpenDepots.Where(id => !idle.Contains(id))],
        };
    }

    /// <summary>One for each customer who ends a trip, or whose reach is limited.</summary>
    private List<Anchor> AnchorsOf(IEnumerable<Trip> trips)
    {
        Dictionary<int, double> weights = [];
        foreach (var trip in trips)
        {
            foreach (int row in trip.Stops)
                weights.TryAdd(row, 0);
            weights[trip.Stops[0]] += trip.Rate;
            weights[trip.Stops[^1]] += trip.Returns ? trip.Rate : 0;
        }

        var anchors = weights.Select(each => new Anchor(
            atlas.Spots[each.Key],
            each.Value,
            atlas.ReachOf(instance.Customers[each.Key])
        ));
        return [.. anchors.Where(anchor => anchor.Weight > 0 || anchor.Reach < atlas.Width)];
    }

    private IEnumerable<Anchor> TrunkAnchorsOf(string depot, StatedPlan plan, Dictionary<string, Spot> spots)
    {
        var trunk = instance.Trunk;
        var repeatsOf = Trip.RepeatsOf(instance);
        Dictionary<Spot, double> weights = [];
        foreach (var route in plan.TrunkRoutes.Where(route => route.Stops.Contains(depot)))
        {
            int stop = route.Stops.Index().First(each => each.Item == depot).Index;
            double onward = route.Quantities.Skip(stop + 1).Sum();
            Pull(route, stop - 1, onward + route.Quantities[stop]);
            Pull(route, stop + 1, onward);
        }

        // A depot that only the distance table places has no spot.
        return weights.Where(each => !double.IsNaN(each.Key.X)).Select(each => new Anchor(each.Key, each.Value));

        void Pull(StatedTrunkRoute route, int stop, double onBoard)
        {
            var spot =
                route.Stops.ElementAtOrDefault(stop) is not { } id ? surface.SpotOf(plants[route.Plant])
                : spots.TryGetValue(id, out var placed) ? placed
                : surface.SpotOf(listed[id]);
            double rate = trunk.DistanceScale * (trunk.CostPerDistance + trunk.CostPerUnitDistance * onBoard);
            weights[spot] = weights.GetValueOrDefault(spot) + repeatsOf(route.Day) * rate;
        }
    }
}
