using LrpEngine.Modelling;
using LrpEngine.Search;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Reads what the rules need of a plan from its sheets, which a planner may have edited.</summary>
internal sealed class SheetPlan
{
    private static readonly Field Route = Field.Id("route").Required();
    private static readonly Field Quantity = Any("quantity").Required();

    private static readonly ModelSchema Schema = new(
        "plan",
        new("", [Field.Text("model"), Field.Whole("formatVersion"), Any("cost")]),
        [
            new(
                "routes",
                [
                    Route,
                    Field.Id("depot").Required(),
                    Field.Id("vehicle"),
                    Any("period"),
                    Any("interval"),
                    Any("orderQuantity"),
                    Any("reorderPoint"),
                ]
            ),
            new(
                "stops",
                [
                    Route,
                    Any("stop"),
                    Field.Id("id").Required(),
                    Any("quantity"),
                    Field.Text("depot"),
                    Field.Text("period"),
                    Field.Text("vehicle"),
                ]
            ),
            new("depots", [Field.Id("id").Required()]) { IsRequired = false },
            new("routeProducts", [Route, Field.Id("product").Required(), Any("orderUpTo").Required()])
            {
                IsRequired = false,
            },
            new("cargo", [Route, Any("stop").Required(), Field.Id("product").Required(), Quantity, Field.Text("site")])
            {
                IsRequired = false,
            },
            new("customers", [Field.Text("id"), Field.Text("depot")]) { IsRequired = false },
            new(
                "shipments",
                [Field.Id("plant").Required(), Field.Id("depot").Required(), Field.Id("product").Required(), Quantity]
            )
            {
                IsRequired = false,
            },
            new("receipts", [Field.Id("depot").Required(), Any("period").Required(), Quantity]) { IsRequired = false },
            new(
                "alternatives",
                [
                    Field.Id("alternative").Required(),
                    Field.Id("site"),
                    Any("cost").Required(),
                    Any("extraCost").Required(),
                ]
            )
            {
                IsRequired = false,
            },
            new("progress", [Any("seconds"), Any("steps").Required(), Any("cost").Required()]) { IsRequired = false },
        ]
    );

    private readonly ProblemTables tables;

    // Cells that repeat a fact for people, and no longer agree with it.
    private readonly List<(Row Row, string Field, string Message)> conflicts = [];

    private SheetPlan(ProblemTables tables) => this.tables = tables;

    /// <summary>The names of the tables that decide what a plan is.</summary>
    public static IEnumerable<string> Tables => Schema.Tables.Select(table => table.Name).Except(["customers"]);

    /// <param name="note">Told of what is passed over, such as an edit that has no effect.</param>
    /// <exception cref="InvalidInputException">The sheets are not a plan.</exception>
    public static StatedPlan Read(Book book, string name, Action<Diagnostic> note)
    {
        var diagnostics = new Diagnostics(name);
        var tables = new ProblemTables(Schema, diagnostics);
        var values = new CellValues(diagnostics);
        foreach (var sheet in book.Take("summary"))
            new SettingsSheet(sheet).Fill(tables.Settings, values, diagnostics, isStrict: false);
        foreach (var table in tables.All)
        {
            // Only a plan with periods has such a table; beside any other, it is the user's own.
            if (table == tables["customers"] && !HasPeriods(tables["routes"]))
                continue;
            var sheets = book.Take(table.Schema.Name);
            var reader = new TableReader(table, values, diagnostics, keepsOwn: false);
            if (sheets.Count == 0 && table.Schema.IsRequired)
                throw diagnostics.Fatal(default, $"is not a plan: it has no table of {table.Schema.Name}");
            foreach (var sheet in sheets)
                diagnostics.Gather(() => reader.Read(sheet));
        }
        values.Settle();
        if (tables.Number("formatVersion") > SharedSchema.FormatVersion)
            tables.Settings.Error(0, "formatVersion", "is newer than this release", DiagnosticCode.BadValue);
        diagnostics.ThrowIfAny();
        var sheetPlan = new SheetPlan(tables);
        var plan = sheetPlan.Bind();
        diagnostics.ThrowIfAny();
        sheetPlan.WarnOfConflicts();
        foreach (var each in diagnostics.Notes)
            note(each);
        return plan;
    }

    private static bool HasPeriods(Table routes) =>
        Enumerable.Range(0, routes.Rows).Any(row => routes.Numbers("period")[row] is not null);

    private static Field Any(string name) =>
        Field.Number(name) with
        {
            Least = -double.MaxValue,
            Most = double.MaxValue,
        };

    private IEnumerable<Row> RowsOf(string table) =>
        Enumerable.Range(0, tables[table].Rows).Select(row => new Row(tables[table], row));

    private StatedPlan Bind()
    {
        HashSet<string> routes = [];
        foreach (var route in RowsOf("routes").Where(route => !routes.Add(route.Text("route"))))
            route.Error("route", "is a duplicate", DiagnosticCode.Duplicate);
        ILookup<string, Row> ByRoute(string table)
        {
            foreach (var row in RowsOf(table).Where(row => !routes.Contains(row.Text("route"))))
                row.Error("route", $"{Quote.Text(row.Text("route"))} is not in routes", DiagnosticCode.UnknownId);
            return RowsOf(table).ToLookup(row => row.Text("route"));
        }
        var stops = ByRoute("stops");
        var levels = ByRoute("routeProducts");
        var cargo = ByRoute("cargo");
        CompareCustomers(stops);
        return new([
            .. RowsOf("routes")
                .Select(route =>
                    route.Text("route") is var key ? Bind(route, [.. stops[key]], levels[key], cargo[key]) : null!
                ),
        ])
        {
            Model = tables.Text("model"),
            Cost = tables.Number("cost"),
            OpenDepots = [.. RowsOf("depots").Select(depot => depot.Text("id"))],
            Shipments =
            [
                .. RowsOf("shipments")
                    .Select(row => new Shipment
                    {
                        Plant = row.Text("plant"),
                        Depot = row.Text("depot"),
                        Product = row.Text("product"),
                        Quantity = row["quantity"] ?? 0,
                    }),
            ],
            Receipts =
            [
                .. RowsOf("receipts")
                    .Select(row => new StatedReceipt(row.Text("depot"), row["period"] ?? 0, row["quantity"] ?? 0)),
            ],
            Alternatives =
            [
                .. RowsOf("alternatives")
                    .GroupBy(
                        row => row.Text("alternative"),
                        (_, rows) =>
                            new Alternative(
                                [.. rows.Select(row => row.Text("site")).Where(site => site.Length > 0)],
                                rows.First()["cost"] ?? 0,
                                rows.First()["extraCost"] ?? 0
                            )
                    ),
            ],
            Progress =
            [
                .. RowsOf("progress")
                    .Select(row => new Improvement(
                        row["seconds"] ?? double.NaN,
                        (long)(row["steps"] ?? 0),
                        row["cost"] ?? 0
                    )),
            ],
        };
    }

    /// <summary>
    /// Stops go in the order of their numbers, which need not be whole; without numbers, in that of their rows.
    /// </summary>
    private StatedRoute Bind(Row route, List<Row> stops, IEnumerable<Row> levels, IEnumerable<Row> cargo)
    {
        if (stops.Exists(stop => stop["stop"] is not null))
        {
            foreach (var stop in stops.Where(stop => stop["stop"] is null))
                stop.Error("stop", "is missing, although the route's other stops are numbered", DiagnosticCode.Missing);
            stops = [.. stops.OrderBy(stop => stop["stop"])];
        }
        double[] numbers = [.. stops.Select((stop, i) => stop["stop"] ?? i + 1)];
        var moved = cargo.ToLookup(row => row["stop"] ?? 0);
        foreach (var rows in moved.Where(rows => rows.Key != 0 && numbers.Count(number => number == rows.Key) != 1))
            rows.First()
                .Error(
                    "stop",
                    $"{Quote.Number(rows.Key)} is not the number of one stop of its route",
                    DiagnosticCode.Missing
                );
        CompareStops(route, stops);
        CompareCargo(moved[0], route.Text("depot"));
        foreach (var (stop, number) in stops.Zip(numbers))
            CompareCargo(moved[number], stop.Text("id"));
        bool hasVehicle = route.Text("vehicle").Length > 0;
        return new(route.Text("depot"), [.. stops.Select(stop => stop.Text("id"))])
        {
            Period = route["period"],
            Interval = route["interval"],
            OrderQuantity = route["orderQuantity"],
            ReorderPoint = route["reorderPoint"],
            OrderUpTo = levels.Any() ? ByProduct(levels, "orderUpTo") : null,
            Quantities = stops.TrueForAll(stop => stop["quantity"] is not null)
                ? [.. stops.Select(stop => stop["quantity"] ?? 0)]
                : null,
            Vehicle = hasVehicle ? route.Text("vehicle") : null,
            StartCargo = hasVehicle ? ByProduct(moved[0], "quantity") : null,
            Cargo = hasVehicle ? [.. numbers.Select(number => ByProduct(moved[number], "quantity"))] : null,
        };
    }

    private void CompareStops(Row route, List<Row> stops)
    {
        foreach (string field in (string[])["depot", "period", "vehicle"])
        {
            string fact = field == "period" ? new Cell(Number: route[field]).AsText : route.Text(field);
            if (fact.Length == 0)
                continue;
            bool Agrees(string copy) =>
                copy == fact || (field == "period" && TypedNumber.Parse(copy)?.Value == route[field]);
            foreach (var stop in stops.Where(stop => !Agrees(stop.Text(field))))
            {
                Conflict(
                    stop,
                    field,
                    $"route {Quote.Text(route.Text("route"))} has {Quote.Text(fact)} in routes",
                    $"change the route's {field} there, or give the stop another route"
                );
            }
        }
    }

    private void CompareCargo(IEnumerable<Row> cargo, string site)
    {
        foreach (var row in cargo.Where(row => row.Text("site") != site))
        {
            Conflict(
                row,
                "site",
                $"its route and stop lead to {Quote.Text(site)}",
                "give this row the route and the stop number of the site that is meant"
            );
        }
    }

    private void CompareCustomers(ILookup<string, Row> stops)
    {
        if (tables["customers"].Rows == 0)
            return;
        var depots = RowsOf("routes")
            .SelectMany(route => stops[route.Text("route")], (route, stop) => (Id: stop.Text("id"), Route: route))
            .ToLookup(visit => visit.Id, visit => visit.Route.Text("depot"));
        foreach (var customer in RowsOf("customers"))
        {
            var serving = depots[customer.Text("id")];
            if (!serving.Any() || serving.Contains(customer.Text("depot")))
                continue;
            Conflict(
                customer,
                "depot",
                $"its routes start at {Quote.Text(serving.First())}",
                "give its stops routes of the other depot"
            );
        }
    }

    /// <summary>It is no error, because a valid edit of the fact alone leaves the same conflict.</summary>
    private void Conflict(Row row, string field, string fact, string remedy)
    {
        if (row.Text(field) is not { Length: > 0 } copy)
            return;
        conflicts.Add((row, field, $"{Quote.Text(copy)} is not used: {fact}, and that counts; to change it, {remedy}"));
    }

    private void WarnOfConflicts()
    {
        foreach (var column in conflicts.GroupBy(conflict => (conflict.Row.Table, conflict.Field)))
        {
            var (row, field, message) = column.MinBy(conflict => conflict.Row.Index);
            string others = column.Count() > 1 ? $" ({column.Count():N0} rows of this column disagree)" : "";
            tables.Diagnostics.Warn(row.Table.PlaceOf(row.Index, field), message + others);
        }
    }

    private static Dictionary<string, double> ByProduct(IEnumerable<Row> rows, string field)
    {
        Dictionary<string, double> values = [];
        foreach (var row in rows.Where(row => !values.TryAdd(row.Text("product"), row[field] ?? 0)))
            row.Error("product", "is given twice", DiagnosticCode.Duplicate);
        return values;
    }

    private readonly record struct Row(Table Table, int Index)
    {
        public double? this[string field] => Table.Numbers(field)[Index];

        public string Text(string field) => Table.Texts(field).At(Index);

        public void Error(string field, string message, DiagnosticCode code) =>
            Table.Error(Index, field, message, code);
    }
}
