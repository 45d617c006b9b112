using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Exact.Formulations;

/// <summary>Location-routing, with arcs for each depot and a flow of the load on them.</summary>
internal sealed class DepotFlows : Formulation
{
    // A demand below this share of a vehicle is within the solver's tolerance, so the load alone would not join it to a
    // depot.
    private const double SlightShare = 1e-3;

    private readonly LocationRoutingInstance instance;
    private readonly OpenDepots depots;
    private readonly CheckedLegs legs;
    private readonly double totalDemand;
    private readonly Dictionary<int, Graph<Arc>> graphs = [];

    public DepotFlows(LocationRoutingInstance instance, LinearModel model)
        : base(model)
    {
        this.instance = instance;
        legs = new(instance.Distances, instance.Vehicle.Speed);
        totalDemand = instance.Customers.Sum(customer => customer.Demand);
        depots = new(instance, model);
        model.Expect(depots.Rows.Count() * Math.Pow(instance.Customers.Count, 2));
        foreach (int row in depots.Rows)
            graphs[row] = AddDepot(row);
        VisitEachCustomerOnce();
        DriveEnoughRoutes();
    }

    private IEnumerable<int> Customers => Enumerable.Range(0, instance.Customers.Count);

    /// <summary>No more than the demand, since a far larger limit would only strain the solver's arithmetic.</summary>
    private double MostCarried => Math.Min(instance.Vehicle.Capacity, totalDemand);

    public override void Encode(CheckedPlan plan, Values values)
    {
        var depotRows = instance.Depots.IndexById();
        var customerRows = instance.Customers.IndexById();
        depots.Encode(plan, values);
        foreach (var route in plan.Source.Routes)
        {
            int row = depotRows[route.Depot];
            graphs[row].Drive(row, route.Stops.Select(stop => customerRows[stop]), values);
        }
    }

    public override StatedPlan Decode(Values values)
    {
        var routes = graphs.Values.SelectMany(graph => graph.Routes(values));
        return new([.. routes.Select(DecodeRoute)]) { OpenDepots = depots.Decode(values) };
    }

    private StatedRoute DecodeRoute(List<Arc> route) =>
        new(Site(route[0].From).Id, [.. Arc.StopsOf(route).Select(stop => Site(stop).Id)]);

    private Node Site(int end) => Arc.IsDepot(end) ? instance.Depots[Arc.DepotRow(end)] : instance.Customers[end];

    private double Demand(int end) => Arc.IsDepot(end) ? 0 : instance.Customers[end].Demand;

    private Graph<Arc> AddDepot(int row)
    {
        var graph = new Graph<Arc>(Model, AddArcs(row));
        graph.Balance();
        graph.ForbidPairs();
        graph.EnterClusters();
        graph.LimitDuration(instance.Vehicle.MaxDuration);
        if (graph.Stops.Any(stop => Demand(stop) <= SlightShare * MostCarried))
            graph.Connect();

        var load = graph.AddFlow("load", LoadRange);
        foreach (int stop in graph.Stops)
        {
            UnloadDemand(graph, load, stop);
            ServeOnlyIfOpen(graph, row, stop);
        }
        KeepDepotCapacity(load, row);
        LimitRoutes(graph, row);
        return graph;
    }

    private List<Arc> AddArcs(int row)
    {
        int[] ends = [Arc.Depot(row), .. Customers.Where(i => depots.MayServe(row, instance.Customers[i]))];
        List<Arc> arcs = [];
        foreach (int from in ends)
        {
            foreach (int to in ends)
            {
                if (AddArc(row, from, to) is { } arc)
                    arcs.Add(arc);
            }
        }
        return arcs;
    }

    /// <summary>Null for a pair that no route can have.</summary>
    private Arc? AddArc(int row, int from, int to)
    {
        var vehicle = instance.Vehicle;
        if (from == to || !CheckedLegs.IsWithin(Demand(from) + Demand(to), vehicle.Capacity))
            return null;
        if (legs.Between(Site(from), Site(to)) is not { } leg)
            return null;
        double fixedCost = Arc.IsDepot(from) ? vehicle.FixedCost : 0;
        double cost = fixedCost + vehicle.CostPerDistance * leg.Length + instance.Depots[row].HandlingCost * Demand(to);
        var isUsed = Model.Binary($"x_{row + 1}_{NameOf(from)}_{NameOf(to)}", instance.RouteRepeats * cost);
        double service = Arc.IsDepot(from) ? 0 : instance.Customers[from].ServiceTime;
        return new(from, to, isUsed, service + leg.Time);
    }

    private static int NameOf(int end) => Arc.IsDepot(end) ? 0 : end + 1;

    /// <summary>A vehicle brings at least the next demand, has room for the last one, and comes home empty.</summary>
    private FlowRange LoadRange(Arc arc)
    {
        if (arc.EntersDepot)
            return FlowRange.Empty;
        return new(Demand(arc.To), Math.Max(Demand(arc.To), MostCarried - Demand(arc.From)));
    }

    private void UnloadDemand(Graph<Arc> graph, Flow<Arc> load, int stop) =>
        Model.Equal("load", load.Into(stop) - load.OutOf(stop), Demand(stop) * graph.Arrivals(stop));

    private void ServeOnlyIfOpen(Graph<Arc> graph, int row, int stop) =>
        Model.AtMost("serve", graph.Arrivals(stop), depots[row]);

    private void KeepDepotCapacity(Flow<Arc> load, int row)
    {
        double capacity = instance.Depots[row].Capacity;
        if (capacity < totalDemand)
            Model.AtMost("capacity", load.OutOf(Arc.Depot(row)), capacity * depots[row]);
    }

    private void LimitRoutes(Graph<Arc> graph, int row)
    {
        if (instance.Depots[row].MaxRoutes is { } most && most < instance.Customers.Count)
            Model.AtMost("routes", graph.Departures(Arc.Depot(row)), most * depots[row]);
    }

    private void VisitEachCustomerOnce()
    {
        foreach (int customer in Customers)
            Model.Equal("visit", graphs.Values.Total(graph => graph.Arrivals(customer)), 1);
    }

    private void DriveEnoughRoutes()
    {
        if (totalDemand == 0 || double.IsInfinity(instance.Vehicle.Capacity))
            return;
        var routes = depots.Rows.Total(row => graphs[row].Departures(Arc.Depot(row)));
        Model.AtLeast("fleet", routes, VehicleLoads.Fewest(totalDemand, instance.Vehicle.Capacity));
    }
}
