using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Cli.Commands;

internal sealed class ProfileCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly Option<bool> json = new("--json") { Description = "Write JSON in place of tables." };
    private readonly Option<string[]> output = Outputs.Option("the profile", ".html for a page with charts, or .json");
    private readonly SearchOptions search;

    public ProfileCommand(Terminal terminal)
        : base("profile", "Solves a problem, and shows where the time went and what each operator gained.")
    {
        this.terminal = terminal;
        search = new(this);
        input = new(this);
        this.AddAll(json, output);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string path = input.PathOf(parsed);
        bool isJson = parsed.GetValue(json);
        string[] paths = parsed.GetValue(output) ?? [];
        using var outputs = Outputs.ForProfile(terminal, isJson ? [.. paths, "-"] : paths, path);
        using var interruption = new Interruption();
        var instance = input.Read(parsed, terminal);
        var report = Solve(instance, search.Read(parsed), interruption.Token);

        // A file that cannot be written must not cost the tables too.
        if (!isJson)
            new ProfileTables(outputs.Page, report).Print();
        outputs.Write(report);
        if (outputs.Names.Length > 0)
            outputs.Page.Line($"Saved as {outputs.Names}.");
        return report.Result.Plan is null ? TimedSolve.ReportFailure(path, report.Result, terminal) : ExitCode.Done;
    }

    private ProfileReport Solve(Instance instance, SolveSettings given, CancellationToken cancellation)
    {
        var profile = new Profile();
        var settings = TimedSolve.WithDefaultTime(given with { Profile = profile }, instance.DefaultSeconds, terminal);
        long allocatedBefore = GC.GetTotalAllocatedBytes(precise: true);
        var result = instance.Solve(TimedSolve.Remaining(settings, instance, terminal.Seconds), cancellation);
        long allocated = GC.GetTotalAllocatedBytes(precise: true) - allocatedBefore;
        return new(instance, result, profile.Finish(), settings.Threads, allocated);
    }
}
