using ClosedXML.Excel;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>How far the values that a workbook has saved for its formulas can be believed.</summary>
internal enum SavedValues
{
    /// <summary>Another program saved them. LibreOffice, for one, keeps the zeros that a script put there.</summary>
    Unproven,

    /// <summary>Excel worked them out.</summary>
    Current,

    /// <summary>The workbook asks to be recalculated, as one does that a script wrote.</summary>
    Stale,
}

/// <summary>Decides what a formula's cell holds: its saved value, one that is worked out, or a fault.</summary>
internal sealed class Formulas(SavedValues trust, Func<Calculation> calculate)
{
    private const string Remedy = "open the workbook in Excel and save it; in LibreOffice, press Ctrl+Shift+F9 first";

    // Programs differ in whether they round the difference of nearly equal numbers to 0.
    private const double RoundingError = 1e-9;

    private readonly Lazy<Calculation> calculation = new(calculate);

    public static string Unsaved(string cause) => $"has a formula without a saved result, and {cause}; {Remedy}";

    /// <summary>Whether it may only hold the place of a value.</summary>
    /// <param name="saved">Null if there is none.</param>
    public bool IsMissing(Cell? saved) =>
        saved is null || (trust == SavedValues.Stale && saved is ({ IsBlank: true } or { Number: 0 }));

    /// <param name="formula">Stands for the cell's text if there is a fault, as in a header.</param>
    /// <param name="doubt">Set if the saved value is taken, although it may be a placeholder.</param>
    public Cell ValueOf(CellAddress address, string formula, Cell? saved, out string? doubt)
    {
        doubt = null;
        bool isZero = saved is { Number: 0 };
        bool isBelieved = trust == SavedValues.Current || (trust == SavedValues.Unproven && !isZero);
        if (saved is { } believed && isBelieved)
            return believed;
        var result = calculation.Value.At(address);
        if (result.IsCircular && (isZero || IsMissing(saved)))
            return Refused(formula, "has a circular formula, which depends on its own value; break the circle");
        if (IsMissing(saved))
            return WorkedOut(formula, result);
        if (result.Obstacle is not null || result.Value.IsError)
        {
            if (isZero)
                doubt = $"a formula's saved result is 0, which the engine cannot confirm; to be sure, {Remedy}";
            return saved.GetValueOrDefault();
        }
        return trust == SavedValues.Stale
            ? CellOf(result.Value)
            : CheckedZero(formula, saved.GetValueOrDefault(), result.Value);
    }

    /// <summary>For a cell that has no saved value to fall back on.</summary>
    private static Cell WorkedOut(string formula, FormulaResult result)
    {
        if (result.Obstacle is not null)
            return Refused(formula, Unsaved(result.Obstacle));
        if (result.Value.IsError)
            return Refused(formula, $"has a formula that gives the error {result.Value}");
        return CellOf(result.Value);
    }

    /// <summary>A saved 0 that may be a placeholder stands only if the formula agrees.</summary>
    private static Cell CheckedZero(string formula, Cell zero, XLCellValue value)
    {
        var worked = CellOf(value);
        if (worked is { Number: > -RoundingError and < RoundingError } || value.IsBoolean)
            return zero;
        return Refused(
            formula,
            $"has the saved result 0, but its formula gives {Quote.Text(worked.AsText)}; "
                + "recalculate (Ctrl+Shift+F9 in LibreOffice, Ctrl+Alt+F9 in Excel), and save"
        );
    }

    private static Cell Refused(string formula, string fault) => new($"={formula}", Fault: fault);

    private static Cell CellOf(XLCellValue value) =>
        value.Type switch
        {
            XLDataType.Blank => new(Number: 0),
            XLDataType.Text => Cell.Of(value.GetText(), isCsv: false),
            XLDataType.Boolean => new(value.GetBoolean() ? "TRUE" : "FALSE"),
            _ => new(Number: value.GetUnifiedNumber()),
        };
}
