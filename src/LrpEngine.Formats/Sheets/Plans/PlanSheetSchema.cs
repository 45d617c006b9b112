using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>The sheets and columns of a plan that are read back. The others are figures for people.</summary>
internal static class PlanSheetSchema
{
    /// <summary>In a plan of the first format version, the later columns and sheets are the user's own.</summary>
    public static readonly ModelSchema Schema = Create();

    /// <summary>The names of the tables that decide what a plan is.</summary>
    public static IEnumerable<string> DecidingTables =>
        Schema.Tables.Select(table => table.Name).Except(["customers", "skipped", .. NetworkTables.Keys]);

    /// <summary>The tables that are read only if the problem's plans have a field, which each is given with.</summary>
    public static IReadOnlyDictionary<string, string> NetworkTables { get; } =
        new Dictionary<string, string>
        {
            ["newDepots"] = "newDepots",
            ["trunkRoutes"] = "trunkRoutes",
            ["trunkStops"] = "trunkRoutes",
        };

    private static ModelSchema Create()
    {
        var route = RequiredId("route");
        var depot = RequiredId("depot");
        var product = RequiredId("product");
        var quantity = Unbounded("quantity").Required();
        var cost = Unbounded("cost").Required();
        var day = Field.Day("day").NewIn(FormatVersions.Network);
        TableSchema summary = new("", [Field.Text("model"), Field.Whole("formatVersion"), Unbounded("cost")]);
        TableSchema[] tables =
        [
            Required(
                "routes",
                route,
                depot,
                day,
                Field.Id("vehicle"),
                (Unbounded("start") with { Kind = FieldKind.Time }).NewIn(FormatVersions.Fleet),
                Unbounded("period"),
                Unbounded("interval"),
                Unbounded("orderQuantity"),
                Unbounded("reorderPoint")
            ),
            Required(
                "stops",
                route,
                Unbounded("stop"),
                RequiredId("id"),
                Unbounded("quantity"),
                Unbounded("trip").NewIn(FormatVersions.Fleet),
                Unbounded("share").NewIn(FormatVersions.Fleet),
                Field.Text("depot"),
                day,
                Field.Text("period"),
                Field.Text("vehicle")
            ),
            Optional("depots", RequiredId("id")),
            Optional("routeProducts", route, product, Unbounded("orderUpTo").Required()),
            Optional("cargo", route, Unbounded("stop").Required(), product, quantity, Field.Text("site")),
            Optional("customers", Field.Text("id"), Field.Text("depot")),
            Optional("skipped", RequiredId("customer"), day) with
            {
                Since = FormatVersions.Fleet,
            },
            OfNetwork(
                "newDepots",
                RequiredId("id"),
                Unbounded("x"),
                Unbounded("y"),
                Unbounded("latitude"),
                Unbounded("longitude")
            ),
            OfNetwork("trunkRoutes", route, RequiredId("plant"), day),
            OfNetwork("trunkStops", route, Unbounded("stop"), depot, quantity),
            Optional("shipments", RequiredId("plant"), depot, product, quantity),
            Optional("receipts", depot, Unbounded("period").Required(), quantity),
            Optional(
                "alternatives",
                RequiredId("alternative"),
                Field.Id("site"),
                cost,
                Unbounded("extraCost").Required()
            ),
            Optional("progress", Unbounded("seconds"), Unbounded("steps").Required(), cost),
        ];
        return new("plan", summary, tables);
    }

    private static TableSchema Required(string name, params Field[] fields) => new(name, fields);

    private static TableSchema Optional(string name, params Field[] fields) => new(name, fields) { IsRequired = false };

    private static TableSchema OfNetwork(string name, params Field[] fields) =>
        Optional(name, fields) with
        {
            Since = FormatVersions.Network,
        };

    private static Field RequiredId(string name) => Field.Id(name).Required();

    /// <summary>A number out of range is for the checker to report, as a broken rule.</summary>
    private static Field Unbounded(string name) =>
        Field.Number(name) with
        {
            Least = -double.MaxValue,
            Most = double.MaxValue,
        };
}
