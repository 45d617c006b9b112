using System.Diagnostics;
using LrpEngine.Formats;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;

namespace LrpEngine.Cli.Commands;

/// <summary>
/// Saves a run's best plan as it goes, on a thread of its own, so that a killed process loses little.
/// </summary>
internal sealed class Checkpoints : IDisposable
{
    // A save waits this long after the last, and so many times as long as that one took.
    private const double PauseSeconds = 2;
    private const double PauseFactor = 10;

    private readonly Instance problem;
    private readonly Destination[] destinations;
    private readonly Thread? thread;
    private readonly ManualResetEventSlim ended = new();
    private readonly Lock gate = new();
    private Func<CheckedPlan>? waiting;
    private double least = double.PositiveInfinity;

    public Checkpoints(Instance problem, Outputs outputs)
    {
        this.problem = problem;
        destinations = DestinationsOf(outputs);
        if (destinations.Length > 0)
            (thread = new(Serve) { IsBackground = true, Name = "lrp checkpoints" }).Start();
    }

    /// <summary>Saves once, now.</summary>
    public static void Save(Outputs outputs, Report report) => TrySave(DestinationsOf(outputs), report);

    public void Offer(double cost, Func<CheckedPlan> plan)
    {
        lock (gate)
        {
            if (cost < least)
            {
                least = cost;
                waiting = plan;
            }
        }
    }

    /// <summary>Waits for a save that is under way, so that it cannot land on the final plan.</summary>
    public void Dispose()
    {
        ended.Set();
        thread?.Join();
        ended.Dispose();
    }

    /// <summary>The outputs that a run can start from again, if there are any.</summary>
    private static Destination[] DestinationsOf(Outputs outputs)
    {
        var all = outputs.All.Where(each => each.IsReplaceable).ToArray();
        var readable = Array.FindAll(all, each => each.Form is Form.Json or Form.Workbook or Form.CsvFolder);
        return readable.Length > 0 ? readable : all;
    }

    private void Serve()
    {
        for (double pause = PauseSeconds; !ended.Wait(TimeSpan.FromSeconds(pause)); )
        {
            long start = Stopwatch.GetTimestamp();
            Func<CheckedPlan>? next;
            lock (gate)
            {
                next = waiting;
                waiting = null;
            }
            if (next?.Invoke() is { BrokenRules.Count: 0 } plan && !TrySave(destinations, new(problem, plan)))
                return;
            pause = Math.Max(
                next is null ? PauseSeconds / 4 : PauseSeconds,
                PauseFactor * Stopwatch.GetElapsedTime(start).TotalSeconds
            );
        }
    }

    /// <summary>A failure is left for the final write to report.</summary>
    private static bool TrySave(Destination[] destinations, Report report)
    {
        try
        {
            foreach (var destination in destinations)
                destination.Write(report);
            return true;
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }
}
