using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats.Json;
using LrpEngine.Formats.Reports;
using LrpEngine.Formats.Sheets;
using LrpEngine.Models.Shared;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>All the places that a verb writes to. They are claimed at once, so that no long search ends with nowhere to write.</summary>
internal sealed class Outputs : IDisposable
{
    public const string PlanForms = ".json, .html, .xlsx, .geojson, .sol, or / for a folder of CSV files";

    private readonly List<Destination> all = [];
    private readonly Terminal terminal;

    private Outputs(Terminal terminal, IEnumerable<string> paths, Form[] forms, string? marker, string[] inputs)
    {
        this.terminal = terminal;
        foreach (string path in paths.Distinct()) all.Add(new(terminal, path, forms, marker, inputs));
    }

    public IReadOnlyList<Destination> All => all;

    /// <summary>Where a summary goes: to standard error, if standard output is taken.</summary>
    public Page Page => all.Exists(each => each.IsStandardOutput)
        ? new(terminal.Error, terminal.ErrorIsTerminal)
        : new(terminal.Output, terminal.OutputIsTerminal);

    /// <summary>The files and folders, for a message.</summary>
    public string Names => string.Join(", ", all.Where(each => !each.IsStandardOutput).Select(each => Quote.Printable(each.Path)));

    public static Option<string[]> Option(string what, string forms) =>
        new("--out")
        {
            Description = $"Where to write {what}: a name that ends in {forms}; - for JSON on standard output. It may be repeated.",
            HelpName = "FILE"
        };

    public static Outputs ForPlan(Terminal terminal, string[]? paths, params string[] inputs) =>
        new(terminal, paths ?? [], Enum.GetValues<Form>(), "summary", inputs);

    public static Outputs ForProblem(Terminal terminal, string path, params string[] inputs) =>
        new(terminal, [path], [Form.Json, Form.Workbook, Form.CsvFolder], "settings", inputs);

    public static Outputs ForSweep(Terminal terminal, string[]? paths, params string[] inputs) =>
        new(terminal, paths ?? [], [Form.Json, Form.Workbook, Form.CsvFolder, Form.Html], null, inputs);

    public static void Write(Destination destination, Report report)
    {
        if (destination.Form is Form.Workbook or Form.CsvFolder) destination.Write(new PlanGrids(report).All());
        else
        {
            Action<Stream, Report> write = destination.Form switch
            {
                Form.Html => HtmlWriter.Write,
                Form.GeoJson => GeoJsonWriter.Write,
                Form.Sol => SolWriter.Write,
                _ => PlanWriter.Write,
            };
            destination.Write(stream => write(stream, report));
        }
    }

    /// <summary>About how long the forms other than JSON take to write.</summary>
    public double SecondsFor(Instance problem) => all.Sum(each => each.Form switch
    {
        Form.Json => 0,
        Form.Workbook or Form.CsvFolder => 0.05 + 8e-6 * problem.PlanSize,
        _ => 0.015 + 3e-6 * problem.PlanSize,
    });

    /// <exception cref="InvalidInputException">A form needs what the problem lacks.</exception>
    public void Require(Instance problem)
    {
        if (all.Find(each => each.Form == Form.GeoJson) is { } map && !problem.MapSites().Any(each => each.Site.HasPosition))
            throw new InvalidInputException(map.Path, "needs positions, and the problem has only a table of distances");
    }

    public void Write(Report report) => WriteEach(destination => Write(destination, report));

    /// <param name="showsAll">Whether sheets have every setting and column, for a user to fill.</param>
    public void Write(ProblemTables tables, bool showsAll = false) => WriteEach(destination =>
    {
        if (destination.Form == Form.Json) destination.Write(stream => JsonTablesWriter.Write(stream, tables));
        else destination.Write(new ProblemGrids(tables, destination.Form == Form.CsvFolder, showsAll).All());
    });

    public void Write(Sweep sweep) => WriteEach(destination =>
    {
        if (destination.Form is Form.Json or Form.Html) destination.Write(destination.Form == Form.Json ? sweep.WriteJson : sweep.WriteHtml);
        else destination.Write([sweep.ToGrid()]);
    });

    public void Dispose() => all.ForEach(each => each.Dispose());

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
        if (errors.Count > 0) throw new InvalidInputException(errors);
    }
}
