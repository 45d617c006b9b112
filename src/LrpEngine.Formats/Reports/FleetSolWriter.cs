using LrpEngine.Formats.Benchmarks;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Reports;

/// <summary>Writes a fleet's routes as <see cref="FleetSolRoutes"/> reads them.</summary>
internal sealed class FleetSolWriter
{
    private readonly LocationRoutingInstance instance;
    private readonly VrplibNumbering numbering;
    private readonly Dictionary<string, int> depots;
    private readonly Dictionary<string, int> customers;

    public FleetSolWriter(LocationRoutingInstance instance)
    {
        this.instance = instance;
        numbering = new(instance);
        depots = numbering.NumbersOf<DepotNode>();
        customers = numbering.NumbersOf<CustomerNode>();
    }

    /// <summary>Why a <c>.sol</c> file cannot hold a problem's plans, or null if it can.</summary>
    public static string? Objection(Instance instance) =>
        VrplibNumbering.WithFleet(instance)?.Customers.FirstOrDefault(customer => customer.Terms.Split) is { } split
            ? $"a .sol file has no shares, and customer {Quote.Text(split.Id)} may be split; use another form"
            : null;

    /// <exception cref="IOException">The plan has more routes of a kind than there are vehicles to number.</exception>
    public void Write(TextWriter text, IEnumerable<StatedRoute> routes)
    {
        var byVehicle = InOrderOfVehicles([.. routes.Where(route => depots.ContainsKey(route.Depot))]);
        foreach (var (index, route) in byVehicle.Index())
            text.WriteLine($"Route #{index + 1}:{string.Concat(NodesOf(route).Select(node => $" {node - 1}"))}");
        if (!FleetSolRoutes.NeedsDepots(instance))
            return;
        var rows = instance.Depots.Index().ToDictionary(depot => depot.Item.Id, depot => depot.Index + 1);
        text.WriteLine($"Depots {string.Join(' ', byVehicle.Select(route => route is null ? 1 : rows[route.Depot]))}");
    }

    /// <summary>Up to the last vehicle that has a route, with null for one that has none.</summary>
    private List<StatedRoute?> InOrderOfVehicles(List<StatedRoute> routes)
    {
        if (instance.Vehicles.Count == 1)
            return [.. routes];
        var waiting = routes
            .GroupBy(route => route.Vehicle ?? "")
            .ToDictionary(kind => kind.Key, kind => new Queue<StatedRoute>(kind));
        List<StatedRoute?> byVehicle = [];
        foreach (var kind in numbering.Vehicles().TakeWhile(_ => waiting.Count > 0))
        {
            var queue = waiting.GetValueOrDefault(kind.Id!);
            byVehicle.Add(queue?.Dequeue());
            if (queue is { Count: 0 })
                waiting.Remove(kind.Id!);
        }
        if (waiting.Keys.FirstOrDefault() is { } id)
            throw new IOException($"a .sol file gives each route a vehicle, and there are too few of {Quote.Text(id)}");
        return byVehicle;
    }

    private IEnumerable<int> NodesOf(StatedRoute? route)
    {
        if (route is null)
            yield break;
        foreach (var (stop, id) in route.Stops.Index())
        {
            if (route.ReloadsBefore(stop))
                yield return depots[route.Depot];
            if (customers.TryGetValue(id, out int node))
                yield return node;
        }
    }
}
