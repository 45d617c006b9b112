using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>Finds the rows that an option names.</summary>
internal static class NamedRows
{
    // A hint compares a slip with each of so many ids at most.
    private const int MostIdsCompared = 1000;

    /// <summary>The row with an id, or else the depots of a site; there may be none.</summary>
    public static int[] In(Table table, string name) =>
        With(table, "id", name) is { Length: > 0 } own ? own : OfSite(table, name);

    public static int[] OfSite(Table table, string site) =>
        table.Schema.Name == "depots" ? With(table, "site", site) : [];

    /// <summary>At least one.</summary>
    public static int[] Require(Table table, string name, string option)
    {
        if (In(table, name) is { Length: > 0 } rows)
            return rows;
        var ids = Enumerable.Range(0, table.Rows).Select(table.Texts("id").At);
        string hint = Spelling.Hint(name, ids.Take(MostIdsCompared));
        throw new InvalidInputException(option, $"{Quote.Text(name)} is not in {table.Schema.Name}{hint}");
    }

    private static int[] With(Table table, string field, string text)
    {
        TextColumn texts = table.TextsIfAny(field);
        return [.. Enumerable.Range(0, table.Rows).Where(row => texts[row] == text)];
    }
}
