using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>Finds the rows that an option names.</summary>
internal static class NamedRows
{
    // A hint compares a slip with each of so many ids at most.
    private const int MostIdsCompared = 1000;

    /// <summary>
    /// The row with an id, or else the depots of a site; there may be none. In a table with two keys, the name is the
    /// first, or else both with a point between them, or else the second.
    /// </summary>
    public static int[] In(Table table, string name)
    {
        string[] keys = table.Schema.Keys;
        if (Where(table, KeysOf(table, keys[0]), name) is { Length: > 0 } own)
            return own;
        if (keys is not [_, var second])
            return OfSite(table, name);
        return Where(table, row => NameOf(table, row), name) is { Length: > 0 } pair
            ? pair
            : Where(table, KeysOf(table, second), name);
    }

    public static int[] OfSite(Table table, string site)
    {
        TextColumn sites = table.TextsIfAny("site");
        return table.Schema.Name == "depots" ? Where(table, row => sites[row], site) : [];
    }

    /// <summary>At least one.</summary>
    public static int[] Require(Table table, string name, string option)
    {
        if (In(table, name) is { Length: > 0 } rows)
            return rows;
        var ids = Enumerable.Range(0, table.Rows).Select(KeysOf(table, table.Schema.Keys[0]));
        string hint = Spelling.Hint(name, ids.Distinct().Take(MostIdsCompared));
        throw new InvalidInputException(option, $"{Quote.Text(name)} is not in {table.Schema.Name}{hint}");
    }

    /// <summary>Its keys, with a point between them.</summary>
    public static string NameOf(Table table, int row) =>
        string.Join('.', table.Schema.Keys.Select(key => KeysOf(table, key)(row)));

    /// <summary>A key is an id, or a whole number such as a period.</summary>
    private static Func<int, string> KeysOf(Table table, string key)
    {
        TextColumn texts = table.Texts(key);
        NumberColumn numbers = table.Numbers(key);
        return row => texts[row] ?? $"{(long?)numbers[row]}";
    }

    private static int[] Where(Table table, Func<int, string?> textOf, string text) =>
        [.. Enumerable.Range(0, table.Rows).Where(row => textOf(row) == text)];
}
