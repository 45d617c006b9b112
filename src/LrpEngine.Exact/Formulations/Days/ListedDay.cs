using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;

namespace LrpEngine.Exact.Formulations.Days;

/// <summary>
/// A day in the model: how many vehicles drive it, and the shares of its stops. Its limits are linear in the shares, so
/// vehicles that drive the same day may as well take the same ones. Each variable is their sum over those vehicles.
/// </summary>
internal sealed class ListedDay
{
    private readonly Day day;
    private readonly LinearModel model;
    private readonly string name;

    // By trip and stop.
    private readonly Sum[][] shares;

    /// <param name="repeats">How often its driving is paid for.</param>
    public ListedDay(BasedVehicle vehicle, Day day, LinearModel model, double repeats)
    {
        Vehicle = vehicle;
        this.day = day;
        this.model = model;
        name = $"{vehicle.DepotRow + 1}_{vehicle.KindRow + 1}_{model.Columns.Count + 1}";
        var kind = vehicle.Kind;
        double cost = kind.OwnershipCost + repeats * (kind.FixedCost + kind.CostPerDistance * day.Length);
        double most = day.Whole.IsEmpty ? Math.Round(1 / ServiceTerms.LeastShare) : 1;
        Routes = model.Whole($"route_{name}", most, cost);
        shares = Array.ConvertAll(day.Trips, trip => Array.ConvertAll(trip, AddShare));
        foreach (int trip in Enumerable.Range(0, day.Trips.Length).Where(trip => day.Trips[trip].Any(vehicle.IsSplit)))
        {
            LimitLoad(trip, kind.Capacity, customer => customer.Demand, customer => customer.Terms.Pickup);
            LimitLoad(trip, kind.VolumeCapacity, each => each.Terms.Volume, each => each.Terms.PickupVolume);
        }

        var duration = day.Stops.Any(vehicle.ShareTakesTime) ? AddSchedule() : day.Time.Duration * Routes;
        model.Charge(repeats * kind.CostPerTime * duration);
    }

    public BasedVehicle Vehicle { get; }

    /// <summary>How many vehicles drive it.</summary>
    public Var Routes { get; }

    public IEnumerable<(int Customer, Sum Share)> Visits => day.Stops.Zip(shares.SelectMany(trip => trip));

    public IEnumerable<StatedRoute> Decode(Values values)
    {
        int routes = (int)Math.Round(values[Routes]);
        if (routes == 0)
            return [];
        double ShareOf((int Customer, Sum Share) visit) =>
            Vehicle.IsSplit(visit.Customer)
                ? Math.Clamp(values.Quantity(visit.Share, 1) / routes, ServiceTerms.LeastShare, 1)
                : 1;
        var tripNumbers = day.Trips.SelectMany((trip, index) => trip.Select(_ => index + 1.0));
        var route = new StatedRoute(Vehicle.Depot.Id, [.. day.Stops.Select(stop => Vehicle.Customers[stop].Id)])
        {
            Vehicle = Vehicle.Kind.Id,
            Trips = day.Trips.Length > 1 ? [.. tripNumbers] : null,
            Shares = Visits.Any(visit => ShareOf(visit) < 1) ? [.. Visits.Select(ShareOf)] : null,
        };
        return Enumerable.Repeat(route, routes);
    }

    private Sum AddShare(int stop)
    {
        if (!Vehicle.IsSplit(stop))
            return Routes;
        var aboveLeast = model.Real($"share_{stop + 1}_{model.Columns.Count + 1}", most: 1);
        model.AtMost("share", aboveLeast, (1 - ServiceTerms.LeastShare) * Routes);
        return ServiceTerms.LeastShare * Routes + aboveLeast;
    }

    /// <summary>The load is greatest at the depot or after a pickup.</summary>
    private void LimitLoad(int trip, double most, Func<CustomerNode, double> left, Func<CustomerNode, double> taken)
    {
        var customers = Array.ConvertAll(day.Trips[trip], stop => Vehicle.Customers[stop]);
        for (int served = 0; served <= customers.Length; served++)
        {
            if (served > 0 && taken(customers[served - 1]) == 0)
                continue;
            double[] onBoard = [.. customers[..served].Select(taken), .. customers[served..].Select(left)];
            if (!CheckedLegs.IsWithin(onBoard.Sum(), most))
                model.AtMost("load", onBoard.Zip(shares[trip]).Total(each => each.First * each.Second), most * Routes);
        }
    }

    /// <summary>Keeps the hours of a day whose stops last as their shares say, and returns its duration.</summary>
    private Sum AddSchedule()
    {
        var start = Vehicle.Earliest * Routes + model.Real($"start_{name}");
        Sum elapsed = 0;
        foreach (var (number, trip) in day.Trips.Index())
        {
            Keep(trip.Max(stop => Vehicle.Customers[stop].Terms.Ready), Vehicle.Depot.Latest);
            elapsed += Vehicle.Depot.LoadTime * Routes;
            int last = Vehicle.Home;
            foreach (var (stop, share) in trip.Zip(shares[number]))
            {
                var customer = Vehicle.Customers[stop];
                elapsed += Vehicle.TravelTime(last, stop) * Routes;
                Keep(customer.Terms.Earliest, customer.Terms.Latest);
                elapsed += customer.ServiceTime * Routes + Vehicle.UnloadTime(stop) * share;
                last = stop;
            }
            if (Vehicle.Kind.Returns || number < day.Trips.Length - 1)
            {
                elapsed += Vehicle.TravelTime(last, Vehicle.Home) * Routes;
                Limit("back", start + elapsed, Vehicle.Depot.Latest);
            }
        }
        Limit("shift", start + elapsed, Vehicle.Kind.Latest);
        Limit("duration", elapsed, Vehicle.Kind.MaxDuration);
        return elapsed;

        void Keep(double earliest, double latest)
        {
            if (earliest > Vehicle.Earliest)
            {
                elapsed += model.Real($"wait_{model.Columns.Count + 1}");
                model.AtLeast("window", start + elapsed, earliest * Routes);
            }
            Limit("window", start + elapsed, latest);
        }
    }

    private void Limit(string rule, Sum time, double most)
    {
        if (double.IsFinite(most))
            model.AtMost(rule, time, most * Routes);
    }
}
