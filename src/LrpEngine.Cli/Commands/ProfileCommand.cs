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
        var problem = input.Read(parsed, terminal);
        var profile = new Profile();
        var options = TimedSolve.WithDefaultTime(search.Read(parsed), problem.DefaultSeconds, terminal) with
        {
            Profile = profile,
        };
        long allocated = GC.GetTotalAllocatedBytes(precise: true);
        var result = problem.Solve(TimedSolve.Remaining(options, problem, terminal.Seconds), interruption.Token);
        allocated = GC.GetTotalAllocatedBytes(precise: true) - allocated;
        if (result.Plan is not { } plan)
            return TimedSolve.ReportFailure(path, result, terminal);

        var report = new ProfileReport(profile)
        {
            Cost = plan.Cost.Total,
            Threads = options.Threads,
            Iterations = result.Iterations,
            BytesAllocated = allocated,
        };
        if (parsed.GetValue(json))
            terminal.Print(stream => ProfileWriter.Write(stream, report));
        else
            ProfileTables.Print(new(terminal.Output, terminal.OutputIsTerminal), report);
        return ExitCode.Done;
    }
}
