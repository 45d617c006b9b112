using System.Text;
using System.Text.Unicode;
using LrpEngine.Tables;

namespace LrpEngine.Formats;

/// <summary>
/// Turns a file's bytes into UTF-8. A byte order mark or valid UTF-8 is Unicode; all else is in the encoding that the
/// user names, or in Windows-1252. Nothing is guessed, because detectors misread short Western files.
/// </summary>
/// <param name="note">Told of each file that is taken for Windows-1252.</param>
internal sealed class TextDecoder(Encoding? named, Action<Diagnostic> note)
{
    /// <summary>For files that the engine wrote itself.</summary>
    public static readonly TextDecoder Silent = new(null, _ => { });

    private const int WesternCodePage = 1252;

    /// <summary>Takes the other notes on a plan's files too.</summary>
    public Action<Diagnostic> Note => note;

    /// <summary>Null for a name that is no encoding's. A code page's number will do too.</summary>
    public static Encoding? Find(string name)
    {
        var pages = CodePagesEncodingProvider.Instance;
        try
        {
            return int.TryParse(name, out int page) && page > 0
                ? pages.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : pages.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The text, without a byte order mark.</summary>
    /// <exception cref="InvalidInputException">The bytes are not text in their encoding.</exception>
    public ArraySegment<byte> ToUtf8(ArraySegment<byte> bytes, string path)
    {
        if (EncodingByMark(bytes) is { } marked)
            return Convert(bytes[marked.Preamble.Length..], marked, path);
        int zero = bytes.AsSpan().IndexOf((byte)0);
        if (zero < 0 && Utf8.IsValid(bytes))
            return bytes;
        if (zero >= 0 && named is not (UnicodeEncoding or UTF32Encoding))
        {
            throw new Diagnostics(path).Fatal(
                new(Line: 1 + bytes.AsSpan(0, zero).Count((byte)'\n')),
                "has a zero byte, so the file is not text, nor is it a workbook; "
                    + "if it is UTF-16 without a byte order mark, give --encoding utf-16"
            );
        }
        return named is null ? ConvertWestern(bytes, path) : Convert(bytes, named, path);
    }

    private ArraySegment<byte> ConvertWestern(ArraySegment<byte> bytes, string path)
    {
        string message =
            "is not UTF-8, so the whole file is read as Windows-1252; if its letters come out wrong, "
            + "mend this line or name the encoding, as in --encoding windows-1250";
        var place = new Place(Line: FirstBadLine(bytes, Encoding.UTF8));
        note(new(DiagnosticCode.Suspicious, path, place, message) { Severity = Severity.Note });
        return Convert(bytes, CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!, path);
    }

    private static Encoding? EncodingByMark(ArraySegment<byte> bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), Encoding.ASCII);

        // The reader looks for a mark at its first read. ASCII has none, so it stays only if none is found.
        reader.Peek();
        return reader.CurrentEncoding.Preamble.IsEmpty ? null : reader.CurrentEncoding;
    }

    private static ArraySegment<byte> Convert(ArraySegment<byte> bytes, Encoding encoding, string path)
    {
        if (encoding is UTF8Encoding && Utf8.IsValid(bytes))
            return bytes;
        try
        {
            return Encoding.Convert(Strict(encoding), Encoding.UTF8, bytes.Array!, bytes.Offset, bytes.Count);
        }
        catch (DecoderFallbackException)
        {
            throw new Diagnostics(path).Fatal(
                new(Line: FirstBadLine(bytes, encoding)),
                $"is not {encoding.WebName} text; mend this line, or save the file again as UTF-8"
            );
        }
    }

    /// <summary>The same encoding, but it throws at a bad byte.</summary>
    private static Encoding Strict(Encoding encoding)
    {
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        return strict;
    }

    private static int FirstBadLine(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        try
        {
            Strict(encoding).GetCharCount(bytes);
            return 0;
        }
        catch (DecoderFallbackException bad)
        {
            var before = encoding.GetString(bytes[..Math.Clamp(bad.Index, 0, bytes.Length)]).AsSpan();
            return 1 + Math.Max(before.Count('\n'), before.Count('\r'));
        }
    }
}
