using System.Runtime.InteropServices;
using LrpEngine.Cli;

// SIGXFSZ would kill the process at a limit on file size. Ignored, it leaves a failed write, which can be reported.
const PosixSignal FileTooLarge = (PosixSignal)25;
var ignored = OperatingSystem.IsWindows()
    ? null
    : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

// It is never disposed, since the signal is handled on another thread, and perhaps only while the process ends.
GCHandle.Alloc(ignored);
return Lrp.Run(args, Terminal.OfProcess());
