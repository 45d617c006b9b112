using System.Runtime.CompilerServices;
using System.Text;
using Sylvan.Data.Csv;

namespace LrpEngine.Formats.Sheets;

/// <summary>A CSV file with any of the separators and line ends that spreadsheets write.</summary>
internal sealed class CsvSheet(string path, Func<ArraySegment<byte>> readUtf8)
    : Sheet(new(path, null), Path.GetFileNameWithoutExtension(path))
{
    // In characters. A quote that is left open would otherwise draw the whole file into one row.
    private const int LongestRow = 1 << 20;

    private const int BufferSize = 1 << 16;

    // A spreadsheet may save all of its million rows, although they are empty.
    private const long MostEmptyLines = 1_100_000;

    public override IEnumerable<SheetRow> Rows(Func<string, bool> isHeader, int most)
    {
        var utf8 = readUtf8();
        RequireFewLines(utf8, most);
        var separator = FindSeparator(utf8, isHeader);
        HasCommas = separator.Character == ',';
        using var text = new LineFeedReader(Open(utf8));
        using var csv = Guarded(() => CsvDataReader.Create(text, OptionsFor(separator)), line: 1);
        Func<bool> readRecord = csv.Read;
        List<Cell> cells = [];
        for (int line = 1; Guarded(readRecord, line); line++)
        {
            ReadCells(csv, cells, line);
            bool isDeclaration = separator.IsDeclared && line == 1;
            if (cells.Count > 0 && !isDeclaration)
                yield return new(line, cells);
        }
    }

    private static CsvSeparator FindSeparator(ArraySegment<byte> utf8, Func<string, bool> isHeader)
    {
        using var text = Open(utf8);
        return CsvSeparator.Find(text, isHeader);
    }

    private static CsvDataReaderOptions OptionsFor(CsvSeparator separator) =>
        new()
        {
            HasHeaders = false,
            Delimiter = separator.Character,
            Comment = '\0',
            CsvStyle = CsvStyle.Lax,
            BufferSize = BufferSize,
            MaxBufferSize = LongestRow,
        };

    private static bool IsWellQuoted(ReadOnlySpan<char> cell, ReadOnlySpan<char> row) =>
        row.Contains(CsvWriter.InQuotes(cell.ToString()), StringComparison.Ordinal);

    /// <summary>Those of the current record, up to the last that is not blank.</summary>
    [MethodImpl(Compile.Inline)]
    private void ReadCells(CsvDataReader csv, List<Cell> cells, int line)
    {
        if (csv.RowFieldCount > MostColumns)
            throw Fatal($"has more than {MostColumns:N0} columns, the most that the engine reads", line);
        cells.Clear();
        for (int column = 0; column < csv.RowFieldCount; column++)
        {
            var cell = csv.GetFieldSpan(column);

            // An opening quote that is never closed would swallow the rows after it.
            if (cell.Contains('\n') && !IsWellQuoted(cell, csv.GetRawRecordSpan()))
                throw OpenQuote(column, line);
            cells.Add(Cell.Of(cell, isCsv: true));
        }
        while (cells.Count > 0 && cells[^1].IsBlank)
            cells.RemoveAt(cells.Count - 1);
    }

    private InvalidInputException OpenQuote(int column, int line) =>
        Fatal(
            $"a quote opens in column {Letters(column)} and runs on over the next rows; close it, or remove it",
            line
        );

    /// <summary>Turns the library's exceptions into messages.</summary>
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
        new(new MemoryStream(utf8.Array!, utf8.Offset, utf8.Count), Encoding.UTF8, false, BufferSize);

    private void RequireFewLines(ReadOnlySpan<byte> utf8, int most)
    {
        int lines = Math.Max(utf8.Count((byte)'\n'), utf8.Count((byte)'\r'));
        if (lines > most + MostEmptyLines)
            throw Fatal($"has more than {most:N0} rows, the most that the engine takes");
    }
}
