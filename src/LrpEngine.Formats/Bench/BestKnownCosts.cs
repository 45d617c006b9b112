using System.Globalization;
using System.Text;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Bench;

/// <summary>A CSV file with the columns <c>file</c> and <c>cost</c>.</summary>
internal sealed class BestKnownCosts
{
    private readonly Dictionary<string, double> costs = [];

    /// <exception cref="InvalidInputException">The file cannot be read, or has faults.</exception>
    public static BestKnownCosts Read(string path, TextDecoder decoder) =>
        new(Encoding.UTF8.GetString(InputFile.Read(path, decoder)), path);

    public BestKnownCosts(string text, string name)
    {
        var diagnostics = new Diagnostics(name);
        var rows = Csv.Read(text, name);
        int headerRow = rows.FindIndex(row => ColumnOf(row.Cells, "file") >= 0 && ColumnOf(row.Cells, "cost") >= 0);
        if (headerRow < 0)
            throw diagnostics.Fatal(default, "has no header row with the columns file and cost");
        string[] headers = rows[headerRow].Cells;
        int fileColumn = ColumnOf(headers, "file");
        int costColumn = ColumnOf(headers, "cost");
        foreach (var (line, cells) in rows.Skip(headerRow + 1))
        {
            string file = cells.ElementAtOrDefault(fileColumn)?.Replace('\\', '/') ?? "";
            string cost = cells.ElementAtOrDefault(costColumn) ?? "";
            if (cells.Skip(headers.Length).Any(cell => cell.Length > 0))
                diagnostics.Error(new(Line: line), "has more cells than the header");
            else if (file.Length == 0)
                diagnostics.Error(new(Field: "file", Line: line), "is missing", DiagnosticCode.Missing);
            else if (cost.Length > 0)
                Add(file, cost, line, diagnostics);
        }
        diagnostics.ThrowIfAny();
    }

    /// <summary>
    /// The cost of the row that names the longest end of the path; failing that, of the only row with its file name.
    /// </summary>
    public double? Of(string path)
    {
        string[] parts = Path.GetFullPath(path).Replace('\\', '/').Split('/');
        for (int skipped = 0; skipped < parts.Length; skipped++)
        {
            if (costs.TryGetValue(string.Join('/', parts[skipped..]), out double cost))
                return cost;
        }
        var named = costs.Where(row => row.Key.EndsWith($"/{parts[^1]}", StringComparison.Ordinal)).ToList();
        return named.Count == 1 ? named[0].Value : null;
    }

    private static int ColumnOf(string[] headers, string name) =>
        Array.FindIndex(headers, header => header.Equals(name, StringComparison.OrdinalIgnoreCase));

    private void Add(string file, string cost, int line, Diagnostics diagnostics)
    {
        bool isNumber = double.TryParse(cost, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !double.IsFinite(value) || value <= 0)
        {
            diagnostics.Error(
                new(Field: "cost", Line: line),
                $"{Quote.Text(cost)} is not a positive number with a decimal point and no thousands separator"
            );
        }
        else if (!costs.TryAdd(file, value))
        {
            diagnostics.Error(
                new(Field: "file", Line: line),
                $"{Quote.Text(file)} is a duplicate",
                DiagnosticCode.Duplicate
            );
        }
    }
}
