using System.Text.RegularExpressions;
using ClosedXML.Excel;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <param name="Row">Counted from 1.</param>
/// <param name="Column">Counted from 0.</param>
internal readonly record struct CellAddress(string Sheet, int Row, int Column);

/// <param name="Obstacle">Why there is no value.</param>
internal readonly record struct FormulaResult(XLCellValue Value, string? Obstacle = null, bool IsCircular = false);

/// <summary>All formulas of a workbook, worked out afresh by ClosedXML as far as it can be relied on.</summary>
internal sealed partial class Calculation
{
    private readonly Dictionary<CellAddress, FormulaResult> results = [];

    // Of each cell that has no entry in the results.
    private string obstacle = "it depends on a formula that the engine cannot work out";

    private Calculation() { }

    public static Calculation Impossible(string obstacle) => new() { obstacle = obstacle };

    public static Calculation Of(string path)
    {
        var calculation = new Calculation();
        try
        {
            using var book = new XLWorkbook(path);
            calculation.Run(book);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The library throws many kinds of exception for what it does not support.
            calculation.Explain(failure);
        }
        return calculation;
    }

    public FormulaResult At(CellAddress address) => results.GetValueOrDefault(address, new(default, obstacle));

    private static CellAddress AddressOf(IXLCell cell) =>
        new(cell.Worksheet.Name, cell.Address.RowNumber, cell.Address.ColumnNumber - 1);

    private static bool MayBePlaceholder(XLCellValue saved) =>
        saved.IsBlank || (saved.IsUnifiedNumber && saved.GetUnifiedNumber() == 0) || saved.Equals("");

    [GeneratedRegex(@"'\$(?<sheet>.*)'!\$(?<cell>\w+) is part of a cycle")]
    private static partial Regex Cycle();

    private void Run(XLWorkbook book)
    {
        var support = new FormulaSupport(book);
        List<IXLCell> cells = [.. book.Worksheets.SelectMany(sheet => sheet.CellsUsed(cell => cell.HasFormula))];
        var unsupported = FindUnsupported(cells, support);

        // A formula that the library would get wrong gives way to its saved value.
        foreach (var (cell, saved) in unsupported)
        {
            if (cell.HasArrayFormula)
                cell.Worksheet.Range(cell.FormulaReference).Clear(XLClearOptions.Contents);
            cell.Value = saved;
        }
        book.RecalculateAllFormulas();

        // Changing a cell marks all that depends on it, even where IFERROR would hide that it is unknown.
        foreach (var (cell, _) in unsupported.Where(each => MayBePlaceholder(each.Saved)))
            cell.Value = XLError.NoValueAvailable;
        foreach (var cell in cells.Where(cell => !cell.NeedsRecalculation))
            results.TryAdd(AddressOf(cell), new(cell.CachedValue));
    }

    /// <summary>Also records the obstacle of each.</summary>
    private List<UnsupportedFormula> FindUnsupported(List<IXLCell> cells, FormulaSupport support)
    {
        List<UnsupportedFormula> unsupported = [];
        foreach (var cell in cells)
        {
            // Taken first, because the formula may be rewritten.
            var saved = cell.CachedValue;
            if (support.Prepare(cell) is not { } feature)
                continue;
            results[AddressOf(cell)] = new(default, $"the engine cannot work out {feature}");
            unsupported.Add(new(cell, saved));
        }
        return unsupported;
    }

    private void Explain(Exception failure)
    {
        var cycle = Cycle().Match(failure.Message);
        if (!cycle.Success)
        {
            obstacle = "the engine cannot work out this workbook's formulas";
            return;
        }
        string sheet = cycle.Groups["sheet"].Value;
        string cell = cycle.Groups["cell"].Value;
        var place = CellRange.Parse(cell);
        obstacle = $"the formula in {Quote.Printable(sheet)}!{cell} is circular, which must be mended first";
        results[new(sheet, place.Top, place.Left)] = new(default, obstacle, IsCircular: true);
    }

    private readonly record struct UnsupportedFormula(IXLCell Cell, XLCellValue Saved);
}
