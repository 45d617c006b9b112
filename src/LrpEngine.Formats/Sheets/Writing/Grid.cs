namespace LrpEngine.Formats.Sheets;

/// <summary>
/// A table to write. A cell is a string, a double, a <see cref="ClockCell"/> or null, and the rows are made as they are
/// written.
/// </summary>
internal sealed record Grid(string Name, IReadOnlyList<string> Headers, IEnumerable<object?[]> Rows)
{
    /// <summary>Of rows by name, with a column for each name that any has. It goes through them twice.</summary>
    /// <param name="headers">The first columns, which it has even without rows.</param>
    public static Grid Of(string name, IEnumerable<IReadOnlyDictionary<string, object>> rows, params string[] headers)
    {
        string[] all = [.. headers.Concat(rows.SelectMany(row => row.Keys)).Distinct()];
        return new(name, all, rows.Select(row => Array.ConvertAll(all, row.GetValueOrDefault)));
    }
}
