using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Moves.Gaps;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Testing.Drawing;
using LrpEngine.Tests.Support;
using Ground = LrpEngine.Tests.Support.Ground;

namespace LrpEngine.Tests.Routing.Moves.Gaps;

/// <summary>The scan in floats against the exact walk, on routes that grow at random and keep their limits.</summary>
public sealed class GapScanTests
{
    private const int Problems = 150;

    [Theory]
    [InlineData(Ground.Plane)]
    [InlineData(Ground.Sphere)]
    [InlineData(Ground.Table)]
    public void A_gap_is_free_of_penalty_just_where_it_keeps_the_limits_and_costs_what_the_scan_says(Ground ground)
    {
        var seen = new Tally();
        for (int seed = 0; seed < Problems; seed++)
            Compare(Drawn.Fleet(seed, 25, 2, ground, isRoomy: seed % 3 > 0), seed, seen);
        Assert.All([seen.Kept, seen.Broken, seen.NewTrips], count => Assert.InRange(count, 200, int.MaxValue));
    }

    [Fact]
    public void So_it_is_on_routes_of_more_gaps_than_a_vector_has_lanes()
    {
        var seen = new Tally();
        var problem = Drawn.WithAllRules(1, 150, 2);
        VehicleTerms Roomier(VehicleTerms kind) => kind with { Capacity = 250, VolumeCapacity = 25, MaxTrips = 3 };
        var roomy = problem with
        {
            Vehicles = [.. problem.Vehicles.Select(kind => Roomier(kind) with { Speed = 1000, MaxDistance = 1e4 })],
        };
        Compare(roomy, 1, seen);
        Assert.InRange(seen.MostStops, 20, int.MaxValue);
    }

    private static void Compare(DepotInstance problem, int seed, Tally seen)
    {
        if (!RandomRoutes.ExistFor(problem))
            return;

        // The scan leaves a depot's handling to its caller, and a float may round a leg the other way.
        problem = problem with
        {
            Depots = [.. problem.Depots.Select(depot => depot with { HandlingCost = 0 })],
            Distances = problem.Distances with { Rounding = Rounding.None },
        };
        var engine = problem.ToSearch().Engine;
        if (engine.Network.Days is not null)
            engine.NewWorkspace(null).Accept(new Binder(engine, seed, seen));
    }

    private sealed class Tally
    {
        public int Kept { get; set; }

        public int Broken { get; set; }

        public int NewTrips { get; set; }

        public int MostStops { get; set; }
    }

    private sealed class Binder(RouteEngine engine, int seed, Tally seen) : IWorkspaceUser<Tally>
    {
        public Tally Use<TMetric, TCost, TSegment>(Workspace<TMetric, TCost, TSegment> work)
            where TMetric : struct, IMetric
            where TCost : struct, IRouteCost
            where TSegment : struct, IRouteSegment<TSegment>
        {
            var comparison = new Comparison<TMetric, TCost, TSegment>(engine, work.Plan, seed, seen);
            for (int kind = 0; kind < engine.Network.Vehicles.Length; kind++)
            {
                for (int depot = 0; depot < engine.Network.Depots.Length; depot++)
                    comparison.Grow(new(depot, kind));
            }

            return seen;
        }
    }

    private sealed class Comparison<TMetric, TCost, TSegment>(
        RouteEngine engine,
        WorkingPlan<TMetric, TCost, TSegment> plan,
        int seed,
        Tally seen
    )
        where TMetric : struct, IMetric
        where TCost : struct, IRouteCost
        where TSegment : struct, IRouteSegment<TSegment>
    {
        // Floats cannot judge a route that is over a limit by less.
        private const double Borderline = 0.01;

        private readonly Network network = engine.Network;
        private readonly Random random = new(seed);
        private readonly float[] firstOnly = FirstOnly();
        private int slot;

        public void Grow(Home home)
        {
            int[] customers = [.. Enumerable.Range(0, network.Customers)];
            random.Shuffle(customers);
            Route? route = null;
            foreach (int customer in customers.Where(each => plan.Rules.Walk.MayCall(each, home)))
            {
                double share = network.IsSplit(customer) ? random.Next(1, 101) / 100.0 : 1;
                if (route is null)
                    route = Open(home, customer, share);
                else if (Compare(route, customer, share) is [_, ..] places)
                    route = Insert(route, places[random.Next(places.Length)], customer, share);
            }

            seen.MostStops = Math.Max(seen.MostStops, route?.Stops.Length ?? 0);
        }

        private static float[] FirstOnly()
        {
            int position = 0;
            return Blinks.NewPattern(() => position++ > 0);
        }

        /// <summary>Returns the places that keep the limits.</summary>
        private GapPlace[] Compare(Route route, int customer, double share)
        {
            // Without cargo, the caller judges the load.
            var vehicle = network.Vehicles[route.Home.Vehicle];
            if (!network.Days!.HasCargo && route.Load + network.Demand[customer] > vehicle.Capacity)
                return [];
            plan.Gaps.Aim(customer, share);
            List<GapPlace> scanned = [];
            List<GapPlace> kept = [];
            double least = double.PositiveInfinity;
            for (int gap = 0; gap < plan.Gaps.Table[slot].Count; gap++)
            {
                var place = plan.Gaps.Table.PlaceOf(slot, gap);
                var longer = With(route, place, customer, share);
                least = Math.Min(least, Judge(gap, route, longer));
                scanned.Add(place);
                if (longer.Excess == 0)
                    kept.Add(place);
            }

            Assert.Equal(PlacesIn(route, vehicle).ToHashSet(), [.. scanned]);
            if (kept.Count > 0)
                Assert.Equal(least, Price(new(Blinks.NewEmptyPattern(), 0), weight: 1e3), Tolerance(route));
            return [.. kept];
        }

        /// <summary>Returns the scan's price of the gap, with high penalties.</summary>
        private double Judge(int gap, Route route, Route longer)
        {
            var alone = new Blinks(firstOnly, Blinks.Period - gap);
            double cost = Price(alone, weight: 0);
            double penalty = Price(alone, weight: 1) - cost;
            var excess = plan.Rules.Walk.Measure(longer.Home, longer.Stops, longer.Visits).Excess;
            string where = $"seed {seed}, gap {gap} of {route.Stops.Length} stops, {excess}";
            if (excess.IsNone)
            {
                Assert.True(Math.Abs(penalty) < Borderline, $"{where}: a penalty of {penalty}");
                double error = route.Cost + cost - longer.Cost;
                Assert.True(error > -Tolerance(longer), $"{where}: too cheap by {-error}");
                Assert.True(error < Tolerance(longer) || IsShortcut(route, longer), $"{where}: too dear by {error}");
                seen.Kept++;
                seen.NewTrips += longer.Trips - route.Trips;
            }
            else if (excess.BlockedLegs == 0 && excess.Load + excess.Segment > 10 * Borderline)
            {
                Assert.True(penalty > Borderline, $"{where}: no penalty");
                seen.Broken++;
            }

            return Price(alone, weight: 1e3);
        }

        /// <summary>
        /// Whether the way by the new stop is the faster, as only a table allows. The scan then misses waiting saved.
        /// </summary>
        private bool IsShortcut(Route route, Route longer)
        {
            int depot = network.SiteOf(route.Depot);
            int[] path = [depot, .. longer.Stops, depot];
            int added = Array.IndexOf(path, longer.Stops.Except(route.Stops).Single());
            var vehicle = network.Vehicles[route.Home.Vehicle];
            double Time(int from, int to) => plan.Rules.Walk.TravelTime(from, to, engine.Length(from, to), vehicle);

            int[] befores = [depot, path[added - 1]];
            int[] afters = [depot, path[added + 1]];
            return befores.Any(from =>
                afters.Any(to => Time(from, path[added]) + Time(path[added], to) < Time(from, to) - Borderline)
            );
        }

        private double Tolerance(Route route) => 1e-4 * (route.Cost + engine.Scales.Step);

        private double Price(Blinks blinks, double weight)
        {
            plan.Gaps.Weigh(weight, weight);
            return plan.Gaps.PriceOf(plan.Gaps.Cheapest(slot, plan.Store.Routes[slot].Home.Vehicle, blinks));
        }

        /// <summary>Null if the customer alone breaks a limit.</summary>
        private Route? Open(Home home, int customer, double share)
        {
            var route = engine.Evaluate(home, [customer], network.HasVisits ? [new(share)] : []);
            int[] counts = Array.ConvertAll(network.Vehicles, _ => 1);
            plan.Reset(network.Customers, network.Depots, counts, engine.Scales);
            slot = plan.AddRoute(home, route.Stops, route.Visits);
            plan.Commit();
            return route.Excess == 0 ? route : null;
        }

        /// <summary>Half of the edits stay open, so that the scan meets edited routes and committed ones.</summary>
        private Route Insert(Route route, GapPlace place, int customer, double share)
        {
            plan.InsertVisit(slot, place, customer, share, estimate: 0);
            if (random.Next(2) == 0)
                plan.Commit();
            var longer = With(route, place, customer, share);
            Assert.Equal(longer.Stops, plan.Store.CustomersOf(slot));
            Assert.Equal(longer.Visits, plan.Store.VisitsOf(slot));
            return longer;
        }

        private Route With(Route route, GapPlace place, int customer, double share)
        {
            var stops = new StopList(network.HasVisits);
            for (int stop = 0; stop < place.After; stop++)
                stops.Add(route.Stops[stop], Visits.At(route.Visits, stop));
            stops.Add(customer, new(share, Reloads: place.Trip != TripPlace.Follows));
            for (int stop = place.After; stop < route.Stops.Length; stop++)
            {
                var visit = Visits.At(route.Visits, stop);
                if (stop == place.After && place.Trip != TripPlace.Follows)
                    visit = visit with { Reloads = place.Trip == TripPlace.Alone };
                stops.Add(route.Stops[stop], visit);
            }

            return engine.Evaluate(route.Home, stops.Customers, stops.Visits);
        }

        /// <summary>After each stop, first on each trip, and alone between trips.</summary>
        private IEnumerable<GapPlace> PlacesIn(Route route, VehicleLimits vehicle)
        {
            bool mayAddTrip = route.Trips < vehicle.MaxTrips;
            for (int stop = 0; stop < route.Stops.Length; stop++)
            {
                yield return new(stop + 1, TripPlace.Follows);
                if (stop > 0 && !Visits.At(route.Visits, stop).Reloads)
                    continue;
                yield return new(stop, network.Days!.HasTrips ? TripPlace.Leads : TripPlace.Follows);
                if (mayAddTrip)
                    yield return new(stop, TripPlace.Alone);
            }

            if (mayAddTrip && vehicle.Returns)
                yield return new(route.Stops.Length, TripPlace.Alone);
        }
    }
}
