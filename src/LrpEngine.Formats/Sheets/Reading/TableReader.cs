using System.Runtime.CompilerServices;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// Reads a sheet into a table: it finds the header under any title, and keeps the columns that are no field as each
/// row's own data.
/// </summary>
/// <param name="isProblem">
/// False for a plan, whose headers the engine wrote, and whose other columns are figures for people.
/// </param>
internal sealed class TableReader(Table table, CellValues values, Diagnostics diagnostics, bool isProblem = true)
{
    // From, to and a distance.
    private const int LegColumns = 3;

    // More would make the note too long to read.
    private const int MostListedColumns = 30;

    private readonly Headers known = new(table.Schema);

    // A long table is carried on over several sheets.
    private readonly List<Part> parts = [];

    /// <summary>Tells the edges of a matrix.</summary>
    public Predicate<string> IsSite { get; init; } = _ => false;

    /// <summary>False if the sheet's columns are at fault, so that its rows could not be read.</summary>
    public bool Read(Sheet sheet)
    {
        using var rows = new BufferedRows(sheet.Rows(known.IsField, table.Schema.MostRows));
        var head = rows.Head;
        if (head.Count == 0)
        {
            if (table.Schema.IsRequired && isProblem)
                throw sheet.Fatal("is empty; a table without rows still has its header");
            if (table.Schema.Name == "distances" && sheet is CsvSheet)
                diagnostics.Warn(new(Cell: sheet.Place), "is empty, so it gives no legs");
            return true;
        }
        int headerIndex = Enumerable.Range(0, head.Count).MaxBy(row => CountFields(head[row]));
        if (table.Schema.Name == "distances" && !IsHeaderOfLegs(head[headerIndex], head[^1]))
            return new MatrixReader(sheet, table, values, diagnostics, IsSite).Read(rows);
        if (MatchHeader(sheet, head[headerIndex]) is not { } header)
            return false;
        header.RemarkOnTimes();
        if (table.Schema.IsSummed)
            header.WarnOfRivals();
        parts.Add(new(table.Rows, header));
        table.Origin = CellOf;
        ReadRows(sheet, header, rows.After(headerIndex));
        return true;
    }

    [MethodImpl(Compile.Inline)]
    private static bool IsBlankIn(SheetRow row, int[] columns)
    {
        foreach (int column in columns)
        {
            if (!row[column].IsBlank)
                return false;
        }
        return true;
    }

    private int CountFields(SheetRow row) => row.Cells.Count(cell => cell.Text is not null && known.IsField(cell.Text));

    /// <summary>A matrix may have "from" and "to" as captions, but then the rows below are wider than they.</summary>
    private bool IsHeaderOfLegs(SheetRow header, SheetRow below)
    {
        bool isCaption = header.Cells.Count < LegColumns && below.Cells.Count >= LegColumns;
        return CountFields(header) >= Headers.LeastFields && !isCaption;
    }

    /// <summary>Null after an error.</summary>
    private HeaderRow? MatchHeader(Sheet sheet, SheetRow row)
    {
        if (CountFields(row) == 0)
        {
            string fields = string.Join(", ", table.Schema.Fields.Select(field => field.Name));
            diagnostics.Error(
                new(table.Schema.Name, Cell: sheet.Place),
                $"has no header row; its columns may be {fields}"
            );
            return null;
        }
        var header = new HeaderRow(sheet, row, table.Schema, known, diagnostics) { Newer = values.Newer };
        return header.Match(isUsers: isProblem) ? header : null;
    }

    private CellPlace CellOf(int row, int line, string? field) =>
        parts.FindLast(part => part.FirstRow <= row).Header.CellOf(line, field);

    private void ReadRows(Sheet sheet, HeaderRow header, IEnumerable<SheetRow> rows)
    {
        int[] used = [.. header.FieldColumns];
        var columns = Array.ConvertAll(used, column =>
            values.AddColumn(sheet, table, header.FieldOf(column), Headers.UnitOf(header.Texts[column]))
        );
        var own = isProblem ? new OwnColumns(header) : null;
        foreach (var row in rows)
        {
            // A row with nothing but a remark at the side is no row.
            if (IsBlankIn(row, used))
                continue;
            int index = table.AddRow(row.Number);
            if (sheet is CsvSheet && row.Cells.Count > header.Texts.Length)
            {
                RefuseWideRow(index, row.Cells.Count, header.Texts.Length);
                continue;
            }
            for (int i = 0; i < used.Length; i++)
                values.Set(columns[i], index, row.Number, row[used[i]]);
            if (!table.Schema.SkipsOwnData && own?.JsonOf(row) is { } json)
                table.SetExtra(index, json);
        }
        if (own is { Titles.Count: > 0 })
            NoteUnused(sheet, own.Titles);
    }

    private void RefuseWideRow(int row, int cells, int headers)
    {
        string message = $"has {cells} cells, but the header has {headers}; is a separator inside a cell not quoted?";
        table.Error(row, null, message, DiagnosticCode.BadValue);
        table.MarkFaulty(row);
    }

    private void NoteUnused(Sheet sheet, List<string> titles)
    {
        string listed = string.Join(", ", titles.Take(MostListedColumns).Select(Quote.Text));
        string more = titles.Count > MostListedColumns ? " and more" : "";
        string fate = table.Schema.IsSummed ? "not used" : "not used, and carried to the output";
        diagnostics.Note(new(table.Schema.Name, Cell: sheet.Place), $"{fate}: {listed}{more}");
    }

    /// <summary>The rows of the table that came from one sheet.</summary>
    private readonly record struct Part(int FirstRow, HeaderRow Header);
}
