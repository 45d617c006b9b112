namespace LrpEngine.Cli.Display;

/// <summary>
/// How many things have been fetched: one live line on a terminal, and a line for each tenth in a pipe.
/// </summary>
internal sealed class CountDisplay(Terminal terminal, string things) : IDisposable
{
    private const double FrameSeconds = 0.1;
    private const string ClearLine = "\r\e[K";

    private double nextFrameAt;
    private long shownTenths = -1;

    public void Show(int done, int total)
    {
        if (total == 0)
            return;
        string line = $"{done:N0} of {total:N0} {things}";
        long tenths = 10L * done / total;
        if (terminal.ErrorIsTerminal && terminal.Seconds >= nextFrameAt)
        {
            nextFrameAt = terminal.Seconds + FrameSeconds;
            terminal.Error.Write($"{ClearLine}{ProgressDisplay.Bar((double)done / total)} {line}");
        }
        else if (!terminal.ErrorIsTerminal && tenths > shownTenths)
        {
            shownTenths = tenths;
            string seconds = $"{terminal.Seconds:F2}".PadLeft(8);
            terminal.Error.WriteLine($"{seconds} s  {line}");
        }
    }

    public void Dispose()
    {
        if (nextFrameAt > 0)
            terminal.Error.Write(ClearLine);
    }
}
