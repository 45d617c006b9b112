using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// What a cell holds: text, a number, both for a number that is shown with leading zeros, or a fault.
/// </summary>
/// <param name="Fault">Why it can be neither a number nor an id.</param>
internal readonly record struct Cell(string? Text = null, double? Number = null, string? Fault = null)
{
    public bool IsBlank => Text is null && Number is null && Fault is null;

    /// <summary>A whole number reads without decimals, so that 7 is the same id as "7".</summary>
    public string AsText =>
        Text ?? Number?.ToString(double.IsInteger(Number.Value) && Math.Abs(Number.Value) < 1e21 ? "F0" : "R") ?? "";

    /// <param name="isCsv">Whether an apostrophe may also guard against a formula.</param>
    public static Cell Of(ReadOnlySpan<char> text, bool isCsv) =>
        text.Trim() is { IsEmpty: false } trimmed
            ? new(TextGuard.IsGuarded(text, isCsv) ? text[1..].ToString() : trimmed.ToString())
            : default;
}

/// <param name="Number">Counted from 1, as a spreadsheet shows it.</param>
internal readonly record struct SheetRow(int Number, List<Cell> Cells)
{
    public Cell this[int column] => column < Cells.Count ? Cells[column] : default;

    public void Set(int column, Cell cell)
    {
        while (Cells.Count <= column)
            Cells.Add(default);
        Cells[column] = cell;
    }

    public SheetRow Copy() => this with { Cells = [.. Cells] };
}

/// <summary>A grid of cells: a CSV file, or a sheet of a workbook.</summary>
internal abstract class Sheet(CellPlace place, string name)
{
    /// <summary>A header is looked for among so many rows that are not empty.</summary>
    public const int HeadRows = 50;

    public const int MostColumns = 16_384;

    private readonly List<(Severity Severity, string Message, int Row)> remarks = [];

    public CellPlace Place => place;

    /// <summary>Without an extension.</summary>
    public string Name => name;

    /// <summary>Whether commas separate its cells. A program that writes decimal commas does not do that.</summary>
    public bool HasCommas { get; protected set; }

    /// <summary>A, B, and so on.</summary>
    public static string Letters(int column) =>
        (column < 26 ? "" : Letters(column / 26 - 1)) + (char)('A' + column % 26);

    /// <summary>The rows that are not empty. Each holds only until the next is read.</summary>
    /// <param name="isHeader">Whether a text is the name of a field, which helps to tell the separator.</param>
    /// <exception cref="InvalidInputException">
    /// It cannot be read, or has more rows than <paramref name="most"/>.
    /// </exception>
    public abstract IEnumerable<SheetRow> Rows(Func<string, bool> isHeader, int most);

    /// <summary>Hands over the notes and warnings that reading the rows has led to.</summary>
    public void ReportTo(Diagnostics diagnostics)
    {
        foreach (var (severity, message, row) in remarks)
        {
            var at = new Place(Cell: place with { Row = row });
            if (severity == Severity.Note)
                diagnostics.Note(at, message);
            else
                diagnostics.Warn(at, message);
        }
        remarks.Clear();
    }

    public InvalidInputException Fatal(string message, int row = 0) =>
        new([new(DiagnosticCode.BadFile, place.File, new(Cell: place with { Row = row }), message)]);

    protected void Remark(Severity severity, string message, int row) => remarks.Add((severity, message, row));
}
