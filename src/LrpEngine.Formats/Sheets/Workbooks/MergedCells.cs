namespace LrpEngine.Formats.Sheets;

/// <summary>Gives the value of merged cells to each cell that they cover, as a sheet's rows go by.</summary>
/// <remarks>
/// Merging is also mere layout: a title across the sheet, a wide column, a record that is two rows high. So a row is
/// filled in only if it says something of its own, and a column only if it has a header of its own.
/// </remarks>
internal sealed class MergedCells(IEnumerable<CellRange> ranges, Func<string, bool> isHeader)
{
    // One name of a field may be a title, or the corner of a matrix.
    private const int LeastFields = 2;

    private readonly Queue<CellRange> ahead = new(ranges.OrderBy(range => range.Top));
    private readonly List<(CellRange Range, Cell Value)> open = [];
    private SheetRow header = new(0, []);
    private int[] fields = [];
    private int rowsSeen;

    public void Fill(SheetRow row)
    {
        open.RemoveAll(merge => merge.Range.Bottom < row.Number);
        while (ahead.TryPeek(out var range) && range.Top <= row.Number)
        {
            ahead.Dequeue();
            if (range.Top == row.Number && !row[range.Left].IsBlank)
                open.Add((range, row[range.Left]));
        }
        if (open.Count == 0 && ahead.Count == 0)
            return;
        bool isInHead = rowsSeen++ < Sheet.HeadRows;
        int[] own = isInHead ? [.. fields.Union(FieldsOf(row))] : fields;
        if (fields.Length == 0)
            own = [.. Enumerable.Range(0, row.Cells.Count)];
        own = Array.FindAll(own, column => !row[column].IsBlank);
        foreach (var (range, value) in open)
        {
            if (Array.Exists(own, column => !range.Contains(row.Number, column)))
                Cover(row, range, value);
        }
        if (isInHead && FieldsOf(row) is { Length: >= LeastFields } named && named.Length > fields.Length)
        {
            header = row.Copy();
            fields = named;
        }
    }

    private int[] FieldsOf(SheetRow row) =>
        [.. Enumerable.Range(0, row.Cells.Count).Where(column => row[column].Text is { } text && isHeader(text))];

    private void Cover(SheetRow row, CellRange range, Cell value)
    {
        row.Set(range.Left, value);
        if (value.Text is { } text && isHeader(text))
            return;

        // Without a header of fields it is a matrix, or a title, and there only a distance holds for several columns.
        bool isDistance = value.Number is not null || TypedNumber.Parse(value.Text) is not null;
        for (int column = range.Left + 1; column <= range.Right; column++)
        {
            if (fields.Length == 0 ? isDistance : !header[column].IsBlank)
                row.Set(column, value);
        }
    }
}
