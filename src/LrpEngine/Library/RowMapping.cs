using System.Reflection;
using System.Text.Json;
using LrpEngine.Tables;

namespace LrpEngine.Library;

/// <summary>Pairs the properties of one of the caller's records with the fields of a table.</summary>
/// <param name="group">What the names of a group's settings begin with.</param>
internal sealed class RowMapping(Type type, Table table, string group = "")
{
    private const string Extra = "extra";

    private readonly Cell[] cells =
    [
        .. type.GetProperties()
            .Where(IsCell)
            .Select(property => new Cell(
                property,
                group + NameOf(property),
                table.Schema.IndexOf(group + NameOf(property))
            )),
    ];

    public static bool IsCell(PropertyInfo property) =>
        property.PropertyType.IsValueType || property.PropertyType == typeof(string);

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
        foreach (var (property, name, field) in cells)
        {
            switch (property.GetValue(source))
            {
                case null:
                    break;
                case string json when name == Extra:
                    WriteExtra(row, json);
                    break;
                case not null when field < 0:
                    table.Error(row, name, "is not a field of this model; leave it null", DiagnosticCode.UnknownField);
                    break;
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
                case var choice:
                    table.Set(row, field, ChoiceOf(table.Schema.Fields[field], $"{choice}"));
                    break;
            }
        }
    }

    public object Read(int row)
    {
        object target = Activator.CreateInstance(type)
            ?? throw new InvalidOperationException($"{type} has no instances.");
        foreach (var (property, name, field) in cells)
        {
            if (name == Extra)
                property.SetValue(target, table.ExtraOf(row));
            if (field < 0 || !property.CanWrite || !table.Has(row, field))
                continue;
            var wanted = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
            property.SetValue(
                target,
                wanted.IsEnum
                    ? Enum.Parse(wanted, Spelling.Fold(table.Texts(name).At(row)), ignoreCase: true)
                    : table.Texts(name)[row] ?? Convert.ChangeType(table.Numbers(name)[row], wanted)
            );
        }

        return target;
    }

    /// <summary>Whether leaving it out means that there is no limit.</summary>
    private static bool IsLimit(Field field) =>
        !field.IsRequired
        && (
            field.Name.EndsWith("capacity", StringComparison.OrdinalIgnoreCase)
            || field.Name is "latest" or "maxDuration" or "vehicle.maxDuration"
        );

    private static string ChoiceOf(Field field, string name) =>
        Array.Find(field.Choices, choice => Spelling.Fold(choice) == Spelling.Fold(name)) ?? name;

    private void WriteExtra(int row, string json)
    {
        // Files nest it a few levels down, and their readers take 64.
        const int MostDepth = 60;
        try
        {
            using var parsed = JsonDocument.Parse(json, new() { MaxDepth = MostDepth });
            if (parsed.RootElement.ValueKind != JsonValueKind.Object)
                throw new JsonException();
            table.SetExtra(row, json);
        }
        catch (Exception failure) when (failure is JsonException or ArgumentException)
        {
            table.Error(row, Extra, $"{Quote.Text(json)} is not a JSON object", DiagnosticCode.BadValue);
        }
    }

    /// <param name="Field">-1 if the model lacks it.</param>
    private readonly record struct Cell(PropertyInfo Property, string Name, int Field);
}
