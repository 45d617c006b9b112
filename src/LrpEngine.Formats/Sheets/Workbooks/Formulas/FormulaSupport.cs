using System.Text.RegularExpressions;
using ClosedXML.Excel;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Tells the formulas that ClosedXML works out as a spreadsheet does from those that it does not.</summary>
internal sealed partial class FormulaSupport(XLWorkbook book)
{
    // What these give depends on the day, on chance or on a filter, so that two programs need not agree.
    private static readonly string[] Unsteady = ["NOW", "TODAY", "RAND", "RANDBETWEEN", "SUBTOTAL"];

    // In an array formula, the library gives most other functions only the first value of a range.
    private static readonly string[] OfArrays = ["SUM", "MIN", "MAX", "SUMPRODUCT", "MMULT", "TRANSPOSE"];

    private readonly Dictionary<string, bool> functions = new(StringComparer.OrdinalIgnoreCase);

    private readonly HashSet<string> rangeNames = new(
        book.DefinedNames.Concat(book.Worksheets.SelectMany(sheet => sheet.DefinedNames))
            .Where(name => name.RefersTo.Contains(':'))
            .Select(name => name.Name),
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Readies a cell's formula for the library.</summary>
    /// <returns>What in it the library cannot do, or null.</returns>
    public string? Prepare(IXLCell cell)
    {
        string formula = cell.FormulaA1;
        if (formula.Contains('[') && !cell.HasArrayFormula)
        {
            // The library looks for a table on the formula's sheet, and does not see what depends on one.
            formula = TableColumn().Replace(formula, match => CellsOf(match, cell.Address.RowNumber) ?? match.Value);
            if (formula != cell.FormulaA1)
                cell.FormulaA1 = formula;
        }
        string bare = TextOrSheet().Replace(formula, "");
        if (Function().Matches(bare).FirstOrDefault(call => !IsKnown(call.Value)) is { } unknown)
            return Quote.Printable(unknown.Value.Replace("_xlfn.", "").Replace("_xlws.", ""));
        if (bare.AsSpan().ContainsAny("[@") || formula.Contains("]!") || formula.Contains("'["))
            return "its link to a table or another file";
        if (cell.HasArrayFormula)
        {
            var single = Function()
                .Matches(bare)
                .FirstOrDefault(call => !OfArrays.Contains(call.Value.ToUpperInvariant()));
            return single is null ? null : $"{single.Value} in an array formula";
        }
        bare = PlainSumProduct().Replace(bare, "0");
        if (bare.Contains("SUMPRODUCT(", StringComparison.OrdinalIgnoreCase))
            return "a function inside SUMPRODUCT";
        bare = Name().Replace(bare, name => rangeNames.Contains(name.Value) ? "A:A" : name.Value);
        return RangeAsOperand().IsMatch(bare) ? "a whole range where one value should be" : null;
    }

    [GeneratedRegex(
        """
            "[^"]*"|(?<table>[\w.]+)\[(?:(?<row>\[#This Row\],)\[(?<column>[^\[\]]+)\]|(?<column>[^\[\]#]+))\]
            """
    )]
    private static partial Regex TableColumn();

    [GeneratedRegex(
        """
            "[^"]*"|(?:'[^']*')+!|[\w.]+!
            """
    )]
    private static partial Regex TextOrSheet();

    [GeneratedRegex(@"[\w.]+(?=\()")]
    private static partial Regex Function();

    [GeneratedRegex(@"[\w.]+")]
    private static partial Regex Name();

    /// <summary>One without a function inside, which the library would apply to a single cell of a range.</summary>
    [GeneratedRegex(@"SUMPRODUCT\((?:[^()]|(?<![\w.])\([^()]*\))*\)", RegexOptions.IgnoreCase)]
    private static partial Regex PlainSumProduct();

    /// <summary>A spreadsheet takes the range's cell in the formula's row here, and the library its first.</summary>
    [GeneratedRegex(@"[-+*/^&<>=]\s*[\w$]+:|:[\w$]+\s*[-+*/^&<>=%]")]
    private static partial Regex RangeAsOperand();

    private string? CellsOf(Match reference, int row)
    {
        bool Is(string name, string part) =>
            name.Equals(reference.Groups[part].Value, StringComparison.OrdinalIgnoreCase);
        var table = book.Worksheets.SelectMany(sheet => sheet.Tables).FirstOrDefault(each => Is(each.Name, "table"));
        if (table?.Fields.FirstOrDefault(each => Is(each.Name, "column")) is not { } field)
            return null;
        if (table.DataRange?.RangeAddress is not { FirstAddress: var first, LastAddress: var last })
            return null;
        string column = Sheet.Letters(first.ColumnNumber - 1 + field.Index);
        string start = $"'{table.Worksheet.Name.Replace("'", "''")}'!{column}";
        if (!reference.Groups["row"].Success)
            return $"{start}{first.RowNumber}:{column}{last.RowNumber}";
        return row >= first.RowNumber && row <= last.RowNumber ? $"{start}{row}" : null;
    }

    private bool IsKnown(string function)
    {
        if (functions.TryGetValue(function, out bool isKnown))
            return isKnown;
        try
        {
            isKnown = !book.Evaluate($"{function}()").Equals(XLError.NameNotRecognized);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // Only of a function that it knows can the library say that arguments are missing.
            isKnown = true;
        }
        isKnown &= !Unsteady.Contains(function, StringComparer.OrdinalIgnoreCase);
        functions[function] = isKnown;
        return isKnown;
    }
}
