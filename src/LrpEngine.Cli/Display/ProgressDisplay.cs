using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Cli.Display;

/// <summary>
/// Progress on standard error: one live line on a terminal, and a few plain lines, ever further apart, in a pipe.
/// </summary>
internal sealed class ProgressDisplay : IDisposable
{
    private const int BarWidth = 24;
    private const int FrameMilliseconds = 100;

    // A terminal may have echoed ^C after the line.
    private const int EchoWidth = 2;

    private readonly Terminal terminal;
    private readonly SolveSettings settings;
    private readonly Timer? frames;
    private readonly Lock gate = new();
    private Improvement? best;
    private double nextLineAt;
    private int drawnWidth;
    private bool isClosed;

    public ProgressDisplay(Terminal terminal, Instance instance, SolveSettings settings)
    {
        this.terminal = terminal;
        this.settings = settings;

        terminal.Error.WriteLine(
            $"Customers: {instance.CustomerCount:N0}. Depots: {instance.DepotCount:N0}. "
                + $"Threads: {settings.Threads}. Budget: {BudgetOf(settings)}."
        );
        if (terminal.ErrorIsTerminal)
            frames = new(_ => Draw(), null, FrameMilliseconds, FrameMilliseconds);
    }

    public void Show(Improvement improvement)
    {
        lock (gate)
            best = improvement;
        if (frames is not null || terminal.Seconds < nextLineAt)
            return;
        nextLineAt = Math.Max(1, 2 * terminal.Seconds);
        string seconds = $"{terminal.Seconds:F2}".PadLeft(8);
        terminal.Error.WriteLine($"{seconds} s  best {Figure.Money(improvement.Cost)}");
    }

    public void Dispose()
    {
        frames?.Dispose();
        lock (gate)
        {
            isClosed = true;

            if (drawnWidth > 0)
                terminal.Error.Write($"\r{new string(' ', drawnWidth + EchoWidth)}\r");
        }
    }

    private static string BudgetOf(SolveSettings settings)
    {
        if (settings.Iterations is { } iterations)
            return $"{iterations:N0} iterations";
        return settings.Seconds is { } seconds ? $"{seconds} s" : "the method's own";
    }

    public static string Bar(double done) =>
        new string('█', (int)(BarWidth * Math.Min(1, done))).PadRight(BarWidth, '░');

    private void Draw()
    {
        lock (gate)
        {
            if (isClosed)
                return;
            string status = best is { Cost: var cost } ? $"best {Figure.Money(cost)}" : "looking for a feasible plan";
            string bar = settings.Seconds is { } limit ? Bar(terminal.Seconds / limit) : "";
            string seconds = $"{terminal.Seconds:F1}".PadLeft(6);
            string line = $"{bar}{seconds} s  {status}";
            terminal.Error.Write($"\r{line.PadRight(drawnWidth)}");
            drawnWidth = Math.Max(drawnWidth, line.Length);
        }
    }
}
