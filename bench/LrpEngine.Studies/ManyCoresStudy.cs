using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Studies;

/// <summary>
/// How busy many threads would be, and what they would find, on a <see cref="SimulatedMachine"/>. A case takes up to
/// its threads times its seconds, on one core.
/// </summary>
internal static class ManyCoresStudy
{
    // Enough to compile every phase, which a real machine does on several threads at once.
    private const long WarmUpSteps = 100_000;

    /// <param name="cases">Each as PROBLEM,THREADS,SECONDS.</param>
    public static void Run(string[] cases, StudyFolder folder)
    {
        string[][] rows = [.. cases.Select(each => Replay(each.Split(',')))];
        string[] headers =
        [
            "problem",
            "customers",
            "simulated threads",
            "seconds",
            "busy %",
            "busy % after the first plan",
            "serial seconds",
            "jobs",
            "cost",
        ];
        folder.AddTable("Simulated threads", headers, rows);
        folder.Save(string.Join(',', headers), rows);
    }

    private static string[] Replay(string[] fields)
    {
        var instance = ProblemSource.Read(fields[0]).Problem;
        int threads = int.Parse(fields[1], null);
        double seconds = double.Parse(fields[2], null);
        instance.Solve(
            new SolveSettings
            {
                Iterations = WarmUpSteps,
                Seconds = 1,
                Threads = 1,
            }
        );

        var machine = new SimulatedMachine(threads, TimeProvider.System);
        long? firstPlanAt = null;
        var result = instance.Solve(
            new SolveSettings
            {
                Seconds = seconds,
                Threads = threads,
                Machine = machine,
                Improved = _ => firstPlanAt ??= machine.GetTimestamp(),
            }
        );
        long serial = machine.Stints.Where(stint => stint.IsSerial).Sum(stint => stint.End - stint.Start);
        return
        [
            Path.GetFileName(fields[0]),
            $"{instance.CustomerCount}",
            $"{threads}",
            $"{seconds}",
            $"{100 * machine.BusyShare(0):F1}",
            $"{100 * machine.BusyShare(firstPlanAt ?? 0):F1}",
            $"{(double)serial / machine.TimestampFrequency:F2}",
            $"{machine.Stints.Count(stint => !stint.IsSerial)}",
            $"{result.Plan?.Cost.Total:F1}",
        ];
    }
}
