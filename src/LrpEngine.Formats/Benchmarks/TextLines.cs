using System.Globalization;
using System.Text;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>Walks the lines of a text that are not blank, and the words on each.</summary>
internal ref struct TextLines(ReadOnlySpan<byte> text, Diagnostics diagnostics, int linesBefore = 0)
{
    private ReadOnlySpan<byte> rest = text;

    // Old DOS files end in a Ctrl-Z.
    private static ReadOnlySpan<byte> Blanks => " \t\f\x1a"u8;

    /// <summary>The words of this line that have not been taken.</summary>
    public ReadOnlySpan<byte> Line { get; private set; }

    /// <summary>This line's number, from 1.</summary>
    public int Number { get; private set; } = linesBefore;

    public readonly bool StartsWithNumber =>
        Line is [(>= (byte)'0' and <= (byte)'9') or (byte)'-' or (byte)'+' or (byte)'.', ..];

    public bool MoveNext()
    {
        for (Line = []; Line.IsEmpty && !rest.IsEmpty; Number++)
        {
            int end = rest.IndexOfAny((byte)'\r', (byte)'\n');
            Line = (end < 0 ? rest : rest[..end]).Trim(Blanks);
            rest = end < 0 ? [] : rest[(end + (rest[end..].StartsWith("\r\n"u8) ? 2 : 1))..];
        }
        return !Line.IsEmpty;
    }

    public readonly int CountWords()
    {
        int words = 0;
        for (var copy = this; !copy.Line.IsEmpty; words++)
            copy.TakeWord();
        return words;
    }

    public ReadOnlySpan<byte> TakeWord()
    {
        int end = 0;
        while (end < Line.Length && !IsBlank(Line[end]))
            end++;
        var word = Line[..end];
        while (end < Line.Length && IsBlank(Line[end]))
            end++;
        Line = Line[end..];
        return word;
    }

    /// <summary>Takes the letters and underscores that the line goes on with, and returns them as capitals.</summary>
    public string TakeKeyword()
    {
        int end = 0;
        while (end < Line.Length && (char.IsAsciiLetter((char)Line[end]) || Line[end] == '_'))
            end++;
        string keyword = Encoding.ASCII.GetString(Line[..end]).ToUpperInvariant();
        Line = Line[end..].TrimStart(Blanks);
        return keyword;
    }

    /// <summary>Drops the line up to and with a mark. False if it has none.</summary>
    public bool SkipPast(byte mark)
    {
        int at = Line.IndexOf(mark);
        Line = Line[(at + 1)..].TrimStart(Blanks);
        return at >= 0;
    }

    /// <param name="what">Names the number in an error.</param>
    public double TakeNumber(string what)
    {
        var word = TakeWord();
        return word.IsEmpty ? throw Fatal($"the line ends where {what} should be") : Parse(word, what);
    }

    /// <summary>Takes a whole number from 0 to <paramref name="most"/>.</summary>
    public int TakeCount(string what, int most) => AsCount(TakeNumber(what), what, most);

    public readonly double Parse(ReadOnlySpan<byte> word, string what) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw Fatal($"{what} is {Quote.Text(Encoding.UTF8.GetString(word))}, which is not a finite number");

    public readonly int AsCount(double value, string what, int most) =>
        value >= 0 && value <= most && value == Math.Floor(value)
            ? (int)value
            : throw Fatal($"{what} is {Quote.Number(value)}; it must be a whole number from 0 to {most:N0}");

    /// <summary>Refuses whatever is left on the line.</summary>
    public readonly void EndLine(string after)
    {
        if (!Line.IsEmpty)
            throw Fatal($"surplus numbers after {after}: {Quote.Text(Encoding.UTF8.GetString(Line))}");
    }

    public readonly InvalidInputException Fatal(string message) => diagnostics.Fatal(new(Line: Number), message);

    private static bool IsBlank(byte each) => each is (byte)' ' or (byte)'\t' or (byte)'\f' or 0x1a;
}
