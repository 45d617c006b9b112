using System.Text;

namespace LrpEngine.Studies;

/// <summary>Where a study leaves its runs, as CSV, and its tables, as Markdown.</summary>
internal sealed class StudyFolder(string path)
{
    private readonly StringBuilder tables = new();

    public void AddTable(string title, string[] headers, IEnumerable<string[]> rows)
    {
        tables.Append($"## {title}\n\n");
        AddRow(headers);
        AddRow(Array.ConvertAll(headers, _ => "---"));
        foreach (string[] row in rows)
            AddRow(row);
        tables.Append('\n');
    }

    public void Save(string header, IEnumerable<string[]> runs)
    {
        Directory.CreateDirectory(path);
        var lines = runs.Select(cells => string.Join(',', cells));
        File.WriteAllLines(Path.Join(path, "runs.csv"), lines.Prepend(header));
        File.WriteAllText(Path.Join(path, "tables.md"), tables.ToString().TrimEnd() + "\n");
        Console.Write(tables);
    }

    private void AddRow(string[] cells) => tables.Append($"| {string.Join(" | ", cells)} |\n");
}
