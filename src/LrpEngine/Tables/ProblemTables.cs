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

    /// <summary>All but the settings.</summary>
    public IReadOnlyList<Table> All => tables;

    public Table this[string name] =>
        Find(name) ?? throw new ArgumentException($"The model has no table {name}.", nameof(name));

    public Table? Find(string name) => Array.Find(tables, table => table.Schema.Name == name);

    public double? Number(string setting) => Settings.Numbers(setting)[0];

    public string? Text(string setting) => Settings.Texts(setting)[0];

    public void Set(string setting, double value, int line = 0) =>
        Settings.Set(0, Settings.Schema.IndexOf(setting), value, line);

    public void Set(string setting, string value) => Settings.Set(0, Settings.Schema.IndexOf(setting), value);
}
