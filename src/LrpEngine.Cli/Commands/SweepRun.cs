using LrpEngine.Cli.Display;
using LrpEngine.Formats.Reports;
using LrpEngine.Formats.Reports.Page;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>Solves a problem for each value of a setting, each time from the plan before.</summary>
internal sealed class SweepRun(Terminal terminal, ProblemTables tables, SweptSetting swept, ClusterUse? cluster)
{
    private readonly List<SweepPoint> points = [];
    private Measures measures = new();
    private bool hasWarned;

    /// <summary>After Ctrl-C or the loss of the cluster, it has only the values so far.</summary>
    public Sweep Solve(SolveSettings settings)
    {
        string? name = tables.Text("name");
        using var interruption = new Interruption();
        int threads = cluster?.Await(null, interruption.Token) ?? settings.Threads;
        foreach (string value in swept.Values)
        {
            if (interruption.Token.IsCancellationRequested || cluster is { IsLost: true })
                break;
            var changed = swept.With(tables, value);
            if (Bind(changed, value) is not { } instance)
                continue;
            double started = terminal.Seconds;
            var result = cluster?.Solve(instance, changed, settings, interruption.Token)
                ?? instance.Solve(settings, interruption.Token);
            if (result.WasCancelled && points.Count > 0)
                break;
            Record(value, result);
            measures = Measures.Of(instance);
            if (!hasWarned)
                hasWarned = TimedSolve.WarnIfShort(instance, result, terminal.Seconds - started, threads, terminal);

            // The plan before is often still feasible, and then a looser limit can never look dearer.
            if (result.Plan is { } plan)
                settings = settings with { Start = plan.Source };
        }
        return new(tables.Schema.Name, name, swept.Name, points) { Measures = measures };
    }

    /// <summary>
    /// Null for a later value that clashes with another setting. It is recorded as infeasible, so that it does not cost
    /// the runs before it.
    /// </summary>
    private Instance? Bind(ProblemTables changed, string value)
    {
        bool isFirst = points.Count == 0;
        try
        {
            return ProblemInput.Bind(changed, isFirst ? terminal : Terminal.Silent);
        }
        catch (InvalidInputException invalid) when (!isFirst)
        {
            points.Add(SweepPoint.Of(value, new(SolveStatus.Infeasible) { Reasons = [invalid.Errors[0].Message] }));
            changed.Diagnostics.ForgetErrors();
            return null;
        }
    }

    private void Record(string value, SearchResult result)
    {
        var point = SweepPoint.Of(value, result);
        points.Add(point);
        string outcome = result.Plan is { } plan ? Figure.Money(plan.Cost.Total) : point.Outcome;
        terminal.Error.WriteLine($"{swept.Name} {Quote.Printable(value)}: {outcome}");
    }
}
