using System.Reflection;
using System.Text.Json;
using LrpEngine.Tables;

namespace LrpEngine.Library;

/// <summary>Pairs the properties of one of the caller's records with the fields of a table.</summary>
/// <param name="group">What the names of a group's settings begin with.</param>
internal sealed class RowMapping(Type type, Table table, string group = "")
{
    private const string Extra = "extra";

    // Files nest that JSON a few levels down, and their readers take 64.
    private const int MostExtraDepth = 60;

    private readonly Cell[] cells = CellsOf(type, table, group);

    public static bool IsCell(PropertyInfo property) =>
        property.PropertyType.IsValueType
        || property.PropertyType == typeof(string)
        || property.PropertyType == typeof(IReadOnlyList<string>);

    public static string NameOf(PropertyInfo property) => char.ToLowerInvariant(property.Name[0]) + property.Name[1..];

    public static void RequireAll(Table table, int row)
    {
        for (int field = 0; field < table.Schema.Fields.Length; field++)
        {
            if (table.Schema.Fields[field].IsRequired && !table.Has(row, field))
                table.Error(row, table.Schema.Fields[field].Name, "is missing", DiagnosticCode.Missing);
        }
    }

    public bool HasValues(int row) => Array.Exists(cells, cell => cell.Field >= 0 && table.Has(row, cell.Field));

    public void Write(object source, int row)
    {
        foreach (var cell in cells)
        {
            if (cell.Property.GetValue(source) is not { } value)
                continue;
            if (cell.Name == Extra && value is string json)
                WriteExtra(row, json);
            else if (cell.Field < 0)
                table.Error(row, cell.Name, "is not a field of this model; leave it null", DiagnosticCode.UnknownField);
            else
                WriteValue(row, cell.Field, value);
        }
    }

    public object Read(int row)
    {
        object target = Activator.CreateInstance(type)
            ?? throw new InvalidOperationException($"{type} has no instances.");
        foreach (var cell in cells)
        {
            if (cell.Name == Extra)
                cell.Property.SetValue(target, table.ExtraOf(row));
            if (cell.Field >= 0 && cell.Property.CanWrite && table.Has(row, cell.Field))
                cell.Property.SetValue(target, ReadValue(row, cell));
        }

        return target;
    }

    private static Cell[] CellsOf(Type type, Table table, string group)
    {
        List<Cell> cells = [];
        foreach (var property in type.GetProperties().Where(IsCell).Where(IsField))
        {
            string name = group + NameOf(property);
            cells.Add(new(property, name, table.Schema.IndexOf(name)));
        }
        return [.. cells];
    }

    /// <summary>A file shows that it has clock times by the way that it writes them.</summary>
    private static bool IsField(PropertyInfo property) => property.Name != nameof(LocationRoutingProblem.HasClockTimes);

    /// <summary>Whether leaving it out means that there is no limit.</summary>
    private static bool IsLimit(Field field) =>
        !field.IsRequired
        && (
            field.Name.EndsWith("capacity", StringComparison.OrdinalIgnoreCase)
            || field.Name.Split('.')[^1]
                is "latest"
                    or "maxDuration"
                    or "maxDistance"
                    or "maxDepotDistance"
                    or "maxDepotTime"
        );

    private static string ChoiceOf(Field field, string name) =>
        Array.Find(field.Choices, choice => Spelling.Fold(choice) == Spelling.Fold(name)) ?? name;

    private static bool IsJsonObject(string json)
    {
        try
        {
            using var parsed = JsonDocument.Parse(json, new() { MaxDepth = MostExtraDepth });
            return parsed.RootElement.ValueKind == JsonValueKind.Object;
        }
        catch (Exception failure) when (failure is JsonException or ArgumentException)
        {
            return false;
        }
    }

    private void WriteValue(int row, int field, object value)
    {
        switch (value)
        {
            case double.PositiveInfinity when table.Schema.Fields[field].NullIsInfinite:
                table.SetInfinite(row, field);
                break;
            case double.PositiveInfinity when IsLimit(table.Schema.Fields[field]):
                break;
            case double number:
                table.Set(row, field, number);
                break;
            case int number:
                table.Set(row, field, number);
                break;
            case string text:
                table.Set(row, field, text);
                break;
            case IReadOnlyList<string> ids:
                table.SetIds(row, field, ids);
                break;
            case var choice:
                table.Set(row, field, ChoiceOf(table.Schema.Fields[field], $"{choice}"));
                break;
        }
    }

    private object? ReadValue(int row, Cell cell)
    {
        var wanted = Nullable.GetUnderlyingType(cell.Property.PropertyType) ?? cell.Property.PropertyType;
        var texts = table.Texts(cell.Name);
        if (wanted == typeof(bool))
            return texts.Flag(row);
        if (wanted == typeof(IReadOnlyList<string>))
            return IdList.Split(texts.At(row));
        if (wanted.IsEnum)
            return Enum.Parse(wanted, Spelling.Fold(texts.At(row)), ignoreCase: true);
        return texts[row] ?? Convert.ChangeType(table.Numbers(cell.Name)[row], wanted);
    }

    private void WriteExtra(int row, string json)
    {
        if (IsJsonObject(json))
            table.SetExtra(row, json);
        else
            table.Error(row, Extra, $"{Quote.Text(json)} is not a JSON object", DiagnosticCode.BadValue);
    }

    /// <param name="Field">-1 if the model lacks it.</param>
    private readonly record struct Cell(PropertyInfo Property, string Name, int Field);
}
