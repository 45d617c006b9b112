using System.CommandLine;
using LrpEngine.Exact;
using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

internal sealed class ExportCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly Option<string> visits = MethodChoice.VisitsOption();
    private readonly Option<string> output = Commands.Options.Checked(
        "--out",
        "FILE",
        "Where to write it: a name that ends in .lp or .mps.",
        "a name that ends in .lp or .mps",
        path => Path.GetExtension(path).ToLowerInvariant() is ".lp" or ".mps"
    );

    public ExportCommand(Terminal terminal)
        : base("export", "Writes a problem's mixed-integer model, for another solver.")
    {
        this.terminal = terminal;
        output.Required = true;
        Add(output);
        Add(visits);
        input = new(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var path = input.PathOf(parsed);
        var target = parsed.GetRequiredValue(output);
        using var file = OutputFile.Claim(target, path);
        var problem = input.Read(parsed, terminal);
        var search = new ExactSearch(problem, path, MethodChoice.VisitsFor(problem, path, parsed.GetWhole(visits)));
        var (formulation, start) = search.ForExport(CancellationToken.None);
        if (formulation is null)
            return TimedSolve.ReportFailure(path, start, terminal);

        var format = target.EndsWith(".lp", StringComparison.OrdinalIgnoreCase) ? ModelFormat.Lp : ModelFormat.Mps;
        file.Write(stream => search.Write(stream, formulation, format));
        terminal.Output.WriteLine(
            $"Saved {formulation.Model.Columns.Count:N0} variables and {formulation.Model.Rows.Count:N0} constraints "
                + $"as {Quote.Printable(target)}.{(formulation.VisitCap is { } cap ? $" It has only the plans {Proof.CapText(cap)}." : "")}"
        );
        return ExitCode.Done;
    }
}
