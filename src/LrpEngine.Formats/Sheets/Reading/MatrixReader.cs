using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// Reads distances or times as a matrix with ids on both edges. A blank distance is no road, unless a whole triangle of
/// a square is blank.
/// </summary>
/// <param name="table">Its fields begin with from, to and the one that the cells give.</param>
internal sealed class MatrixReader(
    Sheet sheet,
    Table table,
    CellValues values,
    Diagnostics diagnostics,
    Predicate<string> isSite
)
{
    private const int CellField = 2;

    private readonly CellValues.Column cells = values.ColumnOf(sheet, table, CellField);
    private readonly Dictionary<string, int> columnOf = [];
    private readonly List<(string Id, int Line)> rowIds = [];
    private readonly List<(int Row, int Column)> blanks = [];
    private string[] ids = [];
    private int labels;
    private int zeros;

    /// <param name="from">The rows from one of the head on.</param>
    public bool Read(List<SheetRow> head, Func<int, IEnumerable<SheetRow>> from)
    {
        int errors = diagnostics.ErrorCount;
        int first = Enumerable
            .Range(0, head.Count - 1)
            .FirstOrDefault(
                row => IsEdgeOfSquare(head[row], head[row + 1]) || IsEdgeOfSites(head[row], head[row + 1], isSite),
                -1
            );
        if (first < 0)
        {
            Error(
                0,
                $"is neither a table with the columns from, to and {cells.Schema.Name}, "
                    + "nor a matrix with the ids of sites on both edges"
            );
            return false;
        }
        labels = head[first + 1].Cells.FindIndex(cell => !cell.IsBlank);
        ids = [.. head[first].Cells.Skip(labels + 1).Select(cell => cell.AsText)];
        bool mustBeSquare = !IsEdgeOfSites(head[first], head[first + 1], isSite);
        foreach (
            var (column, id) in ids.Index()
                .Where(each => each.Item.Length == 0 || !columnOf.TryAdd(each.Item, each.Index))
        )
            Error(head[first].Number, id.Length == 0 ? "has no id" : $"{Quote.Text(id)} heads a second column", column);
        table.Origin = (row, line, field) =>
            field == "from"
                ? sheet.Place with
                {
                    Row = line,
                    Column = $"column {Sheet.Letters(labels)}",
                }
                : sheet.Place with
                {
                    Row = field == "to" ? head[first].Number : line,
                    Column = Label(columnOf.GetValueOrDefault(table.Texts("to").At(row))),
                };
        HashSet<string> seen = [];
        foreach (var row in from(first + 1).TakeWhile(_ => diagnostics.ErrorCount == errors || seen.Count > 0))
        {
            string id = row[labels].AsText;
            if ((long)seen.Count * ids.Length > table.Schema.MostRows)
                throw sheet.Fatal($"has more than {table.Schema.MostRows:N0} cells, the most that the engine takes");
            if (!columnOf.ContainsKey(id) && (mustBeSquare || !isSite(id)))
                Error(row.Number, $"{Quote.Text(id)} {(mustBeSquare ? "heads no column" : "is not a site")}");
            else if (!seen.Add(id))
                Error(row.Number, $"{Quote.Text(id)} begins a second row; times go in {RoadTimes.SheetName}");
            else if (row.Cells.Count > labels + 1 + ids.Length)
                Error(row.Number, "has more cells than there are ids above");
            else
                ReadRow(row, id);
        }
        if (diagnostics.ErrorCount > errors)
            return false;

        // Depots by customers share no id. Edges that share only some may be those of a square that was cut short.
        if (seen.Overlaps(ids) && ids.Except(seen).FirstOrDefault() is { } lacking)
        {
            string message = $"{Quote.Text(lacking)} heads a column but begins no row, so the matrix is not square";
            if (mustBeSquare)
                Error(0, message);
            else
                diagnostics.Warn(new(Cell: sheet.Place), message);
        }
        if (cells.Schema.NullIsInfinite)
            AddBlanks(isSquare: seen.SetEquals(ids));
        return diagnostics.ErrorCount == errors;
    }

    /// <summary>Whether a row begins with a site, under a corner that is none and a row of mostly sites.</summary>
    public static bool IsEdgeOfSites(SheetRow top, SheetRow next, Predicate<string> isSite)
    {
        int label = next.Cells.FindIndex(cell => !cell.IsBlank);
        if (label < 0 || !isSite(next[label].AsText) || isSite(top[label].AsText))
            return false;
        var edge = top.Cells.Skip(label + 1).ToList();
        return 2 * edge.Count(cell => isSite(cell.AsText)) > edge.Count;
    }

    /// <summary>Whether the id that begins a row stands in the row above, further right.</summary>
    /// <remarks>A row that begins with a site and ends in none is a leg, under headers that are not known.</remarks>
    private bool IsEdgeOfSquare(SheetRow top, SheetRow next) =>
        next.Cells.FindIndex(cell => !cell.IsBlank) is var label
        && !(isSite(top[label].AsText) && !isSite(top.Cells[^1].AsText))
        && top.Cells.Skip(label + 1).Any(cell => cell.AsText == next[label].AsText);

    private void ReadRow(SheetRow row, string id)
    {
        rowIds.Add((id, row.Number));
        for (int column = 0; column < ids.Length; column++)
        {
            var cell = row[labels + 1 + column];
            if (ids[column] == id && (cell.IsBlank || cell.Text is "-" or "x" or "X"))
                continue;
            if (cell is { Number: 0 } or { Text: "0" } && ids[column] != id)
                zeros++;
            if (cell.IsBlank)
                blanks.Add((rowIds.Count - 1, column));
            else
                values.Set(cells, Add(rowIds.Count - 1, column), row.Number, cell);
        }
    }

    /// <summary>
    /// A pair that the table leaves out in one direction takes the other's distance, so only a missing road needs a
    /// row.
    /// </summary>
    private void AddBlanks(bool isSquare)
    {
        if (!isSquare)
        {
            foreach (var (row, column) in blanks)
                table.SetInfinite(Add(row, column), CellField);
            return;
        }
        long triangle = (long)ids.Length * (ids.Length - 1) / 2;
        if (zeros >= triangle && triangle > 1)
            diagnostics.Warn(
                new(Cell: sheet.Place),
                "half of the distances or more are 0; for a symmetric matrix, leave one triangle blank"
            );
        int Side((int Row, int Column) cell) => Math.Sign(cell.Column - columnOf[rowIds[cell.Row].Id]);
        int mirrored =
            blanks.Count(cell => Side(cell) > 0) == triangle ? 1
            : blanks.Count(cell => Side(cell) < 0) == triangle ? -1
            : 0;
        foreach (var cell in blanks.Where(cell => Side(cell) != mirrored))
            table.SetInfinite(Add(cell.Row, cell.Column), CellField);
    }

    private int Add(int row, int column)
    {
        int index = table.AddRow(rowIds[row].Line);
        table.Set(index, 0, rowIds[row].Id);
        table.Set(index, 1, ids[column]);
        return index;
    }

    private string Label(int column) => $"column {Sheet.Letters(labels + 1 + column)}";

    private void Error(int line, string message, int column = -1) =>
        diagnostics.Error(
            new(table.Schema.Name, Cell: sheet.Place with { Row = line, Column = column < 0 ? null : Label(column) }),
            message
        );
}
