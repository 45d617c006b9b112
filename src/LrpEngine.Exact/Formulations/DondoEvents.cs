using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// One vehicle's events in <see cref="DondoModel"/>, which are its possible stops, and their order. The paper orders
/// any two events, which is right only where no detour is a short cut. Here an arc joins each event to the next.
/// </summary>
internal sealed class DondoEvents
{
    // In place of a base: a vehicle may stop at some sites wherever it starts, and at others only if it starts there.
    private const int AnyBase = -1;

    private readonly SupplyChainInstance instance;
    private readonly LinearModel model;
    private readonly Event[] events;

    public DondoEvents(SupplyChainInstance instance, LinearModel model, int row, int visits)
    {
        this.instance = instance;
        this.model = model;
        Vehicle = instance.Vehicles[row];
        Label = $"v{row + 1}";
        int[] sites = [.. Vehicle.AllowedSites?.Union(Vehicle.Bases) ?? Enumerable.Range(0, instance.Sites.Length)];
        model.Expect(Math.Pow((double)sites.Length * visits, 2));
        events = [.. sites.SelectMany(_ => Enumerable.Range(0, visits), (site, visit) => new Event(site, visit))];
        X = new(model, AddArcs());

        LeaveAtMostOneBase();
        X.Balance();
        X.ForbidPairs();
        X.EnterClusters();
        var stopsLeft = X.Connect();
        foreach (int stop in X.Stops)
        {
            StopOnlyIfRunning(stop);
            if (events[stop].Visit == 0)
                continue;
            UseEarlierEventFirst(stop);
            FollowEarlierEvent(stop, stopsLeft);
        }
    }

    public Truck Vehicle { get; }

    /// <summary>The vehicle, in the names of variables.</summary>
    public string Label { get; }

    /// <summary>Its depots are the vehicle's bases, and its stops are events.</summary>
    public Graph<Arc> X { get; }

    /// <summary>The bases, and the events that have an arc.</summary>
    public IEnumerable<int> Ends => Bases.Concat(X.Stops);

    private IEnumerable<int> Bases => Vehicle.Bases.Select(Arc.Depot);

    private Sum Runs => Bases.Total(X.Departures);

    public int RowOf(int end) => Arc.IsDepot(end) ? Arc.DepotRow(end) : events[end].Site;

    public SupplyNode SiteOf(int end) => instance.Sites[RowOf(end)];

    /// <summary>The vehicle and a base or an event, in the names of variables.</summary>
    public string LabelOf(int end) => $"{Label}_{NameOf(end)}";

    public void Encode(StatedRoute route, Values values)
    {
        var rows = instance.Sites.IndexById();
        var visitsMade = new int[instance.Sites.Length];
        List<int> stops = [];
        foreach (string stop in route.Stops)
        {
            int site = rows[stop];
            stops.Add(Array.IndexOf(events, new Event(site, visitsMade[site])));
            visitsMade[site]++;
        }
        X.Drive(rows[route.Depot], stops, values);
    }

    private string NameOf(int end) =>
        Arc.IsDepot(end) ? $"b{RowOf(end) + 1}" : $"{RowOf(end) + 1}n{events[end].Visit + 1}";

    private List<Arc> AddArcs()
    {
        var legs = new CheckedLegs(instance.Distances, Vehicle.Speed);
        int[] ends = [.. Bases, .. Enumerable.Range(0, events.Length)];
        List<Arc> arcs = [];
        foreach (int from in ends)
        {
            foreach (int to in ends)
            {
                if (!MayFollow(from, to) || legs.Between(SiteOf(from), SiteOf(to)) is not { } leg)
                    continue;
                double fixedCost = Arc.IsDepot(from) ? Vehicle.FixedCost : 0;
                double cost = fixedCost + Vehicle.CostPerDistance * leg.Length;
                var isUsed = model.Binary($"X_{LabelOf(from)}_{NameOf(to)}", cost);
                arcs.Add(new(from, to, isUsed, SiteOf(from).StopTime + leg.Time));
            }
        }
        return arcs;
    }

    /// <summary>The events at a site come in their order, so the first stop is at a first event.</summary>
    private bool MayFollow(int from, int to)
    {
        if (Arc.IsDepot(from))
            return !Arc.IsDepot(to) && events[to].Visit == 0;
        if (Arc.IsDepot(to))
            return true;
        return RowOf(to) != RowOf(from) || to == from + 1;
    }

    /// <summary>(1).</summary>
    private void LeaveAtMostOneBase() => model.AtMost("c1", Runs, 1);

    /// <summary>(3).</summary>
    private void UseEarlierEventFirst(int stop) => model.AtMost("c3", X.Arrivals(stop), X.Arrivals(stop - 1));

    /// <summary>(4).</summary>
    private void StopOnlyIfRunning(int stop)
    {
        int site = RowOf(stop);
        var mayStop = Vehicle.MayStop(site, AnyBase) ? Runs : X.Departures(Arc.Depot(site));
        model.AtMost("c4", X.Arrivals(stop), mayStop);
    }

    /// <summary>(7).</summary>
    private void FollowEarlierEvent(int stop, Flow<Arc> stopsLeft) =>
        model.AtMost("c7", stopsLeft.Into(stop), stopsLeft.Into(stop - 1));

    /// <param name="Visit">How many stops at the site come before it.</param>
    private readonly record struct Event(int Site, int Visit);
}
