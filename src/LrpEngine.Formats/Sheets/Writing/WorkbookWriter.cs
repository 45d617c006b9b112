using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// Streams grids into an <c>.xlsx</c> workbook. Text goes in as text, so none of it is ever a formula.
/// </summary>
internal static class WorkbookWriter
{
    // What a sheet holds, less the header.
    private const int MostRows = 1_048_575;

    // What a cell holds.
    private const int LongestText = 32_767;

    // A column is as wide as the longest text in its first rows, with a margin; but wide enough for a number, and not
    // so wide that it hides its neighbours. Widths are in characters.
    private const int SampledRows = 100;
    private const int WidthMargin = 3;
    private const int LeastWidth = 12;
    private const int MostWidth = 50;

    private const double HoursInDay = 24;

    // With the hours in brackets, 26:00 does not show as 02:00.
    private static readonly Style Minutes = new() { Format = NumberFormat.Custom("[hh]:mm") };
    private static readonly Style Seconds = new() { Format = NumberFormat.Custom("[hh]:mm:ss") };

    /// <exception cref="IOException">A text is longer than a cell holds.</exception>
    public static void Write(Stream stream, IEnumerable<Grid> grids) =>
        WriteAsync(stream, grids).GetAwaiter().GetResult();

    private static async Task WriteAsync(Stream stream, IEnumerable<Grid> grids)
    {
        await using var book = await Spreadsheet.CreateNewAsync(stream, new() { DocumentProperties = null });
        var bold = book.AddStyle(new Style { Font = { Bold = true } });
        foreach (var grid in grids)
            await WriteAsync(book, grid, bold);
        await book.FinishAsync();
    }

    /// <summary>On as many sheets as its rows need.</summary>
    private static async Task WriteAsync(Spreadsheet book, Grid grid, StyleId headerStyle)
    {
        var options = LayoutOf(grid);
        StyledCell[] header = [.. grid.Headers.Select(text => new StyledCell(SavedText(text), headerStyle))];
        await book.StartWorksheetAsync(grid.Name, options);
        await book.AddRowAsync(header);
        int written = 0;
        foreach (object?[] row in grid.Rows)
        {
            if (written > 0 && written % MostRows == 0)
            {
                await book.StartWorksheetAsync($"{grid.Name}{Book.Continues}{written / MostRows + 1}", options);
                await book.AddRowAsync(header);
            }
            if (Array.Exists(row, value => value is ClockCell))
                await book.AddRowAsync(Array.ConvertAll(row, value => StyledCellOf(value, book)));
            else
                await book.AddRowAsync(Array.ConvertAll(row, CellOf));
            written++;
        }
    }

    private static WorksheetOptions LayoutOf(Grid grid)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        var sample = grid.Rows.Take(SampledRows).Append([.. grid.Headers]).ToList();
        for (int column = 0; column < grid.Headers.Count; column++)
        {
            int longest = sample.Max(row => row[column] is string text ? text.Length : 0);
            options.Column(column + 1).Width = Math.Clamp(longest + WidthMargin, LeastWidth, MostWidth);
        }
        return options;
    }

    /// <summary>A workbook keeps each style once, however often it is added.</summary>
    private static StyledCell StyledCellOf(object? value, Spreadsheet book) =>
        value switch
        {
            ClockCell clock => new(clock.Hours / HoursInDay, book.AddStyle(clock.HasSeconds ? Seconds : Minutes)),
            string text => new(SavedText(text), null),
            double number when double.IsFinite(number) => new(number, null),
            _ => new((string?)null, null),
        };

    private static DataCell CellOf(object? value) =>
        value switch
        {
            string text => new(SavedText(text)),
            double number when double.IsFinite(number) => new(number),
            _ => new((string?)null),
        };

    private static string SavedText(string text)
    {
        text = TextGuard.Guard(text, isCsv: false);
        if (text.Length > LongestText)
            throw new IOException($"a cell holds {LongestText:N0} characters, and one text needs {text.Length:N0}");
        return WorkbookText.Escape(text);
    }
}
