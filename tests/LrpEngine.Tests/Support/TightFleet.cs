using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Tests.Support;

/// <summary>
/// Draws a plan, and then a problem whose limits that plan only just keeps. All times are whole numbers, and rounding
/// makes some detours shorter than the direct leg.
/// </summary>
internal sealed class TightFleet(Random random)
{
    private const double None = double.PositiveInfinity;

    public static (LocationRoutingInstance Problem, StatedPlan Plan) Draw(int seed) => new TightFleet(new(seed)).Draw();

    private (LocationRoutingInstance, StatedPlan) Draw()
    {
        DepotNode[] depots = [.. Enumerable.Range(0, 2).Select(DrawDepot)];
        CustomerNode[] customers = [.. Enumerable.Range(0, random.Next(1, 6)).Select(DrawCustomer)];
        VehicleTerms[] kinds = [.. Enumerable.Range(0, 2).Select(DrawKind)];
        var rounding = random.GetItems([Rounding.Down, Rounding.Nearest, Rounding.Up], 1)[0];
        var loose = new LocationRoutingInstance(depots, customers, kinds[0])
        {
            Vehicles = kinds,
            Distances = new() { Rounding = rounding },
        };
        var plan = DrawPlan(loose);
        FleetRoute[] routes = [.. loose.Check(plan).Routes.Cast<FleetRoute>()];
        kinds = [.. kinds.Select(kind => Tighten(kind, [.. routes.Where(route => route.Kind == kind)]))];
        var tight = loose with
        {
            Vehicle = kinds[0],
            Vehicles = kinds,
            Depots =
            [
                .. depots.Select(depot => Tighten(depot, [.. routes.Where(route => route.Route.Depot == depot.Id)])),
            ],
            Customers = [.. customers.Select(customer => Tighten(customer, routes, new(loose.Distances, 1)))],
        };
        return (tight, plan with { Routes = [.. plan.Routes.Select(route => route with { Start = null })] });
    }

    private bool Toss() => random.Next(2) == 0;

    private double Maybe(int most) => Toss() ? random.Next(most + 1) : 0;

    /// <summary>The largest of some values, or by chance no limit.</summary>
    private double Limit(IEnumerable<double> values) => Toss() ? values.DefaultIfEmpty().Max() : None;

    private DepotNode DrawDepot(int number) =>
        new($"D{number}")
        {
            X = 4 * random.NextDouble(),
            Y = 0,
            Earliest = Maybe(5),
            LoadTime = Maybe(2),
        };

    private CustomerNode DrawCustomer(int number) =>
        new($"c{number}", 2 * random.Next(5))
        {
            X = 5 * random.NextDouble(),
            Y = random.NextDouble(),
            ServiceTime = Maybe(1),
            Terms = new()
            {
                Volume = Maybe(5),
                Pickup = Maybe(9),
                PickupVolume = Maybe(5),
                Earliest = Maybe(30),
                Ready = Maybe(20),
                UnloadTime = Maybe(1),
                Split = Toss(),
                SkipCost = random.Next(4) == 0 ? 1 : null,
            },
        };

    private VehicleTerms DrawKind(int number) =>
        new(None)
        {
            Id = $"v{number}",
            Earliest = Maybe(5),
            Returns = Toss(),
            TimeFactor = 1 + Maybe(1),
            MaxTrips = 9,
        };

    private StatedPlan DrawPlan(LocationRoutingInstance problem)
    {
        var visits = problem
            .Customers.Where(customer => customer.Terms.SkipCost is null || Toss())
            .SelectMany(each =>
                Enumerable.Repeat((each.Id, Share: each.Terms.Split ? 0.5 : 1), each.Terms.Split ? 2 : 1)
            )
            .Select(visit => (visit.Id, visit.Share, Route: random.Next(2), Trip: 1 + Maybe(1)))
            .OrderBy(visit => (visit.Trip, random.Next()));
        var routes = visits
            .GroupBy(visit => visit.Route)
            .Select(route => new StatedRoute($"D{random.Next(2)}", [.. route.Select(visit => visit.Id)])
            {
                Vehicle = $"v{random.Next(2)}",
                Start = random.Next(5, 15),
                Trips = [.. route.Select(visit => visit.Trip)],
                Shares = [.. route.Select(visit => visit.Share)],
            });
        return new([.. routes]);
    }

    private VehicleTerms Tighten(VehicleTerms kind, FleetRoute[] routes) =>
        kind with
        {
            Capacity = Math.Max(1, Limit(routes.SelectMany(route => route.Calls).Select(call => call.Load))),
            VolumeCapacity = Math.Max(1, Limit(routes.SelectMany(route => route.Calls).Select(call => call.Volume))),
            MaxDistance = Limit(routes.Select(route => route.Length)),
            MaxDuration = Limit(routes.Select(route => route.Duration)),
            Latest = Limit(routes.Select(route => route.End).Append(kind.Earliest)),
            MaxTrips = routes.Select(route => route.TripCount).DefaultIfEmpty(1).Max(),
            Count = Toss() ? routes.Length : null,
            Depot = routes is [var only] && Toss() ? only.Route.Depot : null,
        };

    private DepotNode Tighten(DepotNode depot, FleetRoute[] routes) =>
        depot with
        {
            Capacity = Limit([routes.Sum(route => route.Load)]),
            MaxRoutes = Toss() ? routes.Length : null,
            Latest = Limit(
                routes
                    .SelectMany(route => route.Calls)
                    .Where(call => call.IsAtDepot)
                    .Select(call => call.Start)
                    .Append(depot.Earliest)
            ),
        };

    /// <summary>One who is skipped may get limits that no route could keep.</summary>
    private CustomerNode Tighten(CustomerNode customer, FleetRoute[] all, CheckedLegs legs)
    {
        var routes = Array.FindAll(all, route => route.Route.Stops.Contains(customer.Id));
        var calls = routes.SelectMany(route => route.Stops).Where(call => call.Site.Id == customer.Id);
        var terms = customer.Terms with
        {
            Latest = Limit(calls.Select(call => call.Start).Append(customer.Terms.Earliest)),
            MaxDepotDistance = Limit(routes.Select(Direct)),
            MaxDepotTime = Limit(routes.Select(route => route.Kind.TimeFactor * Direct(route))),
            Vehicles = Toss() ? [.. routes.Select(route => route.Vehicle!).Distinct()] : [],
        };
        string? home = routes.Length == 0 ? "D0" : routes[0].Route.Depot;
        return customer with { Terms = terms, Depot = routes.Length <= 1 && Toss() ? home : null };

        double Direct(FleetRoute route) => legs.Between(route.Calls[0].Site, customer)!.Value.Length;
    }
}
