using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>Adds sites to a table.</summary>
internal readonly struct SiteRows(Table table)
{
    private readonly int id = table.Schema.IndexOf("id");
    private readonly int x = table.Schema.IndexOf("x");
    private readonly int y = table.Schema.IndexOf("y");

    /// <summary>Returns the new row.</summary>
    public int Add(string name, double east, double north, int line)
    {
        int row = Add(name, line);
        table.Set(row, x, east);
        table.Set(row, y, north);
        return row;
    }

    /// <summary>Returns the new row, which has no position yet.</summary>
    public int Add(string name, int line)
    {
        int row = table.AddRow(line);
        table.Set(row, id, name);
        return row;
    }

    public void SetExtra(int row, string json) => table.SetExtra(row, json);

    public void Set(int row, string field, double value, int line = 0) =>
        table.Set(row, table.Schema.IndexOf(field), value, line);
}
