using LrpEngine.Formats.Json;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>The JSON files of Schneider and Löffler 2019: the same tables under other names.</summary>
internal static class SchneiderFormat
{
    // An id, x and y.
    private static readonly Field[] Site =
    [
        Field.Id("index").Required(),
        SharedSchema.Site[1].Required(),
        SharedSchema.Site[2].Required(),
    ];

    private static readonly ModelSchema Schema = new(
        "schneider",
        new(
            "",
            [
                Field.Text("name"),
                Field.Text("type"),
                Field.Number("vehicle_capacity").Required(),
                Field.Number("vehicle_costs").Required(),
            ]
        ),
        [
            new("depots", [.. Site, Field.Number("capacity").Required(), Field.Number("costs").Required()])
            {
                MostRows = SharedSchema.MostDepots,
            },
            new("customers", [.. Site, Field.Number("demand").Required()]) { MostRows = SharedSchema.MostCustomers },
        ]
    );

    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics)
    {
        var given = JsonTables.Read(utf8, Schema, diagnostics);
        diagnostics.ThrowIfAny();
        var tables = new ProblemTables(LocationRoutingTables.Schema, diagnostics);
        tables.Set("model", tables.Schema.Name);
        if (given.Text("name") is { } name)
            tables.Set("name", name);
        tables.Set("vehicle.capacity", given.Number("vehicle_capacity") ?? 0);
        tables.Set("vehicle.fixedCost", given.Number("vehicle_costs") ?? 0);
        ProdhonFormat.UseWholeCosts(tables);
        CopySites(given["depots"], tables["depots"], ("capacity", "capacity"), ("costs", "openingCost"));
        CopySites(given["customers"], tables["customers"], ("demand", "demand"));
        return tables;
    }

    /// <param name="columns">Those beyond the id and the position, by their names in both tables.</param>
    private static void CopySites(Table from, Table to, params ReadOnlySpan<(string From, string To)> columns)
    {
        var sites = new SiteRows(to);
        var ids = from.Texts("index");
        var x = from.Numbers("x");
        var y = from.Numbers("y");
        for (int row = 0; row < from.Rows; row++)
        {
            sites.Add(ids.At(row), x[row] ?? 0, y[row] ?? 0, from.PlaceOf(row, null).Line);
            foreach (var column in columns)
                sites.Set(row, column.To, from.Numbers(column.From)[row] ?? 0);
            if (from.ExtraOf(row) is { } extra)
                to.SetExtra(row, extra);
        }
    }
}
