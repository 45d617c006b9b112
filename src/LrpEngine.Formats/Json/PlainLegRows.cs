using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>
/// Reads rows of <c>distances</c> that are laid out as the engine writes them, one on each line. There may be millions,
/// and the general reader takes several times as long. Anything else, and so every fault, is left to that one.
/// </summary>
/// <param name="share">Gives the one string of an id.</param>
internal sealed class PlainLegRows(Table table, Func<string, string> share)
{
    // So many digits make a whole number that a double holds exactly, and one division then rounds as a parser does.
    private const int MostExactDigits = 15;

    // The ids that were met last, by a hash of their bytes.
    private const int RecentIds = 1 << 18;

    private static readonly double[] PowersOfTen =
    [
        .. Enumerable.Range(0, MostExactDigits + 1).Select(n => Math.Pow(10, n)),
    ];

    private readonly int fromField = table.Schema.IndexOf("from");
    private readonly int toField = table.Schema.IndexOf("to");
    private readonly int distanceField = table.Schema.IndexOf("distance");
    private readonly int durationField = table.Schema.IndexOf("duration");
    private (byte[]? Utf8, string Id)[] recent = [];

    private static ReadOnlySpan<byte> RowStart => ",\n    {\"from\":\""u8;

    /// <summary>Reads as many as follow the row whose end the cursor is on.</summary>
    [MethodImpl(Compile.Hot)]
    public void ReadRun(ref JsonCursor json)
    {
        var rest = json.Rest;
        if (!rest.StartsWith(RowStart))
            return;
        if (recent.Length == 0)
        {
            recent = new (byte[]?, string)[RecentIds];
            table.Reserve(rest.Count((byte)'\n'));
        }
        int rows = 0;
        int line = json.Line;
        while (TryReadRow(ref rest, line + rows + 1))
            rows++;
        json.SkipLines(json.Rest.Length - rest.Length, rows);
    }

    [MethodImpl(Compile.Inline)]
    private static bool TrySkip(ref ReadOnlySpan<byte> text, ReadOnlySpan<byte> expected)
    {
        if (!text.StartsWith(expected))
            return false;
        text = text[expected.Length..];
        return true;
    }

    /// <summary>One that JSON allows, without a sign.</summary>
    [MethodImpl(Compile.Inline)]
    private static bool TryReadNumber(ref ReadOnlySpan<byte> text, out double number)
    {
        long digits = 0;
        int point = -1;
        int end = 0;
        for (; end < text.Length; end++)
        {
            if (char.IsAsciiDigit((char)text[end]))
                digits = 10 * digits + (text[end] - '0');
            else if (text[end] == '.' && point < 0)
                point = end;
            else
                break;
        }
        number = 0;
        int whole = point < 0 ? end : point;
        if (whole == 0 || point == end - 1 || (whole > 1 && text[0] == '0'))
            return false;
        if (end <= MostExactDigits)
            number = digits / PowersOfTen[point < 0 ? 0 : end - point - 1];
        else if (!Utf8Parser.TryParse(text[..end], out number, out _))
            return false;
        text = text[end..];
        return number <= Field.Largest;
    }

    [MethodImpl(Compile.Hot)]
    private bool TryReadRow(ref ReadOnlySpan<byte> rest, int line)
    {
        var text = rest;
        if (!TrySkip(ref text, RowStart) || ReadId(ref text) is not { } from)
            return false;
        if (!TrySkip(ref text, "\",\"to\":\""u8) || ReadId(ref text) is not { } to)
            return false;
        if (!TrySkip(ref text, "\",\"distance\":"u8) || !TryReadNumber(ref text, out double distance))
            return false;
        double duration = double.NaN;
        if (TrySkip(ref text, ",\"duration\":"u8) && !TryReadNumber(ref text, out duration))
            return false;

        // The general reader goes on at a line's end, so that it counts its columns rightly.
        if (!text.StartsWith("},\n"u8))
            return false;
        rest = text[1..];
        int row = table.AddRow(line);
        table.SetValid(row, fromField, from);
        table.SetValid(row, toField, to);
        table.SetValid(row, distanceField, distance);
        if (!double.IsNaN(duration))
            table.SetValid(row, durationField, duration);
        return true;
    }

    /// <summary>Up to its closing quote. Null if it has an escape, or is blank.</summary>
    [MethodImpl(Compile.Inline)]
    private string? ReadId(ref ReadOnlySpan<byte> text)
    {
        uint hash = 0;
        int end = 0;
        for (; end < text.Length && text[end] != '"'; end++)
            hash = 31 * hash + text[end];
        var utf8 = text[..end];
        text = text[end..];
        ref var known = ref recent[hash % RecentIds];
        if (known.Utf8 is not null && utf8.SequenceEqual(known.Utf8))
            return known.Id;
        string id = Encoding.UTF8.GetString(utf8);
        if (utf8.Contains((byte)'\\') || utf8.ContainsAnyInRange((byte)0, (byte)0x1f) || string.IsNullOrWhiteSpace(id))
            return null;
        known = (utf8.ToArray(), share(id));
        return known.Id;
    }
}
