using System.Text;
using Sylvan.Data.Csv;

namespace LrpEngine.Formats.Sheets;

/// <summary>A CSV file with any of the separators and line ends that spreadsheets write.</summary>
internal sealed class CsvSheet(string path, Func<ArraySegment<byte>> readUtf8)
    : Sheet(new(path, null), Path.GetFileNameWithoutExtension(path))
{
    private const int LongestRow = 1 << 20;
    private const int Block = 1 << 16;

    // A spreadsheet may save all of its million rows, although they are empty.
    private const long MostEmptyLines = 1_100_000;

    // In the order in which they win a tie.
    private static readonly char[] Separators = ['\t', ';', ',', '|'];

    public override IEnumerable<SheetRow> Rows(Func<string, bool> isHeader, int most)
    {
        var utf8 = readUtf8();
        RequireFewLines(utf8, most);
        var (separator, isDeclared) = FindSeparator(utf8, isHeader);
        HasCommas = separator == ',';
        using var text = new LineFeedReader(Open(utf8));
        int line = 1;
        using var csv = Guarded(
            () =>
                CsvDataReader.Create(
                    text,
                    new CsvDataReaderOptions
                    {
                        HasHeaders = false,
                        Delimiter = separator,
                        Comment = '\0',
                        CsvStyle = CsvStyle.Lax,
                        BufferSize = Block,
                        MaxBufferSize = LongestRow,
                    }
                ),
            line
        );
        var cells = new List<Cell>();
        var read = new Func<bool>(csv.Read);
        for (; Guarded(read, line); line++)
        {
            if (csv.RowFieldCount > MostColumns)
                throw Fatal($"has more than {MostColumns:N0} columns, the most that the engine reads", line);
            cells.Clear();
            for (int column = 0; column < csv.RowFieldCount; column++)
            {
                var cell = csv.GetFieldSpan(column);

                // An opening quote that is never closed would swallow the rows after it.
                if (cell.Contains('\n') && !IsWellQuoted(cell, csv.GetRawRecordSpan()))
                    throw Fatal(
                        $"a quote opens in column {Letters(column)} and runs on over the next rows; close it, or remove it",
                        line
                    );
                cells.Add(Cell.Of(cell, isCsv: true));
            }
            while (cells.Count > 0 && cells[^1].IsBlank)
                cells.RemoveAt(cells.Count - 1);
            if (cells.Count > 0 && !(isDeclared && line == 1))
                yield return new(line, cells);
        }
    }

    private static bool IsWellQuoted(ReadOnlySpan<char> cell, ReadOnlySpan<char> row) =>
        row.Contains($"\"{cell.ToString().Replace("\"", "\"\"")}\"", StringComparison.Ordinal);

    private T Guarded<T>(Func<T> read, int line)
    {
        try
        {
            return read();
        }
        catch (CsvRecordTooLargeException)
        {
            throw Fatal(
                $"is longer than {LongestRow:N0} characters, the most that the engine reads; is a quote left open?",
                line
            );
        }
        catch (CsvFormatException)
        {
            throw Fatal("has a quote that is not closed", line);
        }
    }

    private static StreamReader Open(ArraySegment<byte> utf8) =>
        new(new MemoryStream(utf8.Array!, utf8.Offset, utf8.Count), Encoding.UTF8, false, Block);

    private void RequireFewLines(ReadOnlySpan<byte> utf8, int most)
    {
        if (Math.Max(utf8.Count((byte)'\n'), utf8.Count((byte)'\r')) > most + MostEmptyLines)
            throw Fatal($"has more than {most:N0} rows, the most that the engine takes");
    }

    /// <summary>
    /// That which Excel's first line declares; else that which shows the most fields in a line; else that which most
    /// lines have.
    /// </summary>
    private static (char Separator, bool IsDeclared) FindSeparator(ArraySegment<byte> utf8, Func<string, bool> isHeader)
    {
        using var text = Open(utf8);
        var head = new char[Block];
        string[] lines =
        [
            .. new string(head, 0, text.ReadBlock(head))
                .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Take(2 * HeadRows),
        ];
        if (
            lines is [var first, ..]
            && first.Trim('"') is ['s', 'e', 'p', '=', var declared]
            && Separators.Contains(declared)
        )
            return (declared, true);
        char best = ',';
        var most = (Fields: 1, Lines: 0);
        foreach (char separator in Separators)
        {
            var score = (Fields: 1, Lines: 0);
            foreach (string line in lines)
            {
                string[] cells = line.Split(separator);
                score = (
                    Math.Max(score.Fields, cells.Length > 200 ? 0 : cells.Count(isHeader)),
                    score.Lines + Math.Sign(cells.Length - 1)
                );
            }
            if (score.CompareTo(most) > 0)
            {
                best = separator;
                most = score;
            }
        }
        return (best, false);
    }

    /// <summary>Gives every kind of line end as a line feed.</summary>
    private sealed class LineFeedReader(TextReader source) : TextReader
    {
        private bool followsReturn;

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            int kept = 0;
            for (int read; kept == 0 && (read = source.Read(buffer)) > 0; )
            {
                if (!followsReturn && !buffer[..read].Contains('\r'))
                    return read;
                foreach (char each in buffer[..read])
                {
                    if (each != '\n' || !followsReturn)
                        buffer[kept++] = each == '\r' ? '\n' : each;
                    followsReturn = each == '\r';
                }
            }
            return kept;
        }

        protected override void Dispose(bool disposing)
        {
            source.Dispose();
            base.Dispose(disposing);
        }
    }
}
