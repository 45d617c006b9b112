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
        static int Column(string[] cells, string header) =>
            Array.FindIndex(cells, cell => cell.Equals(header, StringComparison.OrdinalIgnoreCase));
        int header = rows.FindIndex(row => Column(row.Cells, "file") >= 0 && Column(row.Cells, "cost") >= 0);
        if (header < 0)
            throw diagnostics.Fatal(default, "has no header row with the columns file and cost");
        int fileColumn = Column(rows[header].Cells, "file");
        int costColumn = Column(rows[header].Cells, "cost");
        foreach (var (line, cells) in rows[(header + 1)..])
        {
            string file = cells.ElementAtOrDefault(fileColumn)?.Replace('\\', '/') ?? "";
            string cost = cells.ElementAtOrDefault(costColumn) ?? "";
            if (cells.Skip(rows[header].Cells.Length).Any(cell => cell.Length > 0))
                diagnostics.Error(new(Line: line), "has more cells than the header");
            else if (file.Length == 0)
                diagnostics.Error(new(Field: "file", Line: line), "is missing", DiagnosticCode.Missing);
            else if (cost.Length == 0)
                continue;
            else if (
                !double.TryParse(cost, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                || !(value > 0 && double.IsFinite(value))
            )
                diagnostics.Error(
                    new(Field: "cost", Line: line),
                    $"{Quote.Text(cost)} is not a positive number with a decimal point and no thousands separator"
                );
            else if (!costs.TryAdd(file, value))
                diagnostics.Error(
                    new(Field: "file", Line: line),
                    $"{Quote.Text(file)} is a duplicate",
                    DiagnosticCode.Duplicate
                );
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
}
