using System.Collections.Frozen;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Points out a typed row of totals. It is kept, since a customer may be called Total.</summary>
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

    public static void Report(ProblemTables tables)
    {
        foreach (var table in tables.All.Where(table => table.Schema.Keys is ["id"] && table.Rows > 1))
        {
            int last = table.Rows - 1;
            int? labelled = FirstLabelledRow(table);
            string? summed = SummedField(table);
            if (labelled is null && summed is null)
                continue;
            int row = labelled ?? last;
            string finding = $"{Quote.Text(table.Texts("id").At(row))} looks like a row of totals";
            if (row == last && summed is not null)
                finding += $", as its {summed} is the sum of those above";
            Report(tables, table, row, finding);
        }

        // A total of lines has no customer or no day, so it has been refused already.
        foreach (var table in tables.All.Where(table => table.Schema.IsSummed && table.IsFaulty(table.Rows - 1)))
        {
            if (SummedField(table) is { } summed)
                Report(
                    tables,
                    table,
                    table.Rows - 1,
                    $"looks like a row of totals, as its {summed} is the sum of those above"
                );
        }
    }

    private static void Report(ProblemTables tables, Table table, int row, string finding)
    {
        var place = table.PlaceOf(row, null);

        // An error hides warnings, so a row that is refused anyway needs an error to say why.
        bool isRefused = table.IsFaulty(row) || (LacksPosition(table, row) && tables["distances"].Rows == 0);
        if (isRefused)
        {
            tables.Diagnostics.Error(place, $"{finding}; delete the row", DiagnosticCode.BadValue);
            table.MarkFaulty(row);
            return;
        }
        tables.Diagnostics.Warn(
            place,
            $"{finding}, but it is read as one of the {table.Schema.Name}; if it is none, delete the row"
        );
    }

    /// <summary>The first row has nothing above it to sum, so it is never one.</summary>
    private static int? FirstLabelledRow(Table table)
    {
        var ids = table.Texts("id");
        for (int row = 1; row < table.Rows; row++)
        {
            if (IsLabel(ids.At(row), isLast: row == table.Rows - 1))
                return row;
        }
        return null;
    }

    /// <summary>"Total:" or "North total"; in the last row also "Total demand".</summary>
    private static bool IsLabel(ReadOnlySpan<char> id, bool isLast)
    {
        id = id.Trim(" :.*=-");
        var lastWord = id[(id.LastIndexOf(' ') + 1)..];
        if (Labels.Contains(lastWord))
            return true;
        int firstSpace = id.IndexOf(' ');
        return isLast && firstSpace > 0 && Labels.Contains(id[..firstSpace]);
    }

    private static bool LacksPosition(Table table, int row)
    {
        var fields = table.Schema.Fields;
        int[] coordinates = [.. Enumerable.Range(0, fields.Length).Where(field => fields[field].IsCoordinate)];
        return coordinates.Length > 0 && !coordinates.Any(field => table.Has(row, field));
    }

    private static string? SummedField(Table table)
    {
        var amounts = table.Schema.Fields.Where(field => field.IsNumeric && !field.IsCoordinate);
        return amounts.FirstOrDefault(field => EndsInSum(table, field.Name))?.Name;
    }

    private static bool EndsInSum(Table table, string field)
    {
        var numbers = table.Numbers(field);
        if (numbers[table.Rows - 1] is not { } last)
            return false;
        int terms = 0;
        double sum = 0;
        for (int row = 0; row < table.Rows - 1; row++)
        {
            double term = numbers[row] ?? 0;
            sum += term;
            if (term != 0)
                terms++;
        }
        return terms >= FewestTerms && Math.Abs(sum - last) <= SumTolerance * last;
    }
}
