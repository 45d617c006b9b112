using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>Adds sites, or other rows with an id, to a table.</summary>
internal readonly struct SiteRows(Table table)
{
    private readonly int idField = table.Schema.IndexOf("id");
    private readonly int xField = table.Schema.IndexOf("x");
    private readonly int yField = table.Schema.IndexOf("y");

    /// <summary>Returns the new row.</summary>
    public int Add(string id, double x, double y, int line)
    {
        int row = Add(id, line);
        table.Set(row, xField, x);
        table.Set(row, yField, y);
        return row;
    }

    /// <summary>Returns the new row, which has no position yet.</summary>
    public int Add(string id, int line)
    {
        int row = table.AddRow(line);
        table.Set(row, idField, id);
        return row;
    }

    public void SetExtra(int row, string json) => table.SetExtra(row, json);

    public void Set(int row, string field, double value, int line = 0) =>
        table.Set(row, table.Schema.IndexOf(field), value, line);

    public void Set(int row, string field, string value) => table.Set(row, table.Schema.IndexOf(field), value);
}
