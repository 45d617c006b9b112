using System.Globalization;
using System.Xml;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>One sheet of a workbook.</summary>
internal sealed class WorkbookSheet(Workbook book, CellPlace place, string name, Uri part) : Sheet(place, name)
{
    // An array formula is a few bytes, however many cells it fills. This is a whole column of them.
    private const int LargestArray = 1 << 20;

    private readonly List<CellRange> totals = [];

    // Those that reach the row being read. Only the first cell of each has the formula.
    private readonly List<(CellRange Range, string Formula)> arrays = [];

    // Gaps in a row are filled with blanks, so a few far cells could take as long as a full sheet.
    private long cellsLeft = 200_000_000;

    private int rowNumber;
    private bool isDoubted;

    public override IEnumerable<SheetRow> Rows(Func<string, bool> isHeader, int most)
    {
        using var rows = ReadRows(isHeader).GetEnumerator();
        while (Next(rows))
            yield return rows.Current;
    }

    private bool Next(IEnumerator<SheetRow> rows)
    {
        try
        {
            return rows.MoveNext();
        }
        catch (Exception failure) when (Workbook.IsDamage(failure))
        {
            throw Fatal("is damaged", rowNumber);
        }
    }

    private IEnumerable<SheetRow> ReadRows(Func<string, bool> isHeader)
    {
        FindTotals();

        // They are listed after the rows, so this takes a pass of its own.
        var merges = book.Elements(part, Workbook.MostUnpacked, "mergeCell").Select(xml => CellRange.Parse(xml["ref"]));
        var merged = new MergedCells(merges, isHeader);
        foreach (var row in SavedRows().Where(row => row.Cells.Count > 0))
        {
            merged.Fill(row);
            cellsLeft -= row.Cells.Count;
            if (cellsLeft < 0)
                throw TooManyCells();
            yield return row;
        }
    }

    private void FindTotals()
    {
        foreach (var table in book.Links(part, "table"))
        {
            foreach (var xml in book.Elements(table.Part, Workbook.MostOtherBytes, "table"))
            {
                if (xml["totalsRowCount"] is null or "0")
                    continue;
                var range = CellRange.Parse(xml["ref"]);
                totals.Add(range with { Top = range.Bottom });
                Remark(Severity.Note, "is a table's totals row, and is skipped", range.Bottom);
            }
        }
    }

    /// <summary>With the rows that only an array formula fills, which a script leaves out.</summary>
    private IEnumerable<SheetRow> SavedRows()
    {
        List<Cell> cells = [];
        rowNumber = 0;
        foreach (var xml in book.Elements(part, Workbook.MostUnpacked, "row"))
        {
            int number = xml["r"] is { } stated ? int.Parse(stated) : rowNumber + 1;
            while (arrays.Count > 0 && rowNumber + 1 < number)
                yield return ReadRow(new(rowNumber + 1, cells), null);
            yield return ReadRow(new(number, cells), xml.IsEmptyElement ? null : xml);
        }
        while (arrays.Count > 0)
            yield return ReadRow(new(rowNumber + 1, cells), null);
    }

    /// <param name="xml">Null if the row has no saved cells.</param>
    private SheetRow ReadRow(SheetRow row, XmlReader? xml)
    {
        rowNumber = row.Number;
        row.Cells.Clear();
        int column = -1;
        for (int depth = xml?.Depth ?? 0; xml is not null && xml.Read() && xml.Depth > depth; )
        {
            Workbook.RequireDepth(xml);
            if (xml.NodeType != XmlNodeType.Element || xml.LocalName != "c")
                continue;
            int next = Math.Max(column + 1, CellRange.ColumnOf(xml["r"]));
            FillArrays(row, column + 1, next - 1);
            column = next;
            Put(row, column, ReadCell(xml, column));
        }
        FillArrays(row, column + 1, MostColumns);
        arrays.RemoveAll(array => array.Range.Bottom <= rowNumber);
        return row;
    }

    private void FillArrays(SheetRow row, int first, int last)
    {
        foreach (var (range, formula) in arrays)
        {
            for (int column = Math.Max(first, range.Left); column <= Math.Min(last, range.Right); column++)
                Put(row, column, ValueOf(formula, column, saved: null));
        }
    }

    private void Put(SheetRow row, int column, Cell cell)
    {
        if (cell.IsBlank)
            return;
        if (column >= MostColumns)
            throw TooManyCells();
        row.Set(column, cell);
    }

    private Cell ReadCell(XmlReader xml, int column)
    {
        string? type = xml["t"];
        string? value = null;
        string? formula = null;
        var format = xml["s"] is { } style ? book.Formats.ElementAtOrDefault(int.Parse(style)) : default;
        bool isDynamic = book.HasDynamicArrays && xml["cm"] is not null;
        bool isEmpty = xml.IsEmptyElement;
        string inside = "";
        CellRange? array = null;
        for (int depth = xml.Depth; !isEmpty && xml.Read() && xml.Depth > depth; )
        {
            Workbook.RequireDepth(xml);
            if (xml.NodeType == XmlNodeType.EndElement)
                inside = "";
            else if (xml.NodeType != XmlNodeType.Element)
            {
                if (inside == "v")
                    value += xml.Value;
                if (inside == "f")
                    formula += xml.Value;
            }
            else if (xml.LocalName == "is")
                value = Workbook.ReadText(xml);
            else
            {
                inside = xml.IsEmptyElement ? "" : xml.LocalName;
                if (xml.LocalName != "f")
                    continue;
                formula = "";
                if (xml["t"] is "array" or "dataTable" && xml["ref"] is { } cells)
                    array = CellRange.Parse(cells);
            }
        }
        foreach (var range in totals)
        {
            if (range.Contains(rowNumber, column))
                return default;
        }
        var saved = Saved(type, value);
        if (array?.Size > LargestArray)
            throw TooManyCells();
        if (array is { Size: > 1 } filled)
            arrays.Add((filled, formula ?? ""));
        if (isDynamic && book.Formulas.IsMissing(saved))
        {
            string cause = $"the engine cannot tell which cells it fills from column {Letters(column)} on";
            throw Fatal(Formulas.Unsaved(cause), rowNumber);
        }
        formula ??= ArrayFormulaAt(column);
        var cell = formula is null ? saved.GetValueOrDefault() : ValueOf(formula, column, saved);
        return cell.Number is { } number ? format.Show(number, book.IsFrom1904) : cell;
    }

    private string? ArrayFormulaAt(int column)
    {
        foreach (var (range, formula) in arrays)
        {
            if (range.Contains(rowNumber, column))
                return formula;
        }
        return null;
    }

    /// <summary>Null if the cell has no value, not even an empty text.</summary>
    private Cell? Saved(string? type, string? value) =>
        type switch
        {
            "str" => Cell.Of(Workbook.Unescaped(value ?? ""), isCsv: false),
            _ when value is null => null,
            "s" => Cell.Of(SharedText(int.Parse(value)), isCsv: false),
            "inlineStr" => Cell.Of(value, isCsv: false),
            "b" => new(value is "0" or "false" ? "FALSE" : "TRUE"),
            "e" => new(value, Fault: $"holds the error {Quote.Printable(value)}"),
            "d" => new(value, Fault: "is a date, where a plain number or an id should be"),
            _ => new(Number: double.Parse(value, NumberStyles.Float, CultureInfo.InvariantCulture)),
        };

    private string SharedText(int index) => book.Texts.ElementAtOrDefault(index) ?? throw new InvalidDataException();

    private Cell ValueOf(string formula, int column, Cell? saved)
    {
        var cell = book.Formulas.ValueOf(new(Name, rowNumber, column), formula, saved, out string? doubt);
        if (doubt is not null && !isDoubted)
            Remark(Severity.Warning, doubt, rowNumber);
        isDoubted |= doubt is not null;
        return cell;
    }

    private InvalidInputException TooManyCells() => Fatal("has more cells than the engine reads", rowNumber);
}
