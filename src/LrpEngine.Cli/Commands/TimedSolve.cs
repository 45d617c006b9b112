using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>The steps that every verb which solves a file takes.</summary>
internal static class TimedSolve
{
    // Set aside from the time for writing the plan and ending the process.
    private const double WriteSeconds = 0.015;
    private const double WriteSecondsPerStop = 0.8e-6;
    private const double WriteSecondsPerCustomer = 0.7e-6;

    /// <summary>The default counts from now, so that a slow start cannot use it all up.</summary>
    public static SolveSettings WithDefaultTime(SolveSettings settings, double seconds, Terminal terminal)
    {
        if (settings is not { Iterations: null, Seconds: null })
            return settings;
        return settings with { Seconds = Math.Round(terminal.Seconds + seconds, 2) };
    }

    /// <summary>
    /// The settings with what is left of their time after <paramref name="spent"/> seconds, and before the plan is
    /// written.
    /// </summary>
    public static SolveSettings Remaining(SolveSettings settings, Instance instance, double spent) =>
        settings with
        {
            Seconds = settings.Seconds - spent - SecondsToWrite(instance),
        };

    /// <summary>Says so if the time ran out before the search had got far, and returns whether it did.</summary>
    /// <param name="seconds">What the run took, of the time that <c>--time</c> gave it.</param>
    public static bool WarnIfShort(
        Instance instance,
        SearchResult result,
        double seconds,
        int threads,
        Terminal terminal
    )
    {
        if (ShortSearch.SecondsWanted(instance, result, seconds, threads) is not { } wanted)
            return false;
        terminal.Error.WriteLine($"warning: {ShortSearch.Cause(instance, result)}; --time {wanted} would do");
        return true;
    }

    /// <summary>Says why there is no plan, and returns the exit code.</summary>
    public static int ReportFailure(string path, SearchResult result, Terminal terminal)
    {
        bool isProven = result.Status == SolveStatus.Infeasible;
        string when = result.StopReason switch
        {
            StopReason.Cancelled => "before the interruption",
            StopReason.Exhausted => "by the exact model",
            _ => "in the time",
        };
        string file = Quote.Printable(path);
        terminal.Error.WriteLine(
            isProven ? $"{file} is infeasible:" : $"No feasible plan for {file} was found {when}. In the nearest one:"
        );
        foreach (var reason in result.Reasons)
            terminal.Error.WriteLine($"  {reason}");
        return isProven ? ExitCode.Infeasible : ExitCode.NotFound;
    }

    private static double SecondsToWrite(Instance instance) =>
        WriteSeconds + WriteSecondsPerStop * instance.PlanSize + WriteSecondsPerCustomer * instance.CustomerCount;
}
