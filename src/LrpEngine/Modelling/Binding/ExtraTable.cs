using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>The <c>extra</c> objects of one table, as JSON, each with the values of its row's keys.</summary>
internal sealed record ExtraTable(TableSchema Table, IReadOnlyList<(string[] Keys, string Json)> Rows)
{
    /// <summary>Its name in a plan: those of <c>depots</c> go in <c>depotExtras</c>.</summary>
    public string Name => $"{Spelling.Singular(Table.Name)}Extras";

    /// <summary>Those of the tables that have any.</summary>
    public static List<ExtraTable> Of(ProblemTables tables)
    {
        List<ExtraTable> found = [];
        foreach (var schema in tables.Schema.Tables.Where(schema => !schema.IsSummed))
        {
            if (tables[schema.Name].RowsWithExtra() is { Length: > 0 } rows)
                found.Add(Of(tables[schema.Name], rows));
        }
        return found;
    }

    private static ExtraTable Of(Table table, int[] rows) =>
        new(table.Schema, Array.ConvertAll(rows, row => (KeysOf(table, row), table.ExtraOf(row) ?? "{}")));

    private static string[] KeysOf(Table table, int row) =>
        Array.ConvertAll(table.Schema.Keys, key => KeyOf(table, row, key));

    /// <summary>A key is an id, or a whole number such as a period.</summary>
    private static string KeyOf(Table table, int row, string key) =>
        table.Texts(key)[row] ?? $"{(long?)table.Numbers(key)[row]}";
}
