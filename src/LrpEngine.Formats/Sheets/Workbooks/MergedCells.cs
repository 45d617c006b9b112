namespace LrpEngine.Formats.Sheets;

/// <summary>Gives the value of merged cells to each cell that they cover, as a sheet's rows go by.</summary>
/// <remarks>
/// Merging is also mere layout: a title across the sheet, a wide column, a record that is two rows high. So a row is
/// filled in only if it says something of its own, and a column only if it has a header of its own.
/// </remarks>
internal sealed class MergedCells(IEnumerable<CellRange> ranges, Func<string, bool> isHeader)
{
    private readonly Queue<CellRange> ahead = new(ranges.OrderBy(range => range.Top));

    // Those that reach the row being read.
    private readonly List<Merge> open = [];

    // The row that has named the most fields so far, and the columns in which it does.
    private SheetRow header = new(0, []);
    private int[] fieldColumns = [];

    private int rowsSeen;

    private bool HasHeader => fieldColumns.Length > 0;

    public void Fill(SheetRow row)
    {
        if (open.Count == 0 && ahead.Count == 0)
            return;
        AdvanceTo(row);
        bool mayBeHeader = rowsSeen < Sheet.HeadRows;
        rowsSeen++;
        if (open.Count > 0)
            CoverAll(row, mayBeHeader);
        if (mayBeHeader)
            TryAsHeader(row);
    }

    private void AdvanceTo(SheetRow row)
    {
        open.RemoveAll(merge => merge.Range.Bottom < row.Number);
        while (ahead.TryPeek(out var range) && range.Top <= row.Number)
        {
            ahead.Dequeue();
            if (range.Top == row.Number && !row[range.Left].IsBlank)
                open.Add(new(range, row[range.Left]));
        }
    }

    private void CoverAll(SheetRow row, bool mayBeHeader)
    {
        int[] filled = [.. DataColumns(row, mayBeHeader).Where(column => !row[column].IsBlank)];
        foreach (var (range, value) in open)
        {
            bool saysMore = Array.Exists(filled, column => !range.Contains(row.Number, column));
            if (saysMore)
                Cover(row, range, value);
        }
    }

    /// <summary>Where a value makes the row a record or a header, and not just a remark at the side.</summary>
    private IEnumerable<int> DataColumns(SheetRow row, bool mayBeHeader)
    {
        if (!HasHeader)
            return Enumerable.Range(0, row.Cells.Count);
        return mayBeHeader ? fieldColumns.Union(FieldColumnsOf(row)) : fieldColumns;
    }

    private void TryAsHeader(SheetRow row)
    {
        int[] named = FieldColumnsOf(row);
        if (named.Length < Headers.LeastFields || named.Length <= fieldColumns.Length)
            return;
        header = row.Copy();
        fieldColumns = named;
    }

    private int[] FieldColumnsOf(SheetRow row) =>
        [.. Enumerable.Range(0, row.Cells.Count).Where(column => NamesField(row[column]))];

    private bool NamesField(Cell cell) => cell.Text is not null && isHeader(cell.Text);

    private void Cover(SheetRow row, CellRange range, Cell value)
    {
        row.Set(range.Left, value);
        if (NamesField(value))
            return;

        // Without a header of fields it is a matrix, or a title, and there only a distance holds for several columns.
        bool isDistance = value.Number is not null || TypedNumber.Parse(value.Text) is not null;
        for (int column = range.Left + 1; column <= range.Right; column++)
        {
            bool takesValue = HasHeader ? !header[column].IsBlank : isDistance;
            if (takesValue)
                row.Set(column, value);
        }
    }

    private readonly record struct Merge(CellRange Range, Cell Value);
}
