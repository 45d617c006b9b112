using System.Runtime.CompilerServices;
using System.Xml;

namespace LrpEngine.Formats.Sheets;

/// <summary>One sheet of a workbook.</summary>
internal sealed class WorkbookSheet(Workbook book, CellPlace place, string name, Uri part) : Sheet(place, name)
{
    // An array formula is a few bytes, however many cells it fills. This is a whole column of them.
    private const int LargestArray = 1 << 20;

    // Gaps in a row are filled with blanks, so a few far cells could take as long as a full sheet.
    private const long MostCells = 200_000_000;

    private readonly List<CellRange> totalsRows = [];

    // Those that reach the row being read. Only the first cell of each has the formula.
    private readonly List<ArrayFormula> arrays = [];

    private long cellsRead;
    private int rowNumber;
    private bool hasWarnedOfDoubt;

    public override IEnumerable<SheetRow> Rows(Func<string, bool> isHeader, int most)
    {
        using var rows = ShownRows(isHeader).GetEnumerator();
        while (MoveNext(rows))
            yield return rows.Current;
    }

    /// <summary>An iterator cannot catch around its own <c>yield</c>.</summary>
    private bool MoveNext(IEnumerator<SheetRow> rows)
    {
        try
        {
            return rows.MoveNext();
        }
        catch (Exception failure) when (WorkbookPackage.IsDamage(failure))
        {
            throw Fatal("is damaged", rowNumber);
        }
    }

    /// <summary>As a user sees them: with merged cells filled in.</summary>
    private IEnumerable<SheetRow> ShownRows(Func<string, bool> isHeader)
    {
        FindTotalsRows();
        var merged = new MergedCells(MergedRanges(), isHeader);
        foreach (var row in SavedRows())
        {
            if (row.Cells.Count == 0)
                continue;
            merged.Fill(row);
            cellsRead += row.Cells.Count;
            if (cellsRead > MostCells)
                throw TooManyCells();
            yield return row;
        }
    }

    private IEnumerable<XmlReader> Elements(string element) =>
        book.Package.Elements(part, WorkbookPackage.MostUnpackedBytes, element);

    /// <summary>They are listed after the rows, so a sheet that has any must be parsed twice.</summary>
    private IEnumerable<CellRange> MergedRanges()
    {
        if (!book.Package.MayHaveElement(part, "mergeCell"u8))
            return [];
        return Elements("mergeCell").Select(xml => CellRange.Parse(xml["ref"]));
    }

    private void FindTotalsRows()
    {
        foreach (var table in book.Package.Links(part, "table"))
        {
            foreach (var xml in book.Package.Elements(table.Part, WorkbookPackage.MostMetadataBytes, "table"))
            {
                if (xml["totalsRowCount"] is null or "0")
                    continue;
                var range = CellRange.Parse(xml["ref"]);
                totalsRows.Add(range with { Top = range.Bottom });
                Remark(Severity.Note, "is a table's totals row, and is skipped", range.Bottom);
            }
        }
    }

    /// <summary>With the rows that only an array formula fills, which a script leaves out.</summary>
    private IEnumerable<SheetRow> SavedRows()
    {
        List<Cell> cells = [];
        rowNumber = 0;
        foreach (var xml in Elements("row"))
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
        int nextColumn = 0;
        int depth = xml?.Depth ?? 0;
        while (xml is not null && WorkbookPackage.ReadInside(xml, depth))
        {
            if (xml.NodeType != XmlNodeType.Element || xml.LocalName != "c")
                continue;

            // A cell without a reference follows the one before it.
            int column = Math.Max(nextColumn, CellRange.ColumnOf(xml["r"]));
            FillArrays(row, nextColumn, column - 1);
            Put(row, column, ReadCell(xml, column));
            nextColumn = column + 1;
        }
        if (arrays.Count > 0)
        {
            FillArrays(row, nextColumn, MostColumns);
            arrays.RemoveAll(array => array.Range.Bottom <= rowNumber);
        }
        return row;
    }

    /// <summary>Works out the cells between two columns that are not saved, but that an array formula covers.</summary>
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
        var element = CellElement.Read(xml, book);
        if (IsInTotalsRow(column))
            return default;
        var saved = element.SavedValue(book);
        if (element.ArrayRange is { } range)
            StartArray(new(range, element.Formula ?? ""));
        if (element.IsDynamic && book.Formulas.IsMissing(saved))
        {
            string cause = $"the engine cannot tell which cells it fills from column {Letters(column)} on";
            throw Fatal(Formulas.Unsaved(cause), rowNumber);
        }
        string? formula = element.Formula ?? ArrayFormulaAt(column);
        var cell = formula is null ? saved.GetValueOrDefault() : ValueOf(formula, column, saved);
        return cell.Number is { } number ? element.Format.Show(number, book.IsFrom1904) : cell;
    }

    [MethodImpl(Compile.Inline)]
    private bool IsInTotalsRow(int column)
    {
        foreach (var range in totalsRows)
        {
            if (range.Contains(rowNumber, column))
                return true;
        }
        return false;
    }

    private void StartArray(ArrayFormula array)
    {
        if (array.Range.Size > LargestArray)
            throw TooManyCells();
        if (array.Range.Size > 1)
            arrays.Add(array);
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

    private Cell ValueOf(string formula, int column, Cell? saved)
    {
        var cell = book.Formulas.ValueOf(new(Name, rowNumber, column), formula, saved, out string? doubt);
        if (doubt is not null && !hasWarnedOfDoubt)
        {
            Remark(Severity.Warning, doubt, rowNumber);
            hasWarnedOfDoubt = true;
        }
        return cell;
    }

    private InvalidInputException TooManyCells() => Fatal("has more cells than the engine reads", rowNumber);

    private readonly record struct ArrayFormula(CellRange Range, string Formula);
}
