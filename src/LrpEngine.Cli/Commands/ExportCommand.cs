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
        string path = input.PathOf(parsed);
        string target = parsed.GetRequiredValue(output);
        using var file = OutputFile.Claim(target, path);
        var instance = input.Read(parsed, terminal);
        int? visitCap = MethodChoice.VisitsFor(instance, path, parsed.GetWhole(visits));
        var search = new ExactSearch(instance, path, visitCap);
        var (formulation, start) = search.ForExport(CancellationToken.None);
        if (formulation is null)
            return TimedSolve.ReportFailure(path, start, terminal);

        var format = target.EndsWith(".lp", StringComparison.OrdinalIgnoreCase) ? ModelFormat.Lp : ModelFormat.Mps;
        file.Write(stream => search.Write(stream, formulation, format));
        string limit = formulation.VisitCap is { } cap ? $" It has only the plans {Proof.CapText(cap)}." : "";
        terminal.Output.WriteLine(
            $"Saved {formulation.Model.Columns.Count:N0} variables and {formulation.Model.Rows.Count:N0} constraints "
                + $"as {Quote.Printable(target)}.{limit}"
        );
        return ExitCode.Done;
    }
}
