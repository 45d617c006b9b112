using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>
/// Gives meaning to the routes of a <c>.sol</c> file for a problem with a fleet. Nodes count from 0, a route's number
/// is its vehicle's, and a stop at the depot is a reload.
/// </summary>
internal sealed class FleetSolRoutes(LocationRoutingInstance instance, Diagnostics diagnostics)
{
    private readonly VrplibNumbering numbering = new(instance);

    /// <summary>Whether the order of the routes does not tell their depots, so that a line must.</summary>
    public static bool NeedsDepots(LocationRoutingInstance instance) =>
        instance.DepotCount > 1 && instance.Vehicles.Any(kind => kind.Depot is null);

    /// <param name="depots">Each route's, if the file gives them.</param>
    public StatedPlan ToPlan(IReadOnlyList<SolLine> lines, string[]? depots)
    {
        var kinds = KindsOf(lines);
        List<StatedRoute> routes = [];
        foreach (var (i, line) in lines.Index())
        {
            if (kinds[i] is not { } kind)
                continue;
            var route = ToRoute(line, kind, depots?[i] ?? kind.Depot ?? instance.Depots[0].Id);
            if (route.Stops.Count > 0)
                routes.Add(route);
        }
        HashSet<string> visited = [.. routes.SelectMany(route => route.Stops)];
        var optional = instance.Customers.Where(customer => customer.MayGoUnvisited).Select(customer => customer.Id);
        return new(routes)
        {
            Skipped = [.. optional.Where(id => !visited.Contains(id)).Select(id => new StatedSkip(id))],
        };
    }

    /// <summary>Null for a route without stops.</summary>
    private VehicleTerms?[] KindsOf(IReadOnlyList<SolLine> lines)
    {
        if (instance.Vehicles is [var only])
            return [.. lines.Select(line => line.Numbers.Length == 0 ? null : only)];

        // A file may leave out the vehicles that stay at home. Only labels that rise from 1 can tell which.
        bool hasLabels = lines
            .Index()
            .All(each => each.Item.Label > (each.Index == 0 ? 0 : lines[each.Index - 1].Label));
        var kinds = new VehicleTerms?[lines.Count];
        using var vehicles = numbering.Vehicles().GetEnumerator();
        int reached = 0;
        foreach (var (i, line) in lines.Index().Where(each => each.Item.Numbers.Length > 0))
        {
            int vehicle = hasLabels ? line.Label : i + 1;
            for (; reached < vehicle; reached++)
            {
                if (!vehicles.MoveNext())
                    throw Unknown(line, $"there is no vehicle {vehicle}: the problem has {reached:N0}");
            }
            kinds[i] = vehicles.Current;
        }
        return kinds;
    }

    private StatedRoute ToRoute(SolLine line, VehicleTerms kind, string depot)
    {
        List<string> stops = [];
        List<double> trips = [];
        int trip = 1;
        foreach (var node in line.Numbers.Select(number => NodeOf(number, line)))
        {
            if (node is CustomerNode)
            {
                stops.Add(node.Id);
                trips.Add(trip);
            }
            else if (node.Id != depot)
            {
                throw Unknown(line, $"the route is of depot {Quote.Text(depot)}, but calls at {Quote.Text(node.Id)}");
            }
            else if (trips.Count > 0)
            {
                trip = (int)trips[^1] + 1;
            }
        }
        return new(depot, stops) { Vehicle = kind.Id, Trips = trips is [.., > 1] ? trips : null };
    }

    private Node NodeOf(int number, SolLine line)
    {
        var nodes = numbering.Nodes;
        return number < nodes.Count
            ? nodes[number]
            : throw Unknown(line, $"there is no node {number}: they count from 0 to {nodes.Count - 1}");
    }

    private InvalidInputException Unknown(SolLine line, string message) =>
        diagnostics.Fatal(new(Line: line.Line), message, DiagnosticCode.UnknownId);
}
