namespace LrpEngine.Tables;

/// <summary>A problem as settings and flat tables: what every reader produces, and every model is built from.</summary>
internal sealed class ProblemTables
{
    private readonly Table[] tables;

    public ProblemTables(ModelSchema schema, Diagnostics diagnostics)
    {
        Schema = schema;
        Diagnostics = diagnostics;
        Settings = new(schema.Settings, diagnostics);
        Settings.AddRow(0);
        tables = Array.ConvertAll(schema.Tables, table => new Table(table, diagnostics));
    }

    /// <summary>Empty tables for a generator to fill.</summary>
    public static ProblemTables Named(ModelSchema schema, string name)
    {
        var named = new ProblemTables(schema, new(name));
        named.Set("model", schema.Name);
        named.Set("name", name);
        return named;
    }

    public ModelSchema Schema { get; }

    public Diagnostics Diagnostics { get; }

    public Table Settings { get; }

    /// <summary>The changes that have been made since the tables were read.</summary>
    public Scenario Scenario { get; set; } = Scenario.None;

    /// <summary>All but the settings.</summary>
    public IReadOnlyList<Table> All => tables;

    /// <summary>Whether a time was given as a clock time, so that all times count in hours.</summary>
    public bool HasClockTimes => Settings.HasClockTimes || Array.Exists(tables, table => table.HasClockTimes);

    public Table this[string name] =>
        Find(name) ?? throw new ArgumentException($"The model has no table {name}.", nameof(name));

    public Table? Find(string name) => Array.Find(tables, table => table.Schema.Name == name);

    /// <summary>
    /// The same problem under its model's newest schema, for tables that were read by an older one. These are then of
    /// no more use.
    /// </summary>
    public ProblemTables Under(ModelSchema newest)
    {
        var upgraded = new ProblemTables(newest, Diagnostics);
        upgraded.Settings.TakeRowsOf(Settings);
        foreach (var table in tables)
            upgraded[table.Schema.Name].TakeRowsOf(table);
        return upgraded;
    }

    /// <summary>The same problem, to be changed by itself.</summary>
    public ProblemTables Copy()
    {
        var copy = new ProblemTables(Schema, Diagnostics.Copy()) { Scenario = Scenario };
        copy.Settings.CopyRowsOf(Settings);
        foreach (var (to, from) in copy.tables.Zip(tables))
            to.CopyRowsOf(from);
        return copy;
    }

    /// <summary>The lowest format version that holds the problem.</summary>
    public int LowestVersion()
    {
        var leftOut = Settings.Schema.Fields.Where((_, field) => !Settings.Uses(field));
        var versions = LaterParts().Select(part => part.Since).Concat(leftOut.Select(field => field.OptionalSince));
        return versions.Append(FormatVersions.First).Max();
    }

    /// <summary>
    /// The tables and fields in use that the first format version lacks, each where it is first used.
    /// </summary>
    public IEnumerable<(Place Place, int Since)> LaterParts()
    {
        foreach (var table in tables.Prepend(Settings))
        {
            if (table.Schema.Since > FormatVersions.First && table.Rows > 0)
                yield return (new(table.Schema.Name), table.Schema.Since);
            foreach (var (index, field) in table.Schema.Fields.Index())
            {
                if (field.Since > table.Schema.Since && table.FirstRowWith(index) is >= 0 and var row)
                    yield return (table.PlaceOf(row, field.Name), field.Since);
            }
        }
    }

    /// <summary>What a matrix may name: the ids of the rows that have a position, and their sites.</summary>
    public HashSet<string> SiteNames()
    {
        HashSet<string> names = [];
        foreach (var table in tables.Where(table => table.Schema.IndexOf("x") >= 0))
        {
            var rows = Enumerable.Range(0, table.Rows);
            names.UnionWith(rows.Select(table.Texts("id").At));
            names.UnionWith(rows.Select(table.TextsIfAny("site").At));
        }
        names.Remove("");
        return names;
    }

    /// <summary>The full names of those settings of a group that have a value.</summary>
    public IEnumerable<string> SettingsOf(string group)
    {
        var given = Settings.Schema.Fields.Where((_, field) => Settings.Uses(field)).Select(field => field.Name);
        return given.Where(name => name.StartsWith($"{group}.", StringComparison.Ordinal));
    }

    /// <summary>Whether a table has rows, or a setting has a value.</summary>
    public bool Has(string part) =>
        Find(part) is { } table ? table.Rows > 0 : Settings.Uses(Settings.Schema.IndexOf(part));

    public double? Number(string setting) => Settings.Numbers(setting)[0];

    public string? Text(string setting) => Settings.Texts(setting)[0];

    public void Set(string setting, double value, int line = 0) =>
        Settings.Set(0, Settings.Schema.IndexOf(setting), value, line);

    public void Set(string setting, string value) => Settings.Set(0, Settings.Schema.IndexOf(setting), value);
}
