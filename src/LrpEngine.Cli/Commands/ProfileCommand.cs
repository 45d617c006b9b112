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
    private readonly AblationFlags ablation;

    public ProfileCommand(Terminal terminal)
        : base("profile", "Solves a problem, and shows where the time went and what each operator gained.")
    {
        this.terminal = terminal;
        search = new(this);
        input = new(this);
        this.AddAll(json, output);
        ablation = new(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string path = input.PathOf(parsed);
        bool isJson = parsed.GetValue(json);
        var wanted = ablation.Read(parsed);
        string[] paths = parsed.GetValue(output) ?? [];
        using var outputs = Outputs.ForProfile(terminal, isJson ? [.. paths, "-"] : paths, path);
        using var interruption = new Interruption();
        var instance = input.Read(parsed, terminal);
        var settings = search.Read(parsed);
        var report = Solve(instance, settings, interruption.Token);

        if (!isJson)
            new ProfileTables(outputs.Page, report).Print();
        if (wanted is not null && report.Result.Status != SolveStatus.Infeasible)
        {
            var run = new AblationRun(instance, settings, wanted.Seeds) { Began = TellOfOperator };
            report = report with { Ablation = run.Run(wanted.Operators, interruption.Token) };
            if (!isJson)
                AblationTable.Print(outputs.Page, report.Ablation);
        }
        outputs.Write(report);
        if (outputs.Names.Length > 0)
            outputs.Page.Line($"Saved as {outputs.Names}.");
        return report.Result.Plan is null ? TimedSolve.ReportFailure(path, report.Result, terminal) : ExitCode.Done;
    }

    private void TellOfOperator(string name, int number, int count) =>
        terminal.Error.WriteLine($"Leaving out {name} ({number} of {count})");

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
