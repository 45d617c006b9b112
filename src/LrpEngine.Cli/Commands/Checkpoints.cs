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
    // The least pause after a save.
    private const double PauseSeconds = 2;

    // The pause after a look that found no new plan.
    private const double IdleSeconds = 0.5;

    // A pause is also so many times as long as the last save, so that saving takes little from the search.
    private const double PauseFactor = 10;

    private readonly Instance instance;
    private readonly Destination[] destinations;
    private readonly Thread? thread;
    private readonly ManualResetEventSlim ended = new();
    private readonly Lock gate = new();
    private Func<CheckedPlan>? waiting;
    private double leastCost = double.PositiveInfinity;

    public Checkpoints(Instance instance, Outputs outputs)
    {
        this.instance = instance;
        destinations = DestinationsOf(outputs);
        if (destinations.Length == 0)
            return;
        thread = new(Serve) { IsBackground = true, Name = "lrp checkpoints" };
        thread.Start();
    }

    /// <summary>Saves once, now.</summary>
    public static void Save(Outputs outputs, Report report) => TrySave(DestinationsOf(outputs), report);

    public void Offer(double cost, Func<CheckedPlan> plan)
    {
        lock (gate)
        {
            if (cost < leastCost)
            {
                leastCost = cost;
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
        double pause = PauseSeconds;
        while (!ended.Wait(TimeSpan.FromSeconds(pause)))
        {
            long start = Stopwatch.GetTimestamp();
            var plan = TakeWaiting()?.Invoke();
            if (plan is { BrokenRules.Count: 0 } && !TrySave(destinations, new(instance, plan)))
                return;
            double took = Stopwatch.GetElapsedTime(start).TotalSeconds;
            pause = Math.Max(plan is null ? IdleSeconds : PauseSeconds, PauseFactor * took);
        }
    }

    private Func<CheckedPlan>? TakeWaiting()
    {
        lock (gate)
        {
            var taken = waiting;
            waiting = null;
            return taken;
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
