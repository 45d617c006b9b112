using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// Streams grids into an <c>.xlsx</c> workbook. Text goes in as text, so none of it is ever a formula.
/// </summary>
internal static class WorkbookWriter
{
    // What a sheet holds, less the header; and a cell.
    private const int MostRows = 1_048_575;
    private const int LongestText = 32_767;

    private const int SampledRows = 100;

    /// <exception cref="IOException">A text is longer than a cell holds.</exception>
    public static void Write(Stream stream, IEnumerable<Grid> grids) =>
        WriteAsync(stream, grids).GetAwaiter().GetResult();

    private static async Task WriteAsync(Stream stream, IEnumerable<Grid> grids)
    {
        await using var book = await Spreadsheet.CreateNewAsync(stream, new() { DocumentProperties = null });
        var bold = book.AddStyle(new Style { Font = { Bold = true } });
        foreach (var grid in grids)
        {
            var options = new WorksheetOptions { FrozenRows = 1 };
            var sample = grid.Rows.Take(SampledRows).Append([.. grid.Headers]).ToList();
            for (int column = 0; column < grid.Headers.Count; column++)
                options.Column(column + 1).Width = Math.Clamp(
                    sample.Max(row => row[column] is string text ? text.Length : 0) + 3,
                    12,
                    50
                );
            int written = 0;
            await StartAsync(grid.Name);
            foreach (object?[] row in grid.Rows)
            {
                if (written > 0 && written % MostRows == 0)
                    await StartAsync($"{grid.Name}{Book.Continues}{written / MostRows + 1}");
                await book.AddRowAsync(Array.ConvertAll(row, CellOf));
                written++;
            }

            async Task StartAsync(string name)
            {
                await book.StartWorksheetAsync(name, options);
                await book.AddRowAsync(grid.Headers.Select(header => new StyledCell(Spelt(header), bold)).ToArray());
            }
        }
        await book.FinishAsync();
    }

    private static DataCell CellOf(object? value) =>
        value switch
        {
            string text => new(Spelt(text)),
            double number when double.IsFinite(number) => new(number),
            _ => new((string?)null),
        };

    private static string Spelt(string text)
    {
        text = TextGuard.Guard(text, isCsv: false);
        if (text.Length > LongestText)
            throw new IOException($"a cell holds {LongestText:N0} characters, and one text needs {text.Length:N0}");
        if (text.Contains("_x", StringComparison.Ordinal))
            text = text.Replace("_x", "_x005F_x", StringComparison.Ordinal);
        return text.Any(IsUnwritable)
            ? string.Concat(text.Select(each => IsUnwritable(each) ? $"_x{(int)each:X4}_" : $"{each}"))
            : text;
    }

    private static bool IsUnwritable(char each) => each is (< ' ' and not ('\n' or '\t')) or '\ufffe' or '\uffff';
}
