using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Exact.Formulations.Days;

/// <summary>
/// Location-routing with the rules of a fleet: set partitioning over the days of each kind of vehicle at each depot.
/// </summary>
internal sealed class DayPartitioning : Formulation
{
    private readonly LocationRoutingInstance instance;
    private readonly OpenDepots depots;
    private readonly List<ListedDay> days = [];

    // The start's routes get variables of their own, since the listing may have dropped them for others as good.
    private readonly List<ListedDay> daysOfStart = [];

    // By the customer's row.
    private readonly Dictionary<int, Var> isSkipped = [];

    /// <param name="visits">The least cap on a vehicle's stops at one split customer.</param>
    public DayPartitioning(LocationRoutingInstance instance, LinearModel model, StatedPlan? start, int? visits)
        : base(model)
    {
        this.instance = instance;
        depots = new(instance, model);
        var startRoutes = start?.Routes ?? [];
        int cap = startRoutes.Select(MostVisits).Append(visits ?? 1).Max();
        var effort = new ListingEffort(model);
        foreach (var vehicle in BasedVehicles())
        {
            var listing = new DayListing(vehicle, cap, effort);
            if (listing.IsCapped)
                VisitCap = cap;
            days.AddRange(listing.Days().Select(day => List(vehicle, day)));
            daysOfStart.AddRange(DaysOf(vehicle, startRoutes).Select(day => List(vehicle, day)));
        }
        days.AddRange(daysOfStart);

        var byDepot = days.ToLookup(day => day.Vehicle.DepotRow);
        Var[][] serves = [.. depots.Rows.Select(row => AddDepot(row, byDepot[row]))];
        ServeOrSkipEachCustomer(serves);
        KeepCountsOfKinds();
    }

    private IEnumerable<int> Customers => Enumerable.Range(0, instance.Customers.Count);

    /// <param name="plan">The start.</param>
    public override void Encode(CheckedPlan plan, Values values)
    {
        depots.Encode(plan, values);
        foreach (var day in daysOfStart)
            values.Set(day.Routes);
        HashSet<string> visited = [.. plan.Source.Routes.SelectMany(route => route.Stops)];
        foreach (var (row, skipped) in isSkipped)
            values.Set(skipped, !visited.Contains(instance.Customers[row].Id));
    }

    public override StatedPlan Decode(Values values)
    {
        var skipped = isSkipped.Keys.Where(row => values.IsSet(isSkipped[row]));
        return new([.. days.SelectMany(day => day.Decode(values))])
        {
            OpenDepots = depots.Decode(values),
            Skipped = [.. skipped.Select(row => new StatedSkip(instance.Customers[row].Id))],
        };
    }

    private static int MostVisits(StatedRoute route) => route.Stops.CountBy(stop => stop).Max(each => each.Value);

    private IEnumerable<BasedVehicle> BasedVehicles() =>
        from row in depots.Rows
        let depot = instance.Depots[row]
        from kind in instance.Vehicles.Index()
        where depot.MaxRoutes != 0 && kind.Item.Count != 0 && (kind.Item.Depot ?? depot.Id) == depot.Id
        select new BasedVehicle(instance, row, kind.Index);

    private ListedDay List(BasedVehicle vehicle, Day day) => new(vehicle, day, Model, instance.RouteRepeats);

    private IEnumerable<Day> DaysOf(BasedVehicle vehicle, IEnumerable<StatedRoute> routes)
    {
        var rows = instance.Customers.IndexById();
        int[][] TripsOf(StatedRoute route) =>
            [
                .. route
                    .Stops.Index()
                    .GroupBy(stop => route.Trips?[stop.Index], stop => rows[stop.Item])
                    .Select(trip => trip.ToArray()),
            ];
        var own = routes.Where(route =>
            route.Depot == vehicle.Depot.Id && (route.Vehicle ?? instance.Vehicle.Id) == vehicle.Kind.Id
        );
        return own.Select(route => vehicle.Drive(TripsOf(route))).OfType<Day>();
    }

    /// <summary>Returns how much of each customer it serves. With these, its load is a short sum.</summary>
    private Var[] AddDepot(int row, IEnumerable<ListedDay> own)
    {
        var depot = instance.Depots[row];
        var shares = own.SelectMany(day => day.Visits).ToLookup(visit => visit.Customer, visit => visit.Share);
        var serves = new Var[instance.Customers.Count];
        foreach (int i in Customers)
        {
            double handling = instance.RouteRepeats * depot.HandlingCost * instance.Customers[i].Demand;
            serves[i] = Model.Real($"serve_{row + 1}_{i + 1}", most: 1, handling);
            Model.Equal("serve", shares[i].Total(share => share), serves[i]);
            Model.AtMost("open", serves[i], depots[row]);
        }

        var load = Customers.Total(i => instance.Customers[i].Demand * serves[i]);
        if (depot.Capacity < instance.Customers.Sum(customer => customer.Demand))
            Model.AtMost("capacity", load, depot.Capacity * depots[row]);
        if (depot.MaxRoutes is { } most && CouldPass(most))
            Model.AtMost("routes", own.Select(day => day.Routes).Total(), most * depots[row]);
        return serves;
    }

    private void ServeOrSkipEachCustomer(Var[][] serves)
    {
        foreach (int i in Customers)
        {
            var settled = serves.Select(ofDepot => ofDepot[i]).Total();
            if (instance.Customers[i].Terms.SkipCost is { } cost)
            {
                isSkipped[i] = Model.Binary($"skip_{i + 1}", instance.RouteRepeats * cost);
                settled += isSkipped[i];
            }
            Model.Equal("visit", settled, 1);
        }
    }

    private void KeepCountsOfKinds()
    {
        foreach (var ofKind in days.GroupBy(day => day.Vehicle.KindRow, day => day.Routes))
        {
            if (instance.Vehicles[ofKind.Key].Count is { } most && CouldPass(most))
                Model.AtMost("count", ofKind.Total(), most);
        }
    }

    /// <summary>A limit on routes that no plan reaches would only strain the solver's arithmetic.</summary>
    private bool CouldPass(int routes) =>
        routes < instance.Customers.Sum(customer => customer.Terms.Split ? 1 / ServiceTerms.LeastShare : 1);
}
