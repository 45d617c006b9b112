using System.Diagnostics;
using System.Text;
using LrpEngine.Formats;
using LrpEngine.Tables;

namespace LrpEngine.Cli;

/// <summary>The streams that a command writes to, and the clock that its time limit runs on.</summary>
internal sealed class Terminal(
    Stream output,
    Stream error,
    bool outputIsTerminal = false,
    bool errorIsTerminal = false,
    double startUpSeconds = 0
)
{
    // What the runtime takes before the first line of the program. Asking the system would cost a third as much again.
    private const double RuntimeStartUpSeconds = 0.04;

    private readonly long startedAt = Stopwatch.GetTimestamp();

    /// <summary>One that nobody reads.</summary>
    public static Terminal Silent => new(Stream.Null, Stream.Null);

    /// <summary>Standard output as bytes, for a plan or a problem.</summary>
    public Stream OutputStream => output;

    public TextWriter Output => field ??= Writer(OutputMessages);

    public TextWriter Error { get; } = Writer(new MessageStream(error));

    /// <summary>Why text for <see cref="Output"/> was lost, if any was.</summary>
    public InvalidInputException? OutputFailure =>
        OutputMessages.Failure is { } failure ? WriteFailure.Of(Destination.StandardOutputName, failure) : null;

    public bool OutputIsTerminal => outputIsTerminal;

    public bool ErrorIsTerminal => errorIsTerminal;

    /// <summary>The time since the process began.</summary>
    public double Seconds => startUpSeconds + Stopwatch.GetElapsedTime(startedAt).TotalSeconds;

    private MessageStream OutputMessages { get; } = new(output);

    public static Terminal OfProcess() =>
        new(
            Console.OpenStandardOutput(),
            Console.OpenStandardError(),
            !Console.IsOutputRedirected,
            !Console.IsErrorRedirected,
            RuntimeStartUpSeconds
        );

    /// <summary>
    /// A line on standard error, from any thread. On a terminal it takes the place of the progress line.
    /// </summary>
    public void Tell(string line) => Error.WriteLine(errorIsTerminal ? $"\r\e[K{line}" : line);

    /// <summary>A note or a warning as its line on standard error.</summary>
    public static string LineOf(Diagnostic note)
    {
        string label = note.Severity == Severity.Warning ? "warning" : "note";
        return $"{label}: {Quote.Printable(note.ToString())}";
    }

    public void Note(Diagnostic note) => Error.WriteLine(LineOf(note));

    /// <summary>Writes bytes to standard output.</summary>
    /// <exception cref="InvalidInputException">It is full or closed.</exception>
    public void Print(Action<Stream> write) => WriteFailure.Guard(Destination.StandardOutputName, () => write(output));

    public void Report(InvalidInputException invalid)
    {
        foreach (var error in invalid.Errors)
            Error.WriteLine($"error: {Quote.Printable(error.ToString())}");
    }

    private static TextWriter Writer(Stream stream) =>
        TextWriter.Synchronized(new StreamWriter(stream, new UTF8Encoding(false)) { AutoFlush = true });
}
