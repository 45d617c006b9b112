using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>A grid of cells: a CSV file, or a sheet of a workbook.</summary>
internal abstract class Sheet(CellPlace place, string name)
{
    /// <summary>A header is looked for among so many rows that are not empty.</summary>
    public const int HeadRows = 50;

    /// <summary>As in Excel.</summary>
    public const int MostColumns = 16_384;

    /// <summary>Columns are named by the letters A to Z.</summary>
    public const int LetterCount = 26;

    private readonly List<PendingRemark> remarks = [];

    public CellPlace Place => place;

    /// <summary>Without an extension.</summary>
    public string Name => name;

    /// <summary>Whether commas separate its cells. A program that writes decimal commas does not do that.</summary>
    public bool HasCommas { get; protected set; }

    /// <summary>A, B, and so on.</summary>
    public static string Letters(int column)
    {
        string prefix = column < LetterCount ? "" : Letters(column / LetterCount - 1);
        return prefix + (char)('A' + column % LetterCount);
    }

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

    protected void Remark(Severity severity, string message, int row) => remarks.Add(new(severity, message, row));

    private readonly record struct PendingRemark(Severity Severity, string Message, int Row);
}
