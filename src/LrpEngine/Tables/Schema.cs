namespace LrpEngine.Tables;

/// <summary>The columns of a table.</summary>
internal sealed record TableSchema(string Name, Field[] Fields)
{
    public bool IsRequired { get; init; } = true;

    /// <summary>The fields that name a row.</summary>
    public string[] Keys { get; init; } = ["id"];

    public int MostRows { get; init; } = int.MaxValue;

    /// <summary>The format version that brought it.</summary>
    public int Since { get; init; } = FormatVersions.First;

    /// <summary>Without the fields that came after a format version.</summary>
    public TableSchema AsOf(int version) =>
        this with
        {
            Fields = [.. Fields.Where(field => field.Since <= version).Select(field => field.AsOf(version))],
        };

    /// <summary>The position of a field, or -1.</summary>
    public int IndexOf(string field)
    {
        for (int i = 0; i < Fields.Length; i++)
        {
            if (Fields[i].Name == field)
                return i;
        }
        return -1;
    }
}

/// <summary>
/// A model's one description of its input, from which readers and their errors work. The settings are a table of one
/// row.
/// </summary>
internal sealed record ModelSchema(string Name, TableSchema Settings, TableSchema[] Tables)
{
    /// <summary>Without the tables and fields that came after a format version.</summary>
    public ModelSchema AsOf(int version)
    {
        var known = Tables.Where(table => table.Since <= version);
        return new(Name, Settings.AsOf(version), [.. known.Select(table => table.AsOf(version))]);
    }

    /// <summary>The schema of a file that need not give some fields, because they will be set afterwards.</summary>
    /// <param name="supplied">Settings, and columns as in <c>customers.demand</c>.</param>
    public ModelSchema Waiving(IReadOnlyCollection<string> supplied)
    {
        var settings = Waive(Settings, prefix: "", supplied);
        var tables = Array.ConvertAll(Tables, table => Waive(table, prefix: $"{table.Name}.", supplied));
        return new(Name, settings, tables);
    }

    private static TableSchema Waive(TableSchema table, string prefix, IReadOnlyCollection<string> supplied)
    {
        Field Waived(Field field) => supplied.Contains(prefix + field.Name) ? field with { IsRequired = false } : field;
        return table with { Fields = Array.ConvertAll(table.Fields, Waived) };
    }
}
