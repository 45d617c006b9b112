using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Exact.Formulations;

/// <summary>Location-routing, with arcs for each depot and a flow of the load on them.</summary>
internal sealed class DepotFlows : Formulation
{
    // A demand below this part of a vehicle is within the solver's tolerance, so the load alone would not join it to a
    // depot.
    private const double Slight = 1e-3;

    private readonly LocationRoutingInstance problem;
    private readonly OpenDepots depots;
    private readonly Dictionary<int, Graph<Arc>> graphs = [];

    public DepotFlows(LocationRoutingInstance problem, LinearModel model)
        : base(model)
    {
        this.problem = problem;
        depots = new(problem, model);
        model.Expect(depots.Rows.Count() * Math.Pow(problem.Customers.Count, 2));
        foreach (int depot in depots.Rows)
            graphs[depot] = AddDepot(depot);
        for (int customer = 0; customer < problem.Customers.Count; customer++)
            model.Equal("visit", graphs.Values.Total(graph => graph.Arrivals(customer)), 1);

        double loads = problem.Customers.Sum(customer => customer.Demand) / problem.Vehicle.Capacity;
        if (loads > 0)
            model.AtLeast(
                "fleet",
                graphs.Total(each => each.Value.Departures(Arc.Depot(each.Key))),
                Math.Ceiling(loads - 1e-6)
            );
    }

    public override void Encode(CheckedPlan plan, Values values)
    {
        var depotRows = problem.Depots.IndexById();
        var customerRows = problem.Customers.IndexById();
        depots.Encode(plan, values);
        foreach (var route in plan.Source.Routes)
            graphs[depotRows[route.Depot]]
                .Drive(depotRows[route.Depot], route.Stops.Select(stop => customerRows[stop]), values);
    }

    public override StatedPlan Decode(Values values) =>
        new([
            .. graphs.SelectMany(each =>
                each.Value.Routes(values)
                    .Select(route => new StatedRoute(
                        problem.Depots[each.Key].Id,
                        [.. route.SkipLast(1).Select(arc => problem.Customers[arc.To].Id)]
                    ))
            ),
        ])
        {
            OpenDepots = depots.Decode(values),
        };

    private Graph<Arc> AddDepot(int row)
    {
        var depot = problem.Depots[row];
        var vehicle = problem.Vehicle;
        int home = Arc.Depot(row);
        double capacity = Math.Min(vehicle.Capacity, problem.Customers.Sum(customer => customer.Demand));
        double Demand(int end) => end < 0 ? 0 : problem.Customers[end].Demand;
        var graph = new Graph<Arc>(Model, [.. Arcs(row).OfType<Arc>()]);
        graph.Balance();
        graph.ForbidPairs();
        graph.EnterClusters();
        graph.LimitDuration(vehicle.MaxDuration);
        if (graph.Stops.Any(stop => Demand(stop) <= Slight * capacity))
            graph.Connect();

        var load = graph.Flows("load", arc =>
            arc.To < 0 ? (0, 0) : (Demand(arc.To), Math.Max(Demand(arc.To), capacity - Demand(arc.From)))
        );
        foreach (int stop in graph.Stops)
        {
            Model.Equal("load", load.Into(stop) - load.OutOf(stop), Demand(stop) * graph.Arrivals(stop));
            Model.AtMost("serve", graph.Arrivals(stop), depots[row]);
        }

        if (depot.Capacity < problem.Customers.Sum(customer => customer.Demand))
            Model.AtMost("capacity", load.OutOf(home), depot.Capacity * depots[row]);
        if (depot.MaxRoutes is { } most && most < problem.Customers.Count)
            Model.AtMost("routes", graph.Departures(home), most * depots[row]);
        return graph;
    }

    /// <summary>Null for a pair that no route can have.</summary>
    private IEnumerable<Arc?> Arcs(int row)
    {
        var depot = problem.Depots[row];
        var vehicle = problem.Vehicle;
        var legs = new CheckedLegs(problem.Distances, problem.Vehicle.Speed);
        int[] ends =
        [
            Arc.Depot(row),
            .. Enumerable.Range(0, problem.Customers.Count).Where(i => depots.MayServe(row, problem.Customers[i])),
        ];
        return ends.SelectMany(
            _ => ends,
            (from, to) =>
            {
                var start = problem.Customers.ElementAtOrDefault(from);
                var end = problem.Customers.ElementAtOrDefault(to);
                if (from == to || !CheckedLegs.IsWithin((start?.Demand ?? 0) + (end?.Demand ?? 0), vehicle.Capacity))
                    return null;
                if (legs.Between((Node?)start ?? depot, (Node?)end ?? depot) is not var (length, time))
                    return null;
                double cost =
                    (from < 0 ? vehicle.FixedCost : 0)
                    + vehicle.CostPerDistance * length
                    + depot.HandlingCost * (end?.Demand ?? 0);
                var isUsed = Model.Binary(
                    $"x_{row + 1}_{Math.Max(0, from + 1)}_{Math.Max(0, to + 1)}",
                    problem.RouteRepeats * cost
                );
                return new Arc(from, to, isUsed, (start?.ServiceTime ?? 0) + time);
            }
        );
    }
}
