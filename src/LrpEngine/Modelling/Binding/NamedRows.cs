using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>Finds the rows that an option names.</summary>
internal static class NamedRows
{
    // A hint compares a slip with each of so many ids at most.
    private const int MostIdsCompared = 1000;

    /// <summary>The rows of a site, or else the row with an id; there may be none.</summary>
    public static int[] In(Table table, string name)
    {
        TextColumn ids = table.Texts("id");
        TextColumn siteOf = table.Schema.Name == "depots" ? table.TextsIfAny("site") : ids;
        return [.. Enumerable.Range(0, table.Rows).Where(row => ids[row] == name || siteOf[row] == name)];
    }

    /// <summary>At least one.</summary>
    public static int[] Require(Table table, string name, string option)
    {
        if (In(table, name) is { Length: > 0 } rows)
            return rows;
        var ids = Enumerable.Range(0, table.Rows).Select(table.Texts("id").At);
        string hint = Spelling.Hint(name, ids.Take(MostIdsCompared));
        throw new InvalidInputException(option, $"{Quote.Text(name)} is not in {table.Schema.Name}{hint}");
    }
}
