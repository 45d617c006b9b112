using System.Text.Json;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>A problem's tables as sheets that read back to the same problem.</summary>
/// <param name="showsAll">Whether to have every setting and column, also the empty ones, for a user to fill.</param>
internal sealed class ProblemGrids(ProblemTables tables, bool isCsv, bool showsAll = false)
{
    // With more names than this, the rows' own data is more like a map than like columns.
    private const int MostOwnColumns = 500;

    private readonly bool hasClockTimes = tables.HasClockTimes;
    private readonly int version = showsAll ? FormatVersions.Newest : tables.LowestVersion();

    public IEnumerable<Grid> All() =>
        tables
            .All.Where(table => table.Schema.Since <= version)
            .Where(IsWritten)
            .Select(GridOf)
            .Prepend(SettingsGrid());

    private static object? ValueOf(Table table, Field field, int row) =>
        field.IsNumeric ? table.Numbers(field.Name)[row] : table.Texts(field.Name)[row];

    /// <summary>With a prefix, if the name alone would be read as something else.</summary>
    private static string HeaderOfOwn(string name, Headers known) =>
        known.IsField(name)
        || Headers.IsOwn(name)
        || name == Headers.Packed
        || known.IsNearAnyField(name)
        || known.SuggestsHours(name)
            ? Headers.OwnPrefix + name
            : name;

    /// <summary>A folder gets its empty tables too, so that none is left over from what it held before.</summary>
    private bool IsWritten(Table table) => table.Rows > 0 || table.Schema.IsRequired || isCsv || showsAll;

    private bool IsWritten(Table table, Field field)
    {
        if (field.IsRequired || (showsAll && !SharedSchema.Site.Contains(field)))
            return true;

        // An empty table of sites is to be filled as the others are.
        if (showsAll && table.Rows == 0)
            return tables.All.Any(other => other.NumbersIfAny(field.Name)[0] is not null);
        return Enumerable.Range(0, table.Rows).Any(row => ValueOf(table, field, row) is not null);
    }

    private object? CellOf(Table table, Field field, int row)
    {
        object? value = ValueOf(table, field, row);
        return hasClockTimes && field.Kind == FieldKind.Time && value is double hours ? ClockCell.Of(hours) : value;
    }

    private Grid SettingsGrid()
    {
        List<object?[]> rows = [];
        foreach (var field in tables.Settings.Schema.Fields)
        {
            object? value = field.Name == "formatVersion" ? (double)version : CellOf(tables.Settings, field, 0);
            if (showsAll || value is not null)
                rows.Add([field.Name, value]);
        }
        return new("settings", ["setting", "value"], rows);
    }

    private Grid GridOf(Table table)
    {
        var fields = Array.FindAll(table.Schema.Fields, field => IsWritten(table, field));
        string[] ownNames = OwnColumnNames(table) ?? [];
        bool isPacked = ownNames.Length == 0 && table.RowsWithExtra().Length > 0;
        var known = new Headers(table.Schema.AsOf(version));
        string[] ownHeaders = isPacked
            ? [Headers.Packed]
            : Array.ConvertAll(ownNames, name => HeaderOfOwn(name, known));
        string[] headers = [.. fields.Select(field => field.Name), .. ownHeaders];
        return new(table.Schema.Name, headers, Enumerable.Range(0, table.Rows).Select(CellsOf));

        object?[] CellsOf(int row)
        {
            var cells = new object?[headers.Length];
            for (int i = 0; i < fields.Length; i++)
                cells[i] = CellOf(table, fields[i], row);
            if (isPacked)
                cells[^1] = OwnData.Compact(table.ExtraOf(row));
            else if (ownNames.Length > 0)
            {
                var own = OwnData.Cells(table.ExtraOf(row));
                for (int i = 0; i < ownNames.Length; i++)
                    cells[fields.Length + i] = own.GetValueOrDefault(ownNames[i]);
            }
            return cells;
        }
    }

    /// <summary>
    /// The names in the rows' own data; null if columns would lose a type or a structure, so that it must go as JSON.
    /// </summary>
    private string[]? OwnColumnNames(Table table)
    {
        List<string> names = [];
        HashSet<string> seen = [];
        foreach (int row in table.RowsWithExtra())
        {
            using var extra = JsonDocument.Parse(table.ExtraOf(row) ?? "{}");
            if (extra.RootElement.GetPropertyCount() == 0)
                return null;
            foreach (var property in extra.RootElement.EnumerateObject())
            {
                string name = OwnData.NameOf(property);
                if (string.IsNullOrWhiteSpace(name) || !ReadsBackFromCell(property.Value))
                    return null;
                if (seen.Add(name))
                    names.Add(name);
                if (names.Count > MostOwnColumns)
                    return null;
            }
        }
        return [.. names];
    }

    private bool ReadsBackFromCell(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.String)
        {
            string text = OwnData.TextOf(value);
            return text.Length > 0 && !text.AsSpan().ContainsAny("\r\n");
        }

        // CSV has no types, so a number would come back as text.
        if (isCsv || value.ValueKind != JsonValueKind.Number)
            return false;
        return value.TryGetDouble(out double number) && $"{number:R}" == value.GetRawText();
    }
}
