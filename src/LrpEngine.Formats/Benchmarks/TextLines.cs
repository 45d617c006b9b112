using System.Globalization;
using System.Text;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>Walks the lines of a text that are not blank, and the words on each.</summary>
internal ref struct TextLines(ReadOnlySpan<byte> text, Diagnostics diagnostics, int linesBefore = 0)
{
    // Old DOS files end in a Ctrl-Z, which counts as a blank.
    private const byte CtrlZ = 0x1a;

    private ReadOnlySpan<byte> rest = text;

    private static ReadOnlySpan<byte> Blanks => [(byte)' ', (byte)'\t', (byte)'\f', CtrlZ];

    /// <summary>The words of this line that have not been taken.</summary>
    public ReadOnlySpan<byte> Line { get; private set; }

    /// <summary>This line's number, from 1.</summary>
    public int Number { get; private set; } = linesBefore;

    public readonly bool StartsWithNumber =>
        Line is [(>= (byte)'0' and <= (byte)'9') or (byte)'-' or (byte)'+' or (byte)'.', ..];

    public bool MoveNext()
    {
        Line = [];
        while (Line.IsEmpty && !rest.IsEmpty)
        {
            Line = TakeRawLine().Trim(Blanks);
            Number++;
        }
        return !Line.IsEmpty;
    }

    public readonly int CountWords()
    {
        var copy = this;
        int words = 0;
        while (!copy.Line.IsEmpty)
        {
            copy.TakeWord();
            words++;
        }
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

    /// <summary>Takes the rest of the line, as whole numbers from 0.</summary>
    public int[] TakeCounts(string what)
    {
        List<int> numbers = [];
        while (!Line.IsEmpty)
            numbers.Add(TakeCount(what, int.MaxValue - 1));
        return [.. numbers];
    }

    public readonly double Parse(ReadOnlySpan<byte> word, string what)
    {
        bool isNumber = double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !double.IsFinite(value))
            throw Fatal($"{what} is {Quote.Text(Encoding.UTF8.GetString(word))}, which is not a finite number");
        return value;
    }

    public readonly int AsCount(double value, string what, int most)
    {
        if (value < 0 || value > most || !double.IsInteger(value))
            throw Fatal($"{what} is {Quote.Number(value)}; it must be a whole number from 0 to {most:N0}");
        return (int)value;
    }

    /// <summary>Refuses whatever is left on the line.</summary>
    public readonly void EndLine(string after)
    {
        if (!Line.IsEmpty)
            throw Fatal($"surplus numbers after {after}: {Quote.Text(Encoding.UTF8.GetString(Line))}");
    }

    public readonly InvalidInputException Fatal(string message) => diagnostics.Fatal(new(Line: Number), message);

    /// <summary>A line may end in CR, LF or both.</summary>
    private ReadOnlySpan<byte> TakeRawLine()
    {
        var unread = rest;
        int end = unread.IndexOfAny((byte)'\r', (byte)'\n');
        if (end < 0)
        {
            rest = [];
            return unread;
        }
        int breakLength = unread[end..].StartsWith("\r\n"u8) ? 2 : 1;
        rest = unread[(end + breakLength)..];
        return unread[..end];
    }

    private static bool IsBlank(byte each) => each is (byte)' ' or (byte)'\t' or (byte)'\f' or CtrlZ;
}
