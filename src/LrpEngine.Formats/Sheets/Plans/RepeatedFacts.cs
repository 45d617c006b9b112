using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Finds the cells of a plan that repeat a fact for people, and no longer agree with it.</summary>
/// <remarks>They are no errors, because a valid edit of the fact alone leaves the same conflict.</remarks>
internal sealed class RepeatedFacts
{
    private readonly List<Conflict> conflicts = [];

    /// <summary>A stop repeats its route's depot, day, period and vehicle.</summary>
    public void CompareStops(PlanSheetRow route, List<PlanSheetRow> stops, bool hasDays)
    {
        string depot = route.Text("depot");
        double? period = route.Number("period");
        string vehicle = route.Text("vehicle");
        Compare("depot", depot, agrees: copy => copy == depot);
        string periodText = new Cell(Number: period).AsText;
        Compare("period", periodText, agrees: copy => copy == periodText || TypedNumber.Parse(copy)?.Value == period);
        Compare("vehicle", vehicle, agrees: copy => copy == vehicle);
        if (hasDays)
            Compare("day", route.Text("day"), agrees: copy => copy == route.Text("day"));

        void Compare(string field, string fact, Predicate<string> agrees)
        {
            if (fact.Length == 0)
                return;
            foreach (var stop in stops.Where(stop => !agrees(stop.Text(field))))
            {
                Add(
                    stop,
                    field,
                    fact: $"route {Quote.Text(route.Text("route"))} has {Quote.Text(fact)} in routes",
                    remedy: $"change the route's {field} there, or give the stop another route"
                );
            }
        }
    }

    /// <summary>A row of cargo repeats the site of its stop.</summary>
    public void CompareCargo(IEnumerable<PlanSheetRow> cargo, string site)
    {
        foreach (var row in cargo.Where(row => row.Text("site") != site))
        {
            Add(
                row,
                "site",
                fact: $"its route and stop lead to {Quote.Text(site)}",
                remedy: "give this row the route and the stop number of the site that is meant"
            );
        }
    }

    /// <summary>A customer repeats the depot of the routes that visit it.</summary>
    public void CompareCustomers(Table customers, Table routes, ILookup<string, PlanSheetRow> stopsByRoute)
    {
        if (customers.Rows == 0)
            return;
        var depotsByCustomer = Visits(routes, stopsByRoute).ToLookup(visit => visit.Customer, visit => visit.Depot);
        foreach (var customer in PlanSheetRow.AllOf(customers))
        {
            var serving = depotsByCustomer[customer.Text("id")];
            if (!serving.Any() || serving.Contains(customer.Text("depot")))
                continue;
            Add(
                customer,
                "depot",
                fact: $"its routes start at {Quote.Text(serving.First())}",
                remedy: "give its stops routes of the other depot"
            );
        }
    }

    /// <summary>The list of skipped customers repeats who is on no route of a day.</summary>
    public void CompareSkipped(Table skipped, Table routes, ILookup<string, PlanSheetRow> stopsByRoute, bool hasDays)
    {
        var stops =
            from route in PlanSheetRow.AllOf(routes)
            from stop in stopsByRoute[route.Text("route")]
            select (Order: (stop.Text("id"), hasDays ? route.Day : null), Route: route.Text("route"));
        var visits = stops.ToLookup(stop => stop.Order, stop => stop.Route);
        foreach (var row in PlanSheetRow.AllOf(skipped))
        {
            if (visits[(row.Text("customer"), hasDays ? row.Day : null)].FirstOrDefault() is { } route)
                Add(row, "customer", fact: $"route {Quote.Text(route)} stops there", remedy: "delete its row in stops");
        }
    }

    /// <summary>Once for each column, at its first row that disagrees.</summary>
    public void Warn(Diagnostics diagnostics)
    {
        foreach (var column in conflicts.GroupBy(conflict => (conflict.Row.Table, conflict.Field)))
        {
            var (row, field, message) = column.MinBy(conflict => conflict.Row.Index);
            string others = column.Count() > 1 ? $" ({column.Count():N0} rows of this column disagree)" : "";
            diagnostics.Warn(row.Table.PlaceOf(row.Index, field), message + others);
        }
    }

    private static IEnumerable<Visit> Visits(Table routes, ILookup<string, PlanSheetRow> stopsByRoute)
    {
        foreach (var route in PlanSheetRow.AllOf(routes))
        {
            foreach (var stop in stopsByRoute[route.Text("route")])
                yield return new(stop.Text("id"), route.Text("depot"));
        }
    }

    /// <summary>A blank cell claims nothing.</summary>
    private void Add(PlanSheetRow row, string field, string fact, string remedy)
    {
        string copy = row.Text(field);
        if (copy.Length == 0)
            return;
        string message = $"{Quote.Text(copy)} is not used: {fact}, and that counts; to change it, {remedy}";
        conflicts.Add(new(row, field, message));
    }

    private readonly record struct Conflict(PlanSheetRow Row, string Field, string Message);

    private readonly record struct Visit(string Customer, string Depot);
}
