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

    private readonly Terminal terminal;
    private readonly SolveSettings options;
    private readonly Timer? frames;
    private readonly Lock gate = new();
    private Improvement? best;
    private double nextLineAt;
    private int drawn;
    private bool isClosed;

    public ProgressDisplay(Terminal terminal, Instance problem, SolveSettings options)
    {
        this.terminal = terminal;
        this.options = options;
        string budget =
            options.Iterations is { } iterations ? $"{iterations:N0} iterations"
            : options.Seconds is { } seconds ? $"{seconds} s"
            : "the method's own";
        terminal.Error.WriteLine(
            $"Customers: {problem.CustomerCount:N0}. Depots: {problem.DepotCount:N0}. Threads: {options.Threads}. Budget: {budget}."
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
        terminal.Error.WriteLine(
            $"{terminal.Seconds, 8:F2} s  best {Figure.Money(improvement.Cost, improvement.Cost)}"
        );
    }

    public void Dispose()
    {
        frames?.Dispose();
        lock (gate)
        {
            isClosed = true;

            // A terminal may have echoed ^C after the line.
            if (drawn > 0)
                terminal.Error.Write($"\r{new string(' ', drawn + 2)}\r");
        }
    }

    private static string Bar(double done) =>
        new string('█', (int)(BarWidth * Math.Min(1, done))).PadRight(BarWidth, '░');

    private void Draw()
    {
        lock (gate)
        {
            if (isClosed)
                return;
            string status = best is { Cost: var cost }
                ? $"best {Figure.Money(cost, cost)}"
                : "looking for a feasible plan";
            string line =
                $"{(options.Seconds is { } limit ? Bar(terminal.Seconds / limit) : "")}{terminal.Seconds, 6:F1} s  {status}";
            terminal.Error.Write($"\r{line.PadRight(drawn)}");
            drawn = Math.Max(drawn, line.Length);
        }
    }
}
