using System.Text.Json;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>A problem's tables as sheets that read back to the same problem.</summary>
/// <param name="showsAll">Whether to have every setting and column, also the empty ones, for a user to fill.</param>
internal sealed class ProblemGrids(ProblemTables tables, bool isCsv, bool showsAll = false)
{
    private const int MostOwnColumns = 500;

    /// <summary>A folder gets its empty tables too, so that none is left over from what it held before.</summary>
    public IEnumerable<Grid> All() =>
        tables
            .All.Where(table => table.Rows > 0 || table.Schema.IsRequired || isCsv || showsAll)
            .Select(Of)
            .Prepend(Settings());

    private static object? ValueOf(Table table, Field field, int row) =>
        field.IsNumeric ? table.Numbers(field.Name)[row] : table.Texts(field.Name)[row];

    private Grid Settings() =>
        new(
            "settings",
            ["setting", "value"],
            tables
                .Settings.Schema.Fields.Select(field =>
                    (object?[])
                        [
                            field.Name,
                            field.Name == "formatVersion"
                                ? (double)SharedSchema.FormatVersion
                                : ValueOf(tables.Settings, field, 0),
                        ]
                )
                .Where(row => showsAll || row[1] is not null)
        );

    private Grid Of(Table table)
    {
        var rows = Enumerable.Range(0, table.Rows);
        var known = new Headers(table.Schema);
        var fields = Array.FindAll(table.Schema.Fields, field =>
            field.IsRequired
            || rows.Any(row => ValueOf(table, field, row) is not null)
            || (showsAll && !SharedSchema.Site.Contains(field))
        );
        string[] own = OwnColumns(table) ?? [];
        bool isPacked = own.Length == 0 && table.RowsWithExtra().Length > 0;
        var ownHeaders = own.Select(name =>
            known.IsField(name)
            || Headers.IsOwn(name)
            || name == "extra"
            || Enumerable.Range(0, table.Schema.Fields.Length).Any(field => known.IsNear(name, field))
                ? Headers.OwnPrefix + name
                : name
        );
        return new(
            table.Schema.Name,
            [.. fields.Select(field => field.Name), .. isPacked ? ["extra"] : ownHeaders],
            rows.Select(row =>
            {
                var extra = own.Length > 0 ? OwnData.Cells(table.ExtraOf(row)) : null;
                return (object?[])
                    [
                        .. fields.Select(field => ValueOf(table, field, row)),
                        .. isPacked
                            ? [OwnData.Compact(table.ExtraOf(row))]
                            : own.Select(name => extra?.GetValueOrDefault(name)),
                    ];
            })
        );
    }

    /// <summary>
    /// The names in the rows' own data; null if columns would lose a type or a structure, so that it must go as JSON.
    /// </summary>
    private string[]? OwnColumns(Table table)
    {
        OrderedDictionary<string, bool> names = [];
        foreach (int row in table.RowsWithExtra())
        {
            using var extra = JsonDocument.Parse(table.ExtraOf(row) ?? "{}");
            if (extra.RootElement.GetPropertyCount() == 0)
                return null;
            foreach (var each in extra.RootElement.EnumerateObject())
            {
                bool isPlain =
                    each.Value.ValueKind == JsonValueKind.String
                        ? OwnData.TextOf(each.Value) is { Length: > 0 } text && !text.AsSpan().ContainsAny("\r\n")
                        : !isCsv
                            && each.Value.ValueKind == JsonValueKind.Number
                            && each.Value.TryGetDouble(out double number)
                            && $"{number:R}" == each.Value.GetRawText();
                if (
                    !isPlain
                    || OwnData.NameOf(each).Trim().Length == 0
                    || (names.TryAdd(OwnData.NameOf(each), true) && names.Count > MostOwnColumns)
                )
                    return null;
            }
        }
        return [.. names.Keys];
    }
}
