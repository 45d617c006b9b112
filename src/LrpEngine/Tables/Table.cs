using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LrpEngine.Tables;

/// <summary>
/// The cells of one table, column by column. It checks each value against its field as a reader sets it.
/// </summary>
internal sealed class Table(TableSchema schema, Diagnostics diagnostics)
{
    // A column holds only as many rows as have been set; NaN and null are empty cells.
    private readonly List<double>?[] numbers = new List<double>[schema.Fields.Length];
    private readonly List<string?>?[] texts = new List<string?>[schema.Fields.Length];
    private readonly HashSet<int> faulty = [];

    // Where each row begins in its file; 0 if that is not known.
    private List<int> lines = [];

    // The rows' own data, as JSON objects.
    private Dictionary<int, string> extras = [];

    public TableSchema Schema { get; } = schema;

    public int Rows => lines.Count;

    /// <summary>For a table that was read from sheets.</summary>
    public TableOrigin? Origin { get; set; }

    /// <summary>Whether a time in it was given as a clock time.</summary>
    public bool HasClockTimes { get; set; }

    /// <summary>That of its dates, if a header states it.</summary>
    public DateOrder? DateOrder { get; set; }

    public bool HasFaultyRows => faulty.Count > 0;

    /// <summary>Starts a row that begins on a line of the file, and returns its index.</summary>
    public int AddRow(int line)
    {
        if (Rows == Schema.MostRows)
        {
            throw diagnostics.Fatal(
                new(Schema.Name, Line: line, Cell: Origin?.Invoke(Rows - 1, line, null)),
                $"has more than {Schema.MostRows:N0} rows, the most that the engine takes",
                DiagnosticCode.TooLarge
            );
        }
        lines.Add(line);
        return Rows - 1;
    }

    /// <param name="line">The value's line in the file, if it is not the row's.</param>
    public void Set(int row, int field, double value, int line = 0)
    {
        if (Schema.Fields[field].Objection(value) is { } objection)
            diagnostics.Error(PlaceOf(row, Schema.Fields[field].Name, line), objection, DiagnosticCode.BadValue);
        Store(numbers[field] ??= [], row, value, double.NaN);
    }

    /// <inheritdoc cref="Set(int, int, double, int)"/>
    public void Set(int row, int field, string value, int line = 0)
    {
        if (Schema.Fields[field].Objection(value) is { } objection)
            diagnostics.Error(PlaceOf(row, Schema.Fields[field].Name, line), objection, DiagnosticCode.BadValue);
        Store(texts[field] ??= [], row, value, null);
    }

    /// <summary>For a reader of many rows, which has seen that the field may have the value.</summary>
    [MethodImpl(Compile.Inline)]
    public void SetValid(int row, int field, double value) => Store(numbers[field] ??= [], row, value, double.NaN);

    /// <inheritdoc cref="SetValid(int, int, double)"/>
    [MethodImpl(Compile.Inline)]
    public void SetValid(int row, int field, string value) => Store(texts[field] ??= [], row, value, null);

    /// <summary>Makes room for up to so many more rows, in the columns that are in use.</summary>
    public void Reserve(int more)
    {
        int rows = (int)Math.Min((long)Rows + more + 1, Schema.MostRows);
        lines.EnsureCapacity(rows);
        Array.ForEach(numbers, column => column?.EnsureCapacity(rows));
        Array.ForEach(texts, column => column?.EnsureCapacity(rows));
    }

    /// <summary>Sets a time that was given as a clock time.</summary>
    public void SetClockTime(int row, int field, double hours, int line = 0)
    {
        HasClockTimes = true;
        Set(row, field, hours, line);
    }

    /// <summary>Sets a list. An empty one is an empty cell.</summary>
    public void SetIds(int row, int field, IReadOnlyList<string> ids, int line = 0)
    {
        if (ids.Select(IdList.Objection).FirstOrDefault(objection => objection is not null) is { } first)
            diagnostics.Error(PlaceOf(row, Schema.Fields[field].Name, line), first, DiagnosticCode.BadValue);
        else if (ids.Count > 0)
            Set(row, field, IdList.Join(ids), line);
    }

    /// <summary>The first row that has a value for a field, or -1.</summary>
    public int FirstRowWith(int field) =>
        numbers[field]?.FindIndex(value => !double.IsNaN(value))
        ?? texts[field]?.FindIndex(text => text is not null)
        ?? -1;

    /// <summary>Whether any row has a value for a field.</summary>
    public bool Uses(int field) => FirstRowWith(field) >= 0;

    /// <summary>
    /// Takes over the rows of the same table in an older format version, which is then of no more use.
    /// </summary>
    public void TakeRowsOf(Table older)
    {
        foreach (var (from, field) in older.Schema.Fields.Index())
        {
            int to = Schema.IndexOf(field.Name);
            numbers[to] = older.numbers[from];
            texts[to] = older.texts[from];
        }
        faulty.UnionWith(older.faulty);
        lines = older.lines;
        extras = older.extras;
        Origin = older.Origin;
        HasClockTimes = older.HasClockTimes;
    }

    /// <summary>Takes the rows of another table with the same schema, which a change here leaves as they are.</summary>
    public void CopyRowsOf(Table original)
    {
        TakeRowsOf(original);
        for (int field = 0; field < numbers.Length; field++)
        {
            numbers[field] = numbers[field]?.ToList();
            texts[field] = texts[field]?.ToList();
        }
        lines = [.. lines];
        extras = new(extras);
    }

    public bool Has(int row, int field) =>
        (numbers[field] is { } values && new NumberColumn(values)[row] is not null)
        || (texts[field] is { } words && new TextColumn(words)[row] is not null);

    public void SetInfinite(int row, int field) =>
        Store(numbers[field] ??= [], row, double.PositiveInfinity, double.NaN);

    /// <summary>Keeps a row's own data, a JSON object, for the output.</summary>
    public void SetExtra(int row, string json)
    {
        if (!Schema.SkipsOwnData)
            extras[row] = json;
    }

    public string? ExtraOf(int row) => extras.Count == 0 ? null : extras.GetValueOrDefault(row);

    /// <summary>The rows that have such data, in order.</summary>
    public int[] RowsWithExtra() => extras.Count == 0 ? [] : [.. extras.Keys.Order()];

    /// <summary>Starts a row that no file holds.</summary>
    public NewRow Add() => new(this, AddRow(0));

    public NumberColumn Numbers(string field) => new(numbers[Schema.IndexOf(field)] ?? []);

    /// <summary>Empty if the table has no such field.</summary>
    public NumberColumn NumbersIfAny(string field) => Schema.IndexOf(field) < 0 ? new([]) : Numbers(field);

    public TextColumn Texts(string field) => new(texts[Schema.IndexOf(field)] ?? []);

    /// <inheritdoc cref="NumbersIfAny"/>
    public TextColumn TextsIfAny(string field) => Schema.IndexOf(field) < 0 ? new([]) : Texts(field);

    /// <summary>A row whose fault has been reported gets no further errors, which would only follow from it.</summary>
    public void MarkFaulty(int row) => faulty.Add(row);

    public bool IsFaulty(int row) => faulty.Contains(row);

    /// <summary>Whether some faulty row has no key, so that rows which name it cannot be checked.</summary>
    public bool LacksKeys() => faulty.Any(LacksKey);

    public void Error(int row, string? field, string message, DiagnosticCode code)
    {
        if (!faulty.Contains(row))
            diagnostics.Error(PlaceOf(row, field), message, code);
    }

    /// <summary>Finds the row that a cell names in another table. If there is none, that is an error.</summary>
    public bool TryLookUp(int row, string field, string id, Dictionary<string, int> rows, out int found)
    {
        if (rows.TryGetValue(id, out found))
            return true;
        Error(row, field, $"{Quote.Text(id)} is not in {field}s", DiagnosticCode.UnknownId);
        return false;
    }

    /// <summary>The number by which a user knows a row.</summary>
    public int NumberOf(int row) => Origin is null ? row + 1 : lines[row];

    public void Clear(int row, int field)
    {
        if (numbers[field] is { } values)
            Store(values, row, double.NaN, double.NaN);
        if (texts[field] is { } words)
            Store(words, row, null, null);
    }

    public void RemoveRows(Func<int, bool> isRemoved)
    {
        int[] kept = [.. Enumerable.Range(0, Rows).Where(row => !isRemoved(row))];
        for (int field = 0; field < numbers.Length; field++)
        {
            numbers[field] = Keep(numbers[field], kept);
            texts[field] = Keep(texts[field], kept);
        }
        Dictionary<int, string> keptExtras = [];
        foreach (var (newRow, oldRow) in kept.Index())
        {
            if (extras.TryGetValue(oldRow, out string? json))
                keptExtras[newRow] = json;
        }
        extras = keptExtras;
        lines = Keep(lines, kept) ?? [];
    }

    /// <param name="line">The value's line in the file, if it is not the row's.</param>
    public Place PlaceOf(int row, string? field, int line = 0)
    {
        // The settings have no name, and their one row means nothing to a user.
        if (Schema.Name.Length == 0)
            return new(Field: field, Line: line, Cell: Origin?.Invoke(row, line, field));
        return new(Schema.Name, row + 1, field, line > 0 ? line : lines[row], Origin?.Invoke(row, lines[row], field));
    }

    private bool LacksKey(int row) => Schema.Keys.Any(key => Texts(key)[row] is null && Numbers(key)[row] is null);

    /// <param name="rows">In ascending order.</param>
    private static List<T>? Keep<T>(List<T>? column, int[] rows)
    {
        if (column is null)
            return null;
        return [.. rows.TakeWhile(row => row < column.Count).Select(row => column[row])];
    }

    [MethodImpl(Compile.Inline)]
    private static void Store<T>(List<T> column, int row, T value, T empty)
    {
        if (column.Count == row)
        {
            column.Add(value);
            return;
        }
        while (column.Count <= row)
            column.Add(empty);
        CollectionsMarshal.AsSpan(column)[row] = value;
    }
}
