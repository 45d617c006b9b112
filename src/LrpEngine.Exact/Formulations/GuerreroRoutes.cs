using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// The part of <see cref="GuerreroModel"/> that says which depot serves whom, and what each vehicle drives and
/// delivers. The paper's vehicles are alike, so vehicle k is here the one whose first customer in the table is k.
/// </summary>
internal sealed class GuerreroRoutes
{
    // (20) has a constraint for every subset of the customers.
    private const int MostCustomersForSubsets = 7;

    private readonly GuerreroData data;
    private readonly LinearModel model;
    private readonly OpenDepots y;
    private readonly CheckedLegs legs;
    private readonly Dictionary<(int Depot, int Customer), Var> f = [];
    private readonly Dictionary<(int Period, int Vehicle), Graph<Arc>> x = [];
    private readonly Dictionary<(int Customer, int Period), Var> visits = [];
    private readonly List<Lot> w2 = [];

    public GuerreroRoutes(GuerreroData data, LinearModel model, OpenDepots y)
    {
        this.data = data;
        this.model = model;
        this.y = y;
        legs = new(data.Instance.Distances, 1);
        AssignOnlyToOpenDepots();
        foreach (int t in data.Periods)
        {
            foreach (int k in data.Customers)
                AddVehicle(t, k);
            VisitAtMostOnce(t);
            if (data.CustomerCount <= MostCustomersForSubsets)
                EnterEverySubset(t);
        }
    }

    /// <summary>The paper's w2.</summary>
    public IReadOnlyList<Lot> Deliveries => w2;

    public bool MayServe(int i, int j) => f.ContainsKey((i, j));

    /// <summary>The paper's f, and 0 if the customer is pinned to another depot.</summary>
    public Sum Serves(int i, int j) => MayServe(i, j) ? f[(i, j)] : (Sum)0;

    public Sum Visits(int j, int t) => visits[(j, t)];

    public Sum Departures(int i, int t) => data.Customers.Total(k => x[(t, k)].Departures(Arc.Depot(i)));

    public void Encode(CheckedPlan plan, Values values)
    {
        var depotRows = data.Instance.Depots.IndexById();
        var customerRows = data.Instance.Customers.IndexById();
        foreach (var route in plan.Source.Routes)
        {
            int i = depotRows[route.Depot];
            int t = (int)(route.Period ?? 0);
            int[] stops = [.. route.Stops.Select(stop => customerRows[stop])];
            x[(t, stops.Min())].Drive(i, stops, values);
            foreach (int j in stops)
            {
                values.Set(f[(i, j)]);
                values.Set(visits[(j, t)]);
            }
        }
    }

    /// <param name="scale">About the largest quantity.</param>
    public IEnumerable<StatedRoute> Decode(Values values, double scale)
    {
        var deliveries = w2.ToLookup(lot => (lot.Customer, lot.From));
        foreach (var (vehicle, graph) in x)
        {
            double Delivered(int j) => values.Quantity(Lot.Total(deliveries[(j, vehicle.Period)]), scale);
            foreach (var route in graph.Routes(values))
            {
                int[] stops = Arc.StopsOf(route);
                yield return new(Site(route[0].From).Id, [.. stops.Select(j => Site(j).Id)])
                {
                    Period = vehicle.Period,
                    Quantities = [.. stops.Select(Delivered)],
                };
            }
        }
    }

    private Node Site(int end) => Arc.IsDepot(end) ? data.Depot(Arc.DepotRow(end)) : data.Customer(end);

    private static string NameOf(int end) => Arc.IsDepot(end) ? $"d{Arc.DepotRow(end) + 1}" : $"{end + 1}";

    /// <summary>(10).</summary>
    private void AssignOnlyToOpenDepots()
    {
        foreach (int i in y.Rows)
        {
            foreach (int j in data.Customers.Where(j => y.MayServe(i, data.Customer(j))))
            {
                f[(i, j)] = model.Binary($"f_{i + 1}_{j + 1}");
                model.AtMost("c10", f[(i, j)], y[i]);
            }
        }
    }

    private void AddVehicle(int t, int k)
    {
        int[] depots = [.. y.Rows.Where(i => MayServe(i, k))];
        int[] customers = [.. data.Customers.Skip(k)];
        var graph = new Graph<Arc>(model, AddArcs(t, k, [.. depots.Select(Arc.Depot), .. customers]));
        x[(t, k)] = graph;
        var vehicle = new Vehicle(t, k, depots, graph);

        // (13), and (20) as a flow. Among two customers, the only subtour is a pair.
        graph.Balance();
        graph.ForbidPairs();
        if (customers.Length > 2)
            graph.Connect();
        LeaveOneDepot(vehicle);
        List<Lot> cargo = [];
        foreach (int j in customers)
            cargo.AddRange(AddStop(vehicle, j));
        KeepVehicleCapacity(vehicle, cargo);
        w2.AddRange(cargo);
    }

    private List<Arc> AddArcs(int t, int k, int[] ends)
    {
        List<Arc> arcs = [];
        foreach (int from in ends)
        {
            foreach (int to in ends)
            {
                bool joinsDepots = Arc.IsDepot(from) && Arc.IsDepot(to);
                if (from == to || joinsDepots || legs.Between(Site(from), Site(to)) is not { } leg)
                    continue;
                double cost = data.Instance.Vehicle.CostPerDistance * leg.Length;
                arcs.Add(new(from, to, model.Binary($"x_{NameOf(from)}_{NameOf(to)}_{k + 1}_{t}", cost)));
            }
        }
        return arcs;
    }

    /// <summary>Returns what the vehicle may bring to the customer.</summary>
    private List<Lot> AddStop(Vehicle vehicle, int j)
    {
        VisitOnlyIfRunning(vehicle, j);
        List<Lot> brought = [];
        foreach (int i in vehicle.Depots)
        {
            VisitOnlyAssigned(vehicle, i, j);
            if (!MayServe(i, j))
                continue;
            Lot[] lots = [.. data.UsePeriods(vehicle.Period).Select(l => AddLot(vehicle, i, j, l))];
            LoadOnlyAtOwnDepot(vehicle, i, j, lots);
            brought.AddRange(lots);
        }
        DeliverOnlyOnVisit(vehicle, j, brought);
        DeliverAtLeastMinimum(vehicle, j, brought);
        return brought;
    }

    private Lot AddLot(Vehicle vehicle, int i, int j, int l)
    {
        int t = vehicle.Period;
        double cost = data.KeepingCost(data.Customer(j).Store, t, l);
        return new(i, j, t, l, model.Real($"w2_{i + 1}_{j + 1}_{t}_{l}_{vehicle.Number + 1}", cost: cost));
    }

    /// <summary>(11).</summary>
    private void LoadOnlyAtOwnDepot(Vehicle vehicle, int i, int j, Lot[] lots) =>
        model.AtMost("c11", Lot.Total(lots), data.MostBrought(j) * vehicle.Leaves(i));

    /// <summary>(12).</summary>
    private void DeliverOnlyOnVisit(Vehicle vehicle, int j, List<Lot> brought) =>
        model.AtMost("c12", Lot.Total(brought), data.MostBrought(j) * vehicle.Visits(j));

    /// <summary>(14).</summary>
    private void VisitAtMostOnce(int t)
    {
        foreach (int j in data.Customers)
        {
            visits[(j, t)] = model.Binary($"visit_{j + 1}_{t}");
            var arrivals = data.Customers.Take(j + 1).Total(k => x[(t, k)].Arrivals(j));
            model.Equal("c14", arrivals, Visits(j, t));
        }
    }

    /// <summary>(16).</summary>
    private void LeaveOneDepot(Vehicle vehicle) =>
        model.Equal("c16", vehicle.Depots.Total(vehicle.Leaves), vehicle.Runs);

    /// <summary>(16), for each customer.</summary>
    private void VisitOnlyIfRunning(Vehicle vehicle, int j) => model.AtMost("c16", vehicle.Visits(j), vehicle.Runs);

    /// <summary>(18).</summary>
    private void KeepVehicleCapacity(Vehicle vehicle, List<Lot> cargo) =>
        model.AtMost("c18", Lot.Total(cargo), data.MostCarried * vehicle.Runs);

    /// <summary>(19).</summary>
    private void VisitOnlyAssigned(Vehicle vehicle, int i, int j) =>
        model.AtMost("c19", vehicle.Leaves(i) + vehicle.Visits(j) - vehicle.Runs, Serves(i, j));

    /// <summary>
    /// (20) as printed, but over all vehicles: one enters each set of customers that has a visit. The flow has a weaker
    /// bound.
    /// </summary>
    private void EnterEverySubset(int t)
    {
        Arc[] arcs = [.. data.Customers.SelectMany(k => x[(t, k)].Arcs)];
        for (ulong bits = 1; bits < 1UL << data.CustomerCount; bits++)
        {
            int[] members = new CustomerSet(bits).Members();
            if (members.Length == 1)
                continue;
            var entries = Arc.Used(arcs.Where(arc => members.Contains(arc.To) && !members.Contains(arc.From)));
            foreach (int j in members)
                model.AtLeast("c20", entries, Visits(j, t));
        }
    }

    /// <summary>(29).</summary>
    private void DeliverAtLeastMinimum(Vehicle vehicle, int j, List<Lot> brought)
    {
        if (data.Instance.MinDelivery > 0)
            model.AtLeast("c29", Lot.Total(brought), data.Instance.MinDelivery * vehicle.Visits(j));
    }

    /// <param name="Depots">Those that may serve its first customer.</param>
    private sealed record Vehicle(int Period, int Number, int[] Depots, Graph<Arc> Graph)
    {
        public Sum Runs => Visits(Number);

        public Sum Visits(int j) => Graph.Arrivals(j);

        public Sum Leaves(int i) => Graph.Departures(Arc.Depot(i));
    }
}
