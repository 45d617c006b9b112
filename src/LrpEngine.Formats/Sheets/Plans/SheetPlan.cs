using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Search;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Reads what the rules need of a plan from its sheets, which a planner may have edited.</summary>
internal sealed class SheetPlan
{
    // The stop number of the cargo that a vehicle takes on at its depot.
    private const double AtDepot = 0;

    private readonly ProblemTables tables;
    private readonly Instance instance;
    private readonly bool hasFleet;
    private readonly bool hasDays;
    private readonly RepeatedFacts repeated = new();

    private SheetPlan(ProblemTables tables, Instance instance)
    {
        this.tables = tables;
        this.instance = instance;
        hasFleet = instance is LocationRoutingInstance { HasFleetRules: true };
        hasDays = instance is LocationRoutingInstance { Calendar: not null };
    }

    /// <param name="note">Told of what is passed over, such as an edit that has no effect.</param>
    /// <exception cref="InvalidInputException">The sheets are not a plan.</exception>
    public static StatedPlan Read(
        Book book,
        SettingsSheet[] summaries,
        string name,
        Instance instance,
        Action<Diagnostic> note
    )
    {
        var diagnostics = new Diagnostics(name);
        var reader = new SheetPlan(ReadTables(book, summaries, instance, diagnostics), instance);
        diagnostics.ThrowIfAny();
        var plan = reader.ToPlan();
        diagnostics.ThrowIfAny();
        reader.repeated.Warn(diagnostics);
        foreach (var each in diagnostics.Notes)
            note(each);
        var starts = new SheetStarts(instance, plan);
        return plan with { Routes = [.. plan.Routes.Select(starts.Restored)] };
    }

    private static ProblemTables ReadTables(
        Book book,
        SettingsSheet[] summaries,
        Instance instance,
        Diagnostics diagnostics
    )
    {
        var fields = instance.PlanFields;
        int version =
            instance is LocationRoutingInstance && fields.Count > 0 ? FormatVersions.Fleet : FormatVersions.First;
        var tables = new ProblemTables(PlanSheetSchema.Schema.AsOf(version), diagnostics);
        var values = new CellValues(diagnostics);
        foreach (var summary in summaries)
            summary.Fill(tables.Settings, values, diagnostics, isStrict: false);
        foreach (var table in tables.All)
        {
            // Only a plan with periods has such a table; beside any other, it is the user's own.
            if (table == tables["customers"] && !HasPeriods(tables["routes"]))
                continue;
            if (
                PlanSheetSchema.NetworkTables.TryGetValue(table.Schema.Name, out string? field)
                && !fields.Contains(field)
            )
                continue;
            var sheets = book.Take(table.Schema.Name);
            if (sheets.Count == 0 && table.Schema.IsRequired)
                throw diagnostics.Fatal(default, $"is not a plan: it has no table of {table.Schema.Name}");
            var reader = new TableReader(table, values, diagnostics, isProblem: false);
            foreach (var sheet in sheets)
                diagnostics.Gather(() => reader.Read(sheet));
        }
        values.Settle();
        if (instance.HasClockTimes)
            values.SettleTimes();
        if (tables.Number("formatVersion") > FormatVersions.Newest)
            tables.Settings.Error(0, "formatVersion", "is newer than this release", DiagnosticCode.BadValue);
        return tables;
    }

    private static bool HasPeriods(Table routes) =>
        PlanSheetRow.AllOf(routes).Any(route => route.Number("period") is not null);

    private static Shipment ToShipment(PlanSheetRow row) =>
        new()
        {
            Plant = row.Text("plant"),
            Depot = row.Text("depot"),
            Product = row.Text("product"),
            Quantity = row.Number("quantity") ?? 0,
        };

    private static StatedReceipt ToReceipt(PlanSheetRow row) =>
        new(row.Text("depot"), row.Number("period") ?? 0, row.Number("quantity") ?? 0);

    /// <summary>An alternative has a row for each of its sites, and each repeats the costs.</summary>
    private static Alternative ToAlternative(IEnumerable<PlanSheetRow> rows)
    {
        var sites = rows.Select(row => row.Text("site")).Where(site => site.Length > 0);
        var first = rows.First();
        return new([.. sites], first.Number("cost") ?? 0, first.Number("extraCost") ?? 0);
    }

    private static Improvement ToImprovement(PlanSheetRow row) =>
        new(row.Number("seconds") ?? double.NaN, (long)(row.Number("steps") ?? 0), row.Number("cost") ?? 0);

    /// <summary>
    /// A stop without a trip is on that of the stop before it, or else of the first that has one. Null for one trip.
    /// </summary>
    private static List<double>? TripsOf(List<PlanSheetRow> stops)
    {
        double[] given = [.. stops.Select(stop => stop.Number("trip")).OfType<double>()];
        if (given.Distinct().Count() <= 1)
            return null;
        List<double> trips = [];
        foreach (var stop in stops)
            trips.Add(stop.Number("trip") ?? trips.LastOrDefault(given[0]));
        return trips;
    }

    /// <summary>A stop without a share has the whole. Null if all do.</summary>
    private static List<double>? SharesOf(List<PlanSheetRow> stops) =>
        stops.Exists(stop => stop.Number("share") is not (null or 1))
            ? stops.ConvertAll(stop => stop.Number("share") ?? 1)
            : null;

    /// <summary>Reports the cargo whose number is that of no stop, or of several.</summary>
    private static ILookup<double, PlanSheetRow> ByStop(IEnumerable<PlanSheetRow> cargo, double[] stopNumbers)
    {
        var byStop = cargo.ToLookup(row => row.Number("stop") ?? AtDepot);
        foreach (var rows in byStop)
        {
            if (rows.Key == AtDepot || stopNumbers.Count(number => number == rows.Key) == 1)
                continue;
            string message = $"{Quote.Number(rows.Key)} is not the number of one stop of its route";
            rows.First().Error("stop", message, DiagnosticCode.Missing);
        }
        return byStop;
    }

    private static Dictionary<string, double> ByProduct(IEnumerable<PlanSheetRow> rows, string field)
    {
        Dictionary<string, double> values = [];
        foreach (var row in rows)
        {
            if (!values.TryAdd(row.Text("product"), row.Number(field) ?? 0))
                row.Error("product", "is given twice", DiagnosticCode.Duplicate);
        }
        return values;
    }

    private bool IsOnGlobe => instance.Distances.Coordinates == Coordinates.Sphere;

    private bool Has(string field) => instance.PlanFields.Contains(field);

    private IEnumerable<PlanSheetRow> RowsOf(string table) => PlanSheetRow.AllOf(tables[table]);

    private StatedPlan ToPlan() =>
        new([.. ToRoutes()])
        {
            Model = tables.Text("model"),
            Cost = tables.Number("cost"),
            OpenDepots = [.. RowsOf("depots").Select(depot => depot.Text("id"))],
            NewDepots = Has("newDepots") ? SheetNetwork.NewDepots(tables, IsOnGlobe) : [],
            TrunkRoutes = Has("trunkRoutes") ? SheetNetwork.TrunkRoutes(tables) : [],
            Shipments = [.. RowsOf("shipments").Select(ToShipment)],
            Receipts = [.. RowsOf("receipts").Select(ToReceipt)],
            Alternatives = [.. RowsOf("alternatives").GroupBy(row => row.Text("alternative")).Select(ToAlternative)],
            Progress = [.. RowsOf("progress").Select(ToImprovement)],
        };

    private List<StatedRoute> ToRoutes()
    {
        var listed = new SheetRoutes(tables["routes"]);
        var stops = listed.Sort(tables["stops"]);
        var levels = listed.Sort(tables["routeProducts"]);
        var cargo = listed.Sort(tables["cargo"]);
        repeated.CompareCustomers(tables["customers"], tables["routes"], stops);
        if (hasFleet)
            repeated.CompareSkipped(tables["skipped"], tables["routes"], stops, hasDays);
        List<StatedRoute> routes = [];
        foreach (var route in listed.Rows)
        {
            string id = route.Text("route");
            routes.Add(ToRoute(route, SheetRoutes.InOrder(stops[id]), levels[id], cargo[id]));
        }
        return routes;
    }

    private StatedRoute ToRoute(
        PlanSheetRow route,
        List<PlanSheetRow> stops,
        IEnumerable<PlanSheetRow> levels,
        IEnumerable<PlanSheetRow> cargo
    )
    {
        double[] stopNumbers = [.. stops.Select((stop, i) => stop.Number("stop") ?? i + 1)];
        var cargoAt = ByStop(cargo, stopNumbers);
        repeated.CompareStops(route, stops, hasDays);
        repeated.CompareCargo(cargoAt[AtDepot], route.Text("depot"));
        foreach (var (stop, number) in stops.Zip(stopNumbers))
            repeated.CompareCargo(cargoAt[number], stop.Text("id"));

        bool hasQuantities = stops.TrueForAll(stop => stop.Number("quantity") is not null);
        bool hasVehicle = route.Text("vehicle").Length > 0;
        bool hasCargo = hasVehicle && !hasFleet;
        return new(route.Text("depot"), [.. stops.Select(stop => stop.Text("id"))])
        {
            Day = hasDays ? route.Day : null,
            Period = route.Number("period"),
            Interval = route.Number("interval"),
            OrderQuantity = route.Number("orderQuantity"),
            ReorderPoint = route.Number("reorderPoint"),
            OrderUpTo = levels.Any() ? ByProduct(levels, "orderUpTo") : null,
            Quantities = hasQuantities ? [.. stops.Select(stop => stop.Number("quantity") ?? 0)] : null,
            Vehicle = hasVehicle ? route.Text("vehicle") : null,
            Start = route.Number("start"),
            Trips = TripsOf(stops),
            Shares = SharesOf(stops),
            StartCargo = hasCargo ? ByProduct(cargoAt[AtDepot], "quantity") : null,
            Cargo = hasCargo ? [.. stopNumbers.Select(number => ByProduct(cargoAt[number], "quantity"))] : null,
        };
    }
}
