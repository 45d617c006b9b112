using System.Collections.Frozen;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Names a typed row of totals. It is kept, since a customer may be called Total.</summary>
internal static class TotalsRows
{
    // Of two numbers, a third is too often the sum by chance.
    private const int FewestTerms = 3;

    // A total may be rounded for display.
    private const double SumTolerance = 1e-6;

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Labels = FrozenSet
        .Create(
            StringComparer.OrdinalIgnoreCase,
            "total",
            "totals",
            "subtotal",
            "sum",
            "summe",
            "gesamt",
            "gesamtsumme",
            "gesamtergebnis",
            "zwischensumme",
            "insgesamt",
            "totale",
            "totales",
            "totaal",
            "totalt",
            "totaux",
            "somme",
            "somma",
            "soma",
            "suma",
            "summa",
            "razem",
            "celkem",
            "összesen",
            "yhteensä",
            "toplam",
            "итого",
            "всего",
            "合計",
            "合计",
            "总计",
            "總計",
            "합계"
        )
        .GetAlternateLookup<ReadOnlySpan<char>>();

    public static void Name(ProblemTables tables)
    {
        foreach (var table in tables.All.Where(table => table.Schema.Keys is ["id"] && table.Rows > 1))
        {
            var ids = table.Texts("id");
            int last = table.Rows - 1;
            int row = Enumerable.Range(1, last).FirstOrDefault(row => IsLabel(ids.At(row), row == last), -1);
            string? summed = SummedField(table);
            if (row < 0 && summed is null)
                continue;
            if (row < 0)
                row = last;
            string message =
                $"{Quote.Text(ids.At(row))} looks like a row of totals"
                + (row == last && summed is not null ? $", as its {summed} is the sum of those above" : "");

            // Such a row is refused anyway, and an error hides warnings.
            if (table.IsFaulty(row) || (LacksPosition(table, row) && tables["distances"].Rows == 0))
            {
                tables.Diagnostics.Error(
                    table.PlaceOf(row, null),
                    $"{message}; delete the row",
                    DiagnosticCode.BadValue
                );
                table.MarkFaulty(row);
            }
            else
            {
                tables.Diagnostics.Warn(
                    table.PlaceOf(row, null),
                    $"{message}, but it is read as one of the {table.Schema.Name}; if it is none, delete the row"
                );
            }
        }
    }

    /// <summary>"Total:" or "North total"; in the last row also "Total demand".</summary>
    private static bool IsLabel(ReadOnlySpan<char> id, bool isLast)
    {
        id = id.Trim(" :.*=-");
        int firstSpace = id.IndexOf(' ');
        return Labels.Contains(id[(id.LastIndexOf(' ') + 1)..])
            || (isLast && firstSpace > 0 && Labels.Contains(id[..firstSpace]));
    }

    private static bool IsPosition(Field field) => field.Name is "x" or "y" or "latitude" or "longitude";

    private static bool LacksPosition(Table table, int row) =>
        table.Schema.Fields.Any(IsPosition)
        && !table.Schema.Fields.Index().Any(field => IsPosition(field.Item) && table.Has(row, field.Index));

    private static string? SummedField(Table table) =>
        table
            .Schema.Fields.FirstOrDefault(field =>
                field.IsNumeric && !IsPosition(field) && EndsInSum(table, field.Name)
            )
            ?.Name;

    private static bool EndsInSum(Table table, string field)
    {
        var numbers = table.Numbers(field);
        if (numbers[table.Rows - 1] is not { } last)
            return false;
        var terms = Enumerable.Range(0, table.Rows - 1).Select(row => numbers[row] ?? 0).Where(term => term != 0);
        return terms.Count() >= FewestTerms && Math.Abs(terms.Sum() - last) <= SumTolerance * last;
    }
}
