using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Exact.Formulations.Days;

/// <summary>The routes of a problem without orders, or of one day of orders, as a partition of its customers.</summary>
internal sealed class RoutePartition
{
    private readonly LocationRoutingInstance instance;
    private readonly LinearModel model;
    private readonly OpenDepots depots;
    private readonly string suffix;
    private readonly List<ListedDay> days = [];

    // The start's routes get variables of their own, since the listing may have dropped them for others as good.
    private readonly List<ListedDay> daysOfStart = [];
    private readonly HashSet<string> visitedByStart = [];

    // By the depot's row, and then by the customer's.
    private readonly Dictionary<int, Var[]> serves = [];

    // By the customer's row.
    private readonly Dictionary<int, Var> isSkipped = [];

    /// <param name="suffix">Tells its variables from those of other days.</param>
    public RoutePartition(LocationRoutingInstance instance, LinearModel model, OpenDepots depots, string suffix)
    {
        this.instance = instance;
        this.model = model;
        this.depots = depots;
        this.suffix = suffix;
    }

    /// <summary>Whether the cap on visits may leave out a route that a best plan needs.</summary>
    public bool IsCapped { get; private set; }

    public IEnumerable<ListedDay> Listed => days;

    private IEnumerable<int> Customers => Enumerable.Range(0, instance.Customers.Count);

    /// <param name="visitCap">The most stops of a vehicle at one split customer.</param>
    public void Build(StatedRoute[] start, int visitCap, ListingEffort effort)
    {
        foreach (var vehicle in BasedVehicles())
        {
            var listing = new DayListing(vehicle, visitCap, effort);
            IsCapped |= listing.IsCapped;
            days.AddRange(listing.Days().Select(day => List(vehicle, day)));
            daysOfStart.AddRange(DaysOf(vehicle, start).Select(day => List(vehicle, day)));
        }
        days.AddRange(daysOfStart);
        visitedByStart.UnionWith(start.SelectMany(route => route.Stops));

        var byDepot = days.ToLookup(day => day.Vehicle.DepotRow);
        foreach (int row in depots.Rows)
            serves[row] = AddDepot(row, byDepot[row]);
        ServeOrSkipEachCustomer();
        KeepCountsOfKinds();
    }

    /// <summary>How much of a customer a depot serves, both by their rows.</summary>
    public Var Serves(int depot, int customer) => serves[depot][customer];

    public Sum LoadOf(int depot) => Customers.Total(i => instance.Customers[i].Demand * serves[depot][i]);

    public void EncodeStart(Values values)
    {
        foreach (var day in daysOfStart)
            values.Set(day.Routes);
        foreach (var (row, skipped) in isSkipped)
            values.Set(skipped, !visitedByStart.Contains(instance.Customers[row].Id));
    }

    public IEnumerable<StatedRoute> Routes(Values values) => days.SelectMany(day => day.Decode(values));

    public IEnumerable<string> Skipped(Values values) =>
        isSkipped.Keys.Where(row => values.IsSet(isSkipped[row])).Select(row => instance.Customers[row].Id);

    private IEnumerable<BasedVehicle> BasedVehicles() =>
        from row in depots.Rows
        let depot = instance.Depots[row]
        from kind in instance.Vehicles.Index()
        where depot.MaxRoutes != 0 && kind.Item.Count != 0 && kind.Item.MayStartFrom(depot)
        select new BasedVehicle(instance, row, kind.Index);

    private ListedDay List(BasedVehicle vehicle, Day day) => new(vehicle, day, model, instance.RouteRepeats);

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
        var served = new Var[instance.Customers.Count];
        foreach (int i in Customers)
        {
            double handling = instance.RouteRepeats * depot.HandlingCost * instance.Customers[i].Demand;
            served[i] = model.Real($"serve_{row + 1}_{i + 1}{suffix}", most: 1, handling);
            model.Equal("serve", shares[i].Total(share => share), served[i]);
            model.AtMost("open", served[i], depots[row]);
        }

        var load = Customers.Total(i => instance.Customers[i].Demand * served[i]);
        if (depot.Capacity < instance.Customers.Sum(customer => customer.Demand))
            model.AtMost("capacity", load, depot.Capacity * depots[row]);
        if (depot.MaxRoutes is { } most && CouldPass(most))
            model.AtMost("routes", own.Select(day => day.Routes).Total(), most * depots[row]);
        return served;
    }

    private void ServeOrSkipEachCustomer()
    {
        foreach (int i in Customers)
        {
            var settled = serves.Values.Select(ofDepot => ofDepot[i]).Total();
            if (instance.Customers[i].Terms.SkipCost is { } cost)
            {
                isSkipped[i] = model.Binary($"skip_{i + 1}{suffix}", instance.RouteRepeats * cost);
                settled += isSkipped[i];
            }
            model.Equal("visit", settled, 1);
        }
    }

    private void KeepCountsOfKinds()
    {
        foreach (var ofKind in days.GroupBy(day => day.Vehicle.KindRow, day => day.Routes))
        {
            if (instance.Vehicles[ofKind.Key].Count is { } most && CouldPass(most))
                model.AtMost("count", ofKind.Total(), most);
        }
    }

    /// <summary>A limit on routes that no plan reaches would only strain the solver's arithmetic.</summary>
    private bool CouldPass(int routes) =>
        routes < instance.Customers.Sum(customer => customer.Terms.Split ? 1 / ServiceTerms.LeastShare : 1);
}
