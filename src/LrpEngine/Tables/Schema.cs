namespace LrpEngine.Tables;

/// <summary>The columns of a table.</summary>
internal sealed record TableSchema(string Name, Field[] Fields)
{
    public bool IsRequired { get; init; } = true;

    /// <summary>The table or setting beside which a required table is not needed.</summary>
    public string? UnlessGiven { get; init; }

    /// <summary>The error for a required table that a file lacks.</summary>
    public string Absence => "the table is missing" + (UnlessGiven is null ? "" : $", and so is {UnlessGiven}");

    /// <summary>The fields that name a row.</summary>
    public string[] Keys { get; init; } = ["id"];

    /// <summary>
    /// Whether rows with the same keys are lines that add up. A plan then has no place for a row's own data.
    /// </summary>
    public bool IsSummed { get; init; }

    /// <summary>Whether its rows' own data is left unread, as nothing would use it.</summary>
    public bool SkipsOwnData { get; init; }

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

    /// <summary>The tables and settings beside which a part that is otherwise required is not.</summary>
    public IEnumerable<string> Substitutes() =>
        Tables
            .SelectMany(table => table.Fields.Select(field => field.UnlessGiven).Append(table.UnlessGiven))
            .OfType<string>();

    /// <summary>
    /// The schema of a file that need not give some parts, because they will be set afterwards or have a substitute.
    /// </summary>
    /// <param name="supplied">Settings, tables, and columns as in <c>customers.demand</c>.</param>
    public ModelSchema Waiving(IReadOnlyCollection<string> supplied)
    {
        var settings = Waive(Settings, prefix: "", supplied);
        var tables = Array.ConvertAll(Tables, table => Waive(table, prefix: $"{table.Name}.", supplied));
        return new(Name, settings, tables);
    }

    private static TableSchema Waive(TableSchema table, string prefix, IReadOnlyCollection<string> supplied)
    {
        return table with
        {
            IsRequired = table.IsRequired && !IsSupplied(table.UnlessGiven),
            Fields = Array.ConvertAll(table.Fields, Waived),
        };

        Field Waived(Field field) =>
            supplied.Contains(prefix + field.Name) || IsSupplied(field.UnlessGiven)
                ? field with
                {
                    IsRequired = false,
                }
                : field;

        bool IsSupplied(string? part) => part is not null && supplied.Contains(part);
    }
}
