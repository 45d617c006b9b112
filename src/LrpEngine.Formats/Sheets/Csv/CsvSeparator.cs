namespace LrpEngine.Formats.Sheets;

/// <summary>What stands between the cells of a CSV file.</summary>
/// <param name="IsDeclared">Whether the first line names it, as in Excel's <c>sep=;</c>, and so is no row.</param>
internal readonly record struct CsvSeparator(char Character, bool IsDeclared)
{
    // Enough to reach the header under any title, and some rows after it.
    private const int SampledCharacters = 1 << 16;
    private const int SampledLines = 2 * Sheet.HeadRows;

    // A wider line is a matrix's, and looking up each of its cells would be slow.
    private const int WidestHeader = 200;

    // In the order in which they win a tie.
    private static readonly char[] Candidates = ['\t', ';', ',', '|'];

    /// <summary>
    /// That which the first line declares; else that which shows the most fields in a line; else that which most lines
    /// have.
    /// </summary>
    public static CsvSeparator Find(TextReader text, Func<string, bool> isHeader)
    {
        string[] lines = Sample(text);
        if (lines.Length > 0 && DeclaredBy(lines[0]) is { } declared)
            return new(declared, IsDeclared: true);
        char best = ',';
        var bestScore = Score.None;
        foreach (char candidate in Candidates)
        {
            var score = ScoreOf(candidate, lines, isHeader);
            if (score.Beats(bestScore))
            {
                best = candidate;
                bestScore = score;
            }
        }
        return new(best, IsDeclared: false);
    }

    private static string[] Sample(TextReader text)
    {
        var buffer = new char[SampledCharacters];
        string head = new(buffer, 0, text.ReadBlock(buffer));
        return [.. head.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Take(SampledLines)];
    }

    private static char? DeclaredBy(string line) =>
        line.Trim('"') is ['s', 'e', 'p', '=', var declared] && Candidates.Contains(declared) ? declared : null;

    private static Score ScoreOf(char separator, string[] lines, Func<string, bool> isHeader)
    {
        int mostFields = Score.None.Fields;
        int splitLines = 0;
        foreach (string line in lines)
        {
            string[] cells = line.Split(separator);
            if (cells.Length <= WidestHeader)
                mostFields = Math.Max(mostFields, cells.Count(isHeader));
            if (cells.Length > 1)
                splitLines++;
        }
        return new(mostFields, splitLines);
    }

    private readonly record struct Score(int Fields, int SplitLines)
    {
        /// <summary>A line can name one field with any separator, so that shows nothing.</summary>
        public static Score None => new(Fields: 1, SplitLines: 0);

        public bool Beats(Score other) =>
            Fields == other.Fields ? SplitLines > other.SplitLines : Fields > other.Fields;
    }
}
