using System.Runtime.CompilerServices;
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
    private const int FromField = 0;
    private const int ToField = 1;
    private const int CellField = 2;

    private readonly SheetColumn cells = values.AddColumn(sheet, table, CellField);

    // Rows and columns are counted within the matrix, from the first cell inside its edges.
    private readonly Dictionary<string, int> columnOf = [];
    private readonly List<RowLabel> rowLabels = [];
    private readonly HashSet<string> rowIds = [];
    private readonly List<Position> blanks = [];
    private string[] columnIds = [];

    // Where the edges are in the sheet.
    private int topEdgeLine;
    private int leftEdgeColumn;

    // Edges that are not known as sites mark a matrix only by having the same ids.
    private bool mustBeSquare;

    private int zerosOffDiagonal;

    private enum Triangle
    {
        None,
        Upper,
        Lower,
    }

    /// <summary>Whether a row begins with a site, under a corner that is none and a row of mostly sites.</summary>
    public static bool IsEdgeOfSites(SheetRow top, SheetRow next, Predicate<string> isSite)
    {
        int corner = next.FirstFilledColumn;
        if (corner < 0 || !isSite(next[corner].AsText) || isSite(top[corner].AsText))
            return false;
        var edge = top.Cells.Skip(corner + 1).ToList();
        return 2 * edge.Count(cell => isSite(cell.AsText)) > edge.Count;
    }

    /// <summary>False if there are errors.</summary>
    public bool Read(BufferedRows rows)
    {
        int errors = diagnostics.ErrorCount;
        int top = FindTopEdge(rows.Head);
        if (top < 0)
        {
            Error(
                line: 0,
                $"is neither a table with the columns from, to and {cells.Field.Name}, "
                    + "nor a matrix with the ids of sites on both edges"
            );
            return false;
        }
        ReadTopEdge(rows.Head[top], rows.Head[top + 1]);
        table.Origin = CellOf;
        foreach (var row in rows.After(top))
        {
            // A fault in the top edge or the first row would only repeat itself in every other.
            if (diagnostics.ErrorCount > errors && rowIds.Count == 0)
                break;
            ReadRow(row);
        }
        if (diagnostics.ErrorCount > errors)
            return false;
        ReportIfCutShort();
        if (cells.Field.NullIsInfinite)
            AddMissingRoads();
        return diagnostics.ErrorCount == errors;
    }

    private int FindTopEdge(List<SheetRow> head)
    {
        for (int row = 0; row + 1 < head.Count; row++)
        {
            if (IsEdgeOfSquare(head[row], head[row + 1]) || IsEdgeOfSites(head[row], head[row + 1], isSite))
                return row;
        }

        // The first id on the left may be mistyped, and its row then gets the error.
        for (int row = 0; row + 2 < head.Count; row++)
        {
            if (IsEdgeOfSites(head[row], head[row + 2], isSite))
                return row;
        }
        return -1;
    }

    /// <summary>Whether the id that begins a row stands in the row above, further right.</summary>
    private bool IsEdgeOfSquare(SheetRow top, SheetRow next)
    {
        int corner = next.FirstFilledColumn;

        // A row that begins with a site and ends in none is a leg, under headers that are not known.
        bool isLeg = isSite(top[corner].AsText) && !isSite(top.Cells[^1].AsText);
        return !isLeg && top.Cells.Skip(corner + 1).Any(cell => cell.AsText == next[corner].AsText);
    }

    private void ReadTopEdge(SheetRow top, SheetRow next)
    {
        topEdgeLine = top.Number;
        leftEdgeColumn = next.FirstFilledColumn;
        columnIds = [.. top.Cells.Skip(leftEdgeColumn + 1).Select(cell => cell.AsText)];
        ReadUnit(top[leftEdgeColumn].AsText);
        mustBeSquare = !IsEdgeOfSites(top, next, isSite);
        foreach (var (column, id) in columnIds.Index())
        {
            if (id.Length == 0)
                Error(topEdgeLine, "has no id", Label(column));
            else if (!columnOf.TryAdd(id, column))
                Error(topEdgeLine, $"{Quote.Text(id)} heads a second column", Label(column));
        }
    }

    /// <summary>The corner may give it, alone or after a caption.</summary>
    private void ReadUnit(string corner)
    {
        var unit = TimeUnit.Of(Headers.UnitOf(corner) ?? corner.Trim('(', ')', '[', ']'));
        if (cells.Time is { } time && unit is { PerHour: not null, IsRate: false })
            time.Unit = unit;
    }

    private void ReadRow(SheetRow row)
    {
        string id = row[leftEdgeColumn].AsText;
        if ((long)rowIds.Count * columnIds.Length > table.Schema.MostRows)
            throw sheet.Fatal($"has more than {table.Schema.MostRows:N0} cells, the most that the engine takes");
        if (!columnOf.ContainsKey(id) && (mustBeSquare || !isSite(id)))
            Error(row.Number, $"{Quote.Text(id)} {(mustBeSquare ? "heads no column" : "is not a site")}");
        else if (!rowIds.Add(id))
            Error(row.Number, $"{Quote.Text(id)} begins a second row; times go in {RoadTimes.SheetName}");
        else if (row.Cells.Count > SheetColumnOf(columnIds.Length))
            Error(row.Number, "has more cells than there are ids above");
        else
            ReadCells(row, id);
    }

    private void ReadCells(SheetRow row, string id)
    {
        rowLabels.Add(new(id, row.Number));
        for (int column = 0; column < columnIds.Length; column++)
        {
            var cell = row[SheetColumnOf(column)];
            bool isDiagonal = columnIds[column] == id;
            if (isDiagonal && (cell.IsBlank || cell.Text is "-" or "x" or "X"))
                continue;
            if (!isDiagonal && (cell.Number == 0 || cell.Text == "0"))
                zerosOffDiagonal++;
            var position = new Position(rowLabels.Count - 1, column);
            if (cell.IsBlank)
                blanks.Add(position);
            else
                values.Set(cells, AddLeg(position), row.Number, cell);
        }
    }

    /// <summary>
    /// Depots by customers share no id. Edges that share only some may be those of a square that was cut short.
    /// </summary>
    private void ReportIfCutShort()
    {
        if (!rowIds.Overlaps(columnIds) || columnIds.Except(rowIds).FirstOrDefault() is not { } lacking)
            return;
        string message = $"{Quote.Text(lacking)} heads a column but begins no row, so the matrix is not square";
        if (mustBeSquare)
            Error(line: 0, message);
        else
            diagnostics.Warn(new(Cell: sheet.Place), message);
    }

    /// <summary>
    /// A pair that the table leaves out in one direction takes the other's distance, so a triangle that is blank needs
    /// no rows.
    /// </summary>
    private void AddMissingRoads()
    {
        var mirrored = Triangle.None;
        if (rowIds.SetEquals(columnIds))
        {
            long triangleSize = (long)columnIds.Length * (columnIds.Length - 1) / 2;
            if (zerosOffDiagonal >= triangleSize && triangleSize > 1)
            {
                diagnostics.Warn(
                    new(Cell: sheet.Place),
                    "half of the distances or more are 0; for a symmetric matrix, leave one triangle blank"
                );
            }
            mirrored = BlankTriangle(triangleSize);
        }
        foreach (var blank in blanks)
        {
            if (mirrored == Triangle.None || TriangleOf(blank) != mirrored)
                table.SetInfinite(AddLeg(blank), CellField);
        }
    }

    private Triangle BlankTriangle(long triangleSize)
    {
        int upper = blanks.Count(blank => TriangleOf(blank) == Triangle.Upper);
        if (upper == triangleSize)
            return Triangle.Upper;
        return blanks.Count - upper == triangleSize ? Triangle.Lower : Triangle.None;
    }

    /// <summary>Of a cell off the diagonal of a square, as if the rows were in the order of the columns.</summary>
    private Triangle TriangleOf(Position cell) =>
        cell.Column > columnOf[rowLabels[cell.Row].Id] ? Triangle.Upper : Triangle.Lower;

    /// <summary>Returns its row in the table.</summary>
    private int AddLeg(Position cell)
    {
        var label = rowLabels[cell.Row];
        int leg = table.AddRow(label.Line);
        table.Set(leg, FromField, label.Id);
        table.Set(leg, ToField, columnIds[cell.Column]);
        return leg;
    }

    /// <summary>A leg's ends are on the edges, and its distance is inside.</summary>
    private CellPlace CellOf(int leg, int line, string? field)
    {
        if (field == "from")
            return sheet.Place with { Row = line, Column = $"column {Sheet.Letters(leftEdgeColumn)}" };
        int column = columnOf.GetValueOrDefault(table.Texts("to").At(leg));
        return sheet.Place with { Row = field == "to" ? topEdgeLine : line, Column = Label(column) };
    }

    [MethodImpl(Compile.Inline)]
    private int SheetColumnOf(int column) => leftEdgeColumn + 1 + column;

    private string Label(int column) => $"column {Sheet.Letters(SheetColumnOf(column))}";

    private void Error(int line, string message, string? column = null) =>
        diagnostics.Error(new(table.Schema.Name, Cell: sheet.Place with { Row = line, Column = column }), message);

    private readonly record struct RowLabel(string Id, int Line);

    private readonly record struct Position(int Row, int Column);
}
