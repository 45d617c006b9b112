using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats;
using LrpEngine.Formats.Reports;
using LrpEngine.Formats.Reports.Page;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>
/// All the places that a verb writes to. They are claimed at once, so that no long search ends with nowhere to write.
/// </summary>
internal sealed class Outputs : IDisposable
{
    public const string PlanForms = ".json, .html, .xlsx, .geojson, .sol, or / for a folder of CSV files";
    public const string ComparisonForms = ".html, .xlsx, .json, or / for a folder of CSV files";

    // Measured times for writing a plan: once for the file, and for each stop. Sheets are workbooks and CSV files.
    private const double SheetSeconds = 0.05;
    private const double SheetSecondsPerStop = 8e-6;
    private const double TextSeconds = 0.015;
    private const double TextSecondsPerStop = 3e-6;

    // And for each customer's cost to serve, which sheets give with all its parts.
    private const double SheetSecondsPerCustomer = 5e-6;
    private const double TextSecondsPerCustomer = 0.7e-6;

    // A page takes longer to start, and then about as long as sheets, for as many rows as it holds.
    private const double PageSeconds = 0.12;

    private readonly List<Destination> all = [];
    private readonly Terminal terminal;

    private Outputs(Terminal terminal, IEnumerable<string> paths, FileForms forms, string[] inputs)
    {
        this.terminal = terminal;
        foreach (string path in paths.Distinct())
        {
            // A plan can be found again, but a problem may hold a user's edits.
            Action<string>? onKept = forms == FileForms.OfProblem ? copy => TellOfCopy(path, copy) : null;
            all.Add(new(path, forms, terminal.OutputStream, inputs) { Kept = onKept });
        }
    }

    public IReadOnlyList<Destination> All => all;

    /// <summary>Where a summary goes: to standard error, if standard output is taken.</summary>
    public Page Page => all.Exists(each => each.IsStandardOutput) ? Page.OnError(terminal) : Page.OnOutput(terminal);

    /// <summary>The files and folders, for a message.</summary>
    public string Names =>
        string.Join(", ", all.Where(each => !each.IsStandardOutput).Select(each => Quote.Printable(each.Path)));

    public static Option<string[]> Option(string what, string forms) =>
        new("--out")
        {
            Description =
                $"Where to write {what}: a name that ends in {forms}; - for JSON on standard output. "
                + "It may be repeated.",
            HelpName = "FILE",
        };

    public static Outputs ForPlan(Terminal terminal, string[]? paths, params string[] inputs) =>
        new(terminal, paths ?? [], FileForms.OfPlan, inputs);

    public static Outputs ForProblem(Terminal terminal, string path, params string[] inputs) =>
        new(terminal, [path], FileForms.OfProblem, inputs);

    public static Outputs ForSweep(Terminal terminal, string[]? paths, params string[] inputs) =>
        new(terminal, paths ?? [], FileForms.OfSweep, inputs);

    public static Outputs ForComparison(Terminal terminal, string[]? paths, string[] inputs) =>
        new(terminal, paths ?? [], FileForms.OfComparison, inputs);

    public static Outputs ForProfile(Terminal terminal, string[] paths, params string[] inputs) =>
        new(terminal, paths, FileForms.OfProfile, inputs);

    /// <summary>About how long the forms other than JSON take to write.</summary>
    public double SecondsFor(Instance instance) => all.Sum(each => SecondsFor(each.Form, instance));

    /// <exception cref="InvalidInputException">A form needs what the problem lacks.</exception>
    public void Require(Instance instance) => all.ForEach(each => each.Require(instance));

    public void Write(Report report) => WriteEach(destination => destination.Write(report));

    public void Write(ProblemTables tables, bool showsAll = false) =>
        WriteEach(destination => destination.Write(tables, showsAll));

    public void Write(Sweep sweep) => WriteEach(destination => destination.Write(sweep));

    public void Write(Comparison comparison) => WriteEach(destination => destination.Write(comparison));

    public void Write(ProfileReport profile) => WriteEach(destination => destination.Write(profile));

    public void Dispose() => all.ForEach(each => each.Dispose());

    private static double SecondsFor(Form form, Instance instance) =>
        form switch
        {
            Form.Json => 0,
            Form.Workbook or Form.CsvFolder => SheetSeconds
                + SheetSecondsPerStop * instance.PlanSize
                + SheetSecondsPerCustomer * instance.CustomerCount,
            Form.Html => PageSeconds
                + SheetSecondsPerStop * Math.Min(instance.PlanSize, Section.MostRows)
                + SheetSecondsPerCustomer * instance.CustomerCount,
            _ => TextSeconds + TextSecondsPerStop * instance.PlanSize + TextSecondsPerCustomer * instance.CustomerCount,
        };

    private void TellOfCopy(string path, string copy) =>
        terminal.Error.WriteLine($"note: what {Quote.Printable(path)} held is kept as {Quote.Printable(copy)}");

    /// <summary>One that fails does not cost the others.</summary>
    private void WriteEach(Action<Destination> write)
    {
        List<Diagnostic> errors = [];
        foreach (var destination in all)
        {
            try
            {
                write(destination);
            }
            catch (InvalidInputException failure)
            {
                errors.AddRange(failure.Errors);
            }
        }
        if (errors.Count > 0)
            throw new InvalidInputException(errors);
    }
}
