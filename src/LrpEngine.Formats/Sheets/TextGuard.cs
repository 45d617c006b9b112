namespace LrpEngine.Formats.Sheets;

/// <summary>
/// An apostrophe before a user's text keeps a spreadsheet from running it as a formula, and a reader from trimming it.
/// </summary>
internal static class TextGuard
{
    /// <param name="isCsv">A workbook types its cells, so there text is never a formula.</param>
    public static string Guard(string text, bool isCsv) => NeedsGuard(text, isCsv) ? "'" + text : text;

    /// <summary>Whether its first character is such an apostrophe. That of 's-Hertogenbosch is not.</summary>
    public static bool IsGuarded(ReadOnlySpan<char> cell, bool isCsv) =>
        cell is ['\'', .. var text] && NeedsGuard(text, isCsv);

    private static bool NeedsGuard(ReadOnlySpan<char> text, bool isCsv)
    {
        text = text.TrimStart('\'');
        bool wouldBeTrimmed = text.Trim().Length < text.Length;
        bool wouldBeFormula = isCsv && text is ['=' or '+' or '-' or '@', ..];
        return wouldBeTrimmed || wouldBeFormula;
    }
}
