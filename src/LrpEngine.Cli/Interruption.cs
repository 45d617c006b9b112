using System.Runtime.InteropServices;

namespace LrpEngine.Cli;

/// <summary>
/// Turns Ctrl-C and SIGTERM into a request to stop. One that comes a second or more after the first ends the process.
/// </summary>
internal sealed class Interruption : IDisposable
{
    // A shell or a launcher may pass one signal on twice, and that must not lose the plan.
    private const long EchoMilliseconds = 1000;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt;
    private readonly PosixSignalRegistration terminate;
    private long firstAt;

    public Interruption()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
    }

    public CancellationToken Token => source.Token;

    /// <summary>
    /// The source holds no timer or handle, and a signal already on its way may still reach it, so it is left alone.
    /// </summary>
    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        long now = Environment.TickCount64;
        Interlocked.CompareExchange(ref firstAt, now, 0);
        context.Cancel = now - firstAt < EchoMilliseconds;
        source.Cancel();
    }
}
