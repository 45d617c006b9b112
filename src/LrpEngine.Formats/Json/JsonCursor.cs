using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>A JSON reader that knows its line and its place in the tables, so that every fault can name both.</summary>
internal ref struct JsonCursor
{
    // The reader's messages quote the file, so they may be of any length.
    private const int LongestCause = 200;

    public Utf8JsonReader Reader;

    /// <summary>The table, row and field being read.</summary>
    public Place Place;

    private readonly ReadOnlySpan<byte> utf8;
    private readonly Diagnostics diagnostics;
    private int line = 1;
    private int countedTo;

    // The reader knows nothing of the text before it was last restarted, nor of the lines that it never saw.
    private int readerStart;
    private int skippedLines;

    /// <summary>Starts on the opening brace of the document.</summary>
    public JsonCursor(ReadOnlySpan<byte> utf8, Diagnostics diagnostics)
    {
        this.utf8 = utf8;
        this.diagnostics = diagnostics;
        if (!Utf8.IsValid(utf8))
            throw diagnostics.Fatal(new(Line: LineOfFirstBadByte(utf8)), "is not UTF-8 text; save the file as UTF-8");
        Reader = new(utf8);
        if (Next() != JsonTokenType.StartObject)
            throw Fatal($"should be a JSON object, but it is {Describe()}");
    }

    public readonly JsonTokenType Token => Reader.TokenType;

    /// <summary>The line of the current token.</summary>
    public int Line
    {
        get
        {
            line += utf8[countedTo..TokenStart].Count((byte)'\n');
            countedTo = TokenStart;
            return line;
        }
    }

    /// <summary>The text after the current token.</summary>
    public readonly ReadOnlySpan<byte> Rest => utf8[TokenEnd..];

    private readonly int TokenStart => readerStart + (int)Reader.TokenStartIndex;

    private readonly int TokenEnd => readerStart + (int)Reader.BytesConsumed;

    /// <summary>Passes over whole rows of a list, which the caller has read from <see cref="Rest"/>.</summary>
    public void SkipLines(int bytes, int lines)
    {
        if (lines == 0)
            return;
        line = Line + lines;
        skippedLines += lines;
        readerStart = TokenEnd + bytes;
        countedTo = readerStart;
        Reader = new(utf8[readerStart..], isFinalBlock: true, Reader.CurrentState);
    }

    public JsonTokenType Next()
    {
        try
        {
            return Reader.Read() ? Reader.TokenType : JsonTokenType.None;
        }
        catch (JsonException failure)
        {
            throw SyntaxError(failure);
        }
    }

    /// <summary>Moves to the end of the current value, and returns its text.</summary>
    public ReadOnlySpan<byte> SkipValue()
    {
        int start = TokenStart;
        try
        {
            Reader.Skip();
        }
        catch (JsonException failure)
        {
            throw SyntaxError(failure);
        }
        return utf8[start..TokenEnd];
    }

    /// <summary>The current string or name.</summary>
    public string Text()
    {
        try
        {
            return Reader.GetString() ?? "";
        }
        catch (InvalidOperationException)
        {
            throw Fatal("has a \\u escape that is half of a character");
        }
    }

    /// <summary>The current number; infinite if it is too large for a double.</summary>
    public double Number() => Reader.TryGetDouble(out double value) ? value : double.PositiveInfinity;

    /// <summary>
    /// The current value as an id, or null if it is neither text nor a number. 7.0 is the same id as 7.
    /// </summary>
    public string? Id()
    {
        if (Token == JsonTokenType.String)
            return Text();
        if (Token != JsonTokenType.Number)
            return null;
        if (Reader.ValueSpan.IndexOfAny(".eE"u8) < 0)
            return Encoding.UTF8.GetString(Reader.ValueSpan);
        double value = Number();
        string format = value == Math.Floor(value) ? "F0" : "R";
        return value.ToString(format, CultureInfo.InvariantCulture).ToLowerInvariant();
    }

    public void Error(string message, DiagnosticCode code = DiagnosticCode.BadValue) =>
        diagnostics.Error(Place with { Line = Line }, message, code);

    /// <summary>Reports that the current value is of the wrong kind, and skips it.</summary>
    public void Expected(string kind)
    {
        Error($"{Describe()} is not {kind}");
        SkipValue();
    }

    /// <summary>Whether the current value starts with a token. If not, it is reported and skipped.</summary>
    /// <param name="kind">What the value should be, for the error.</param>
    public bool Require(JsonTokenType token, string kind)
    {
        if (Token == token)
            return true;
        Expected(kind);
        return false;
    }

    public InvalidInputException Fatal(string message) => diagnostics.Fatal(Place with { Line = Line }, message);

    private static int LineOfFirstBadByte(ReadOnlySpan<byte> utf8)
    {
        const char Replacement = '\ufffd';
        string before = Encoding.UTF8.GetString(utf8).Split(Replacement, 2)[0];
        return before.AsSpan().Count('\n') + 1;
    }

    /// <summary>The reader's message, without its position and its advice to programmers.</summary>
    private static string CauseOf(JsonException failure)
    {
        string cause = failure.Message.Split(" LineNumber:")[0].Split(" Change the reader options")[0];
        return Quote.Printable(cause.Length > LongestCause ? cause[..LongestCause] : cause);
    }

    private string Describe() =>
        Token switch
        {
            JsonTokenType.String => $"the text {Quote.Text(Text())}",
            JsonTokenType.StartObject => "an object",
            JsonTokenType.StartArray => "a list",
            _ => Encoding.UTF8.GetString(Reader.ValueSpan),
        };

    private readonly InvalidInputException SyntaxError(JsonException failure)
    {
        var place = Place with { Line = (int)(failure.LineNumber ?? 0) + skippedLines + 1 };
        if (IsCutOff())
            return diagnostics.Fatal(place, "the file is cut off: it ends before its JSON is complete");
        var rest = Rest.TrimStart(" \t\r\n:,-"u8);
        if (rest.StartsWith("NaN"u8) || rest.StartsWith("Infinity"u8))
            return diagnostics.Fatal(place, "is not a finite number");
        long? column = failure.BytePositionInLine + 1;
        return diagnostics.Fatal(place, $"is not valid JSON at column {column}: {CauseOf(failure)}");
    }

    /// <summary>Whether more text could have made it valid.</summary>
    private readonly bool IsCutOff()
    {
        var partial = new Utf8JsonReader(utf8.TrimEnd("\r\n"u8), isFinalBlock: false, default);
        try
        {
            while (partial.Read()) { }
            return partial.CurrentDepth > 0 || partial.TokenType != JsonTokenType.EndObject;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
