using System.Text.RegularExpressions;
using ClosedXML.Excel;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Tells the formulas that ClosedXML works out as a spreadsheet does from those that it does not.</summary>
internal sealed partial class FormulaSupport(XLWorkbook book)
{
    // What these give depends on the day, on chance or on a filter, so that two programs need not agree.
    private static readonly string[] VolatileFunctions = ["NOW", "TODAY", "RAND", "RANDBETWEEN", "SUBTOTAL"];

    // In an array formula, the library gives most other functions only the first value of a range.
    private static readonly string[] ArrayFunctions = ["SUM", "MIN", "MAX", "SUMPRODUCT", "MMULT", "TRANSPOSE"];

    // The library takes a wildcard in these as a plain character, or matches only part of what it should.
    private static readonly string[] Matchers = ["VLOOKUP", "HLOOKUP", "MATCH", "SEARCH"];

    private readonly Dictionary<string, bool> isKnownByName = new(StringComparer.OrdinalIgnoreCase);

    private readonly HashSet<string> rangeNames = RangeNamesOf(book);

    /// <summary>Readies a cell's formula for the library.</summary>
    /// <returns>What in it the library cannot do, or null.</returns>
    public string? Prepare(IXLCell cell)
    {
        string formula = ResolveTableColumns(cell);
        string bare = TextOrSheet().Replace(formula, "");
        string[] functions = [.. Function().Matches(bare).Select(call => call.Value)];
        if (functions.FirstOrDefault(function => !IsKnown(function)) is { } unknown)
            return Quote.Printable(unknown.Replace("_xlfn.", "").Replace("_xlws.", ""));
        bool linksToTable = bare.AsSpan().ContainsAny("[@");
        bool linksToFile = formula.Contains("]!") || formula.Contains("'[");
        if (linksToTable || linksToFile)
            return "its link to a table or another file";
        if (RangeOfSheets().IsMatch(Text().Replace(formula, "")))
            return "a range of sheets";
        if (functions.Any(IsMatcher) && Text().Matches(formula).Any(HasWildcard))
            return "a wildcard";
        if (cell.HasArrayFormula)
            return ObstacleInArray(functions);
        return ObstacleInSingleCell(bare) ?? Rewrite(cell, formula);
    }

    /// <returns>What stands in the way, or null.</returns>
    private static string? Rewrite(IXLCell cell, string formula)
    {
        if (FormulaRewriter.Rewrite(formula) is not { } rewritten)
            return "so long a formula";
        if (rewritten != formula)
            cell.FormulaA1 = rewritten;
        return null;
    }

    private static bool IsMatcher(string function) => Matchers.Contains(function, StringComparer.OrdinalIgnoreCase);

    private static bool HasWildcard(Match text) => text.ValueSpan.ContainsAny("*?~");

    private static HashSet<string> RangeNamesOf(XLWorkbook book)
    {
        var all = book.DefinedNames.Concat(book.Worksheets.SelectMany(sheet => sheet.DefinedNames));
        var ofRanges = all.Where(name => name.RefersTo.Contains(':'));
        return ofRanges.Select(name => name.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
    }

    private static string? ObstacleInArray(string[] functions)
    {
        string? function = functions.FirstOrDefault(name => !ArrayFunctions.Contains(name.ToUpperInvariant()));
        return function is null ? null : $"{function} in an array formula";
    }

    /// <summary>
    /// Sales[qty] or Sales[[#This Row],[qty]]. A text in quotes matches too, so that it is passed over.
    /// </summary>
    [GeneratedRegex(
        """
            "[^"]*"|(?<table>[\w.]+)\[(?:(?<row>\[#This Row\],)\[(?<column>[^\[\]]+)\]|(?<column>[^\[\]#]+))\]
            """
    )]
    private static partial Regex TableColumn();

    /// <summary>A text in quotes, or a sheet's name with its exclamation mark.</summary>
    [GeneratedRegex(
        """
            "[^"]*"|(?:'[^']*')+!|[\w.]+!
            """
    )]
    private static partial Regex TextOrSheet();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Text();

    [GeneratedRegex(@"[\w.]+(?=\()")]
    private static partial Regex Function();

    /// <summary>Jan:Mar!A1 or 'Jan 1:Mar 1'!A1, but not Jan!A1:Jan!A9.</summary>
    [GeneratedRegex(@"(?<![\w.!$])[\w.]+:[\w.]+!|(?<![\w'])'[^':!]*:[^':!]*'!")]
    private static partial Regex RangeOfSheets();

    [GeneratedRegex(@"[\w.]+")]
    private static partial Regex Name();

    /// <summary>One without a function inside, which the library would apply to a single cell of a range.</summary>
    [GeneratedRegex(@"SUMPRODUCT\((?:[^()]|(?<![\w.])\([^()]*\))*\)", RegexOptions.IgnoreCase)]
    private static partial Regex PlainSumProduct();

    /// <summary>A spreadsheet takes the range's cell in the formula's row here, and the library its first.</summary>
    [GeneratedRegex(@"[-+*/^&<>=]\s*[\w$]+:|:[\w$]+\s*[-+*/^&<>=%]")]
    private static partial Regex RangeAsOperand();

    /// <param name="bare">A formula without its texts and the names of sheets.</param>
    private string? ObstacleInSingleCell(string bare)
    {
        bare = PlainSumProduct().Replace(bare, "0");
        if (bare.Contains("SUMPRODUCT(", StringComparison.OrdinalIgnoreCase))
            return "a function inside SUMPRODUCT";
        bare = Name().Replace(bare, name => rangeNames.Contains(name.Value) ? "A:A" : name.Value);
        return RangeAsOperand().IsMatch(bare) ? "a whole range where one value should be" : null;
    }

    /// <summary>
    /// Turns a table's columns into plain addresses, and returns the formula. The library looks for a table on the
    /// formula's sheet, and does not see what depends on one.
    /// </summary>
    private string ResolveTableColumns(IXLCell cell)
    {
        string formula = cell.FormulaA1;
        if (!formula.Contains('[') || cell.HasArrayFormula)
            return formula;
        string resolved = TableColumn()
            .Replace(formula, match => CellsOf(match, cell.Address.RowNumber) ?? match.Value);
        if (resolved != formula)
            cell.FormulaA1 = resolved;
        return resolved;
    }

    /// <summary>The address of a table's column, or of its cell in a row; null if there is none.</summary>
    private string? CellsOf(Match reference, int row)
    {
        bool Is(string name, string group) =>
            name.Equals(reference.Groups[group].Value, StringComparison.OrdinalIgnoreCase);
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
        if (!isKnownByName.TryGetValue(function, out bool isKnown))
        {
            isKnown = LibraryHas(function) && !VolatileFunctions.Contains(function, StringComparer.OrdinalIgnoreCase);
            isKnownByName[function] = isKnown;
        }
        return isKnown;
    }

    private bool LibraryHas(string function)
    {
        try
        {
            return !book.Evaluate($"{function}()").Equals(XLError.NameNotRecognized);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // Only of a function that it knows can the library say that arguments are missing.
            return true;
        }
    }
}
