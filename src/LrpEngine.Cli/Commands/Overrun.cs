namespace LrpEngine.Cli.Commands;

/// <summary>
/// Ends the process at its time limit if a large file still has no first plan by then. Reading and set-up cannot stop
/// half way.
/// </summary>
internal sealed class Overrun : IDisposable
{
    // A smaller file is ready in a moment, and a late plan is then worth more than a punctual failure.
    private const long LargeFileBytes = 1 << 20;

    // A run may take this much of its limit, and these seconds more, before it counts as late.
    private const double GraceFactor = 1.05;
    private const double GraceSeconds = 0.2;

    // Well within the longest wait that a timer takes.
    private const double MostWaitSeconds = 1e6;

    private readonly double seconds;
    private readonly Terminal terminal;
    private readonly Timer timer;
    private readonly Lock gate = new();
    private bool isCalledOff;

    private Overrun(double seconds, Terminal terminal)
    {
        this.seconds = seconds;
        this.terminal = terminal;
        timer = new(_ => Expire());
    }

    /// <param name="hasStart">A start may be a plan already, so the watch waits for <see cref="Arm"/>.</param>
    public static Overrun? Watch(string path, double? seconds, Terminal terminal, bool hasStart)
    {
        if (seconds is not { } limit || !File.Exists(path) || new FileInfo(path).Length <= LargeFileBytes)
            return null;
        var overrun = new Overrun(limit, terminal);
        if (!hasStart)
            overrun.Arm();
        return overrun;
    }

    public void Arm()
    {
        double left = Math.Clamp(GraceFactor * seconds + GraceSeconds - terminal.Seconds, 0, MostWaitSeconds);
        timer.Change(TimeSpan.FromSeconds(left), Timeout.InfiniteTimeSpan);
    }

    public void Dispose()
    {
        lock (gate)
            isCalledOff = true;
        timer.Dispose();
    }

    private void Expire()
    {
        lock (gate)
        {
            if (isCalledOff)
                return;
            terminal.Error.WriteLine(
                $"No feasible plan was found in {seconds} s: a problem of this size needs a longer --time."
            );
            Environment.Exit(ExitCode.NotFound);
        }
    }
}
