using System.Runtime.CompilerServices;
using System.Text;
using Spectre.Console;

namespace LrpEngine.Cli.Display;

/// <summary>
/// Lines and tables: drawn on a terminal, and plain in a pipe, which then never loads the drawing library.
/// </summary>
internal sealed class Page(TextWriter writer, bool isTerminal)
{
    private const int ColumnGap = 2;

    public static Page OnOutput(Terminal terminal) => new(terminal.Output, terminal.OutputIsTerminal);

    public static Page OnError(Terminal terminal) => new(terminal.Error, terminal.ErrorIsTerminal);

    public void Line(string text) => writer.WriteLine(text);

    /// <summary>The first column holds names and the others numbers. No cell is read as markup.</summary>
    public void Table(string[] headers, List<string[]> rows)
    {
        if (isTerminal)
            Draw(headers, rows);
        else
            Print([headers, .. rows]);
    }

    // If inlined, it would load the drawing library in a pipe too.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Draw(string[] headers, List<string[]> rows)
    {
        var table = new Table().RoundedBorder().BorderColor(Color.Grey);
        for (int column = 0; column < headers.Length; column++)
        {
            var header = new Text(headers[column], new Style(decoration: Decoration.Bold));
            table.AddColumn(new TableColumn(header) { Alignment = column == 0 ? Justify.Left : Justify.Right });
        }
        foreach (string[] row in rows)
            table.AddRow(row.Select(cell => new Text(cell)));
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Interactive = InteractionSupport.No,
        };
        AnsiConsole.Create(settings).Write(table);
    }

    private void Print(List<string[]> rows)
    {
        var widths = new int[rows[0].Length];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < widths.Length; column++)
                widths[column] = Math.Max(widths[column], row[column].Length);
        }
        var text = new StringBuilder();
        foreach (string[] row in rows)
        {
            text.Append(row[0].PadRight(widths[0]));
            for (int column = 1; column < widths.Length; column++)
                text.Append(row[column].PadLeft(widths[column] + ColumnGap));
            text.AppendLine();
        }
        writer.WriteLine(text);
    }
}
