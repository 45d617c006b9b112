using LrpEngine.Formats;
using LrpEngine.Formats.Reports;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>A folder with a file for the plan of each scenario. All are claimed before the first search.</summary>
internal sealed class PlanFolder : IDisposable
{
    // Even in letters of three bytes, this fits any file system.
    private const int LongestName = 60;

    private readonly Terminal terminal;
    private readonly List<Destination> files = [];

    /// <param name="inputs">The files that may not be overwritten.</param>
    /// <exception cref="InvalidInputException">A file cannot be written.</exception>
    public PlanFolder(string path, IEnumerable<string> names, Terminal terminal, string[] inputs)
    {
        Path = path;
        this.terminal = terminal;
        if (path.Length == 0 || File.Exists(path))
            throw new InvalidInputException($"--plans {path}", "must name a folder");
        WriteFailure.Guard(path, () => Directory.CreateDirectory(path));
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        foreach (string stem in names.Select(StemOf))
        {
            string unused = stem;
            for (int number = 2; !taken.Add(unused); number++)
                unused = $"{stem}-{number}";
            files.Add(
                new(System.IO.Path.Join(path, $"{unused}.json"), FileForms.OfPlan, terminal.OutputStream, inputs)
            );
        }
    }

    public string Path { get; }

    public bool HasFailed { get; private set; }

    /// <summary>A plan that cannot be written does not cost the searches after it.</summary>
    public void Save(int index, Report report)
    {
        try
        {
            files[index].Write(report);
        }
        catch (InvalidInputException failure)
        {
            terminal.Report(failure);
            HasFailed = true;
        }
    }

    /// <summary>For a scenario without a plan, whose old file could be taken for today's.</summary>
    public void NoteStale(int index)
    {
        if (File.Exists(files[index].Path))
            terminal.Error.WriteLine($"warning: {Quote.Printable(files[index].Path)} is left from an earlier run");
    }

    public void Dispose() => files.ForEach(file => file.Dispose());

    /// <summary>
    /// "Diesel +30%" gives Diesel_+30. The signs stay, as they may be all that tells two names apart.
    /// </summary>
    private static string StemOf(string name)
    {
        var kept = name.Take(LongestName).Select(each => char.IsLetterOrDigit(each) || each is '+' or '-' ? each : ' ');
        string stem = string.Join('_', string.Concat(kept).Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return stem is [not '-', ..] ? stem : $"scenario{stem}";
    }
}
