using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats.Json;
using LrpEngine.Search;

namespace LrpEngine.Cli.Commands;

internal sealed class ProfileCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly Option<bool> json = new("--json") { Description = "Write JSON in place of tables." };
    private readonly SearchOptions search;

    public ProfileCommand(Terminal terminal)
        : base("profile", "Solves a problem, and shows where the time went and what each operator gained.")
    {
        this.terminal = terminal;
        search = new(this);
        input = new(this);
        Add(json);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string path = input.PathOf(parsed);
        using var interruption = new Interruption();
        var instance = input.Read(parsed, terminal);
        var profile = new Profile();
        var profiled = search.Read(parsed) with { Profile = profile };
        var settings = TimedSolve.WithDefaultTime(profiled, instance.DefaultSeconds, terminal);
        long allocatedBefore = GC.GetTotalAllocatedBytes(precise: true);
        var result = instance.Solve(TimedSolve.Remaining(settings, instance, terminal.Seconds), interruption.Token);
        long allocated = GC.GetTotalAllocatedBytes(precise: true) - allocatedBefore;
        if (result.Plan is not { } plan)
            return TimedSolve.ReportFailure(path, result, terminal);

        var report = new ProfileReport(profile)
        {
            Cost = plan.Cost.Total,
            Threads = settings.Threads,
            Iterations = result.Iterations,
            BytesAllocated = allocated,
        };
        if (parsed.GetValue(json))
            terminal.Print(stream => ProfileWriter.Write(stream, report));
        else
            ProfileTables.Print(Page.OnOutput(terminal), report);
        return ExitCode.Done;
    }
}
