using System.CommandLine;
using LrpEngine.Cli.Commands;
using LrpEngine.Tables;

namespace LrpEngine.Cli;

/// <summary>The <c>lrp</c> command: its verbs, and how a failure becomes a message and an exit code.</summary>
internal static class Lrp
{
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand(
            "Decides where to open depots, how to route vehicles from them and how much stock to hold."
        )
        {
            new SolveCommand(terminal),
            new CheckCommand(terminal),
            new ReportCommand(terminal),
            new CompareCommand(terminal),
            new SweepCommand(terminal),
            TableCommands.Template(terminal),
            TableCommands.Convert(terminal),
            TableCommands.Schema(terminal),
            new ExportCommand(terminal),
            new GenerateCommand(terminal),
            new ProfileCommand(terminal),
            new BenchCommand(terminal),
            new WorkerCommand(terminal),
        };
        try
        {
            // A file whose name starts with @ is a file, not a list of arguments.
            var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
            if (Usage.Refuses(args, parsed, terminal))
                return ExitCode.BadInput;
            int exit = parsed.Invoke(
                new()
                {
                    Output = terminal.Output,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
            if (terminal.OutputFailure is not { } lost)
                return exit;
            terminal.Report(lost);
            return exit == ExitCode.Done ? ExitCode.BadInput : exit;
        }
        catch (InvalidInputException invalid)
        {
            terminal.Report(invalid);
            return ExitCode.BadInput;
        }
        catch (Exception failure) when (failure is IOException or OutOfMemoryException)
        {
            terminal.Error.WriteLine(
                $"error: {(failure is IOException ? Quote.Printable(failure.Message) : "there is not enough memory for this problem")}"
            );
            return ExitCode.BadInput;
        }
        catch (Exception bug)
        {
            terminal.Error.WriteLine(
                $"error: a fault in lrp itself stopped it; please report it with your input. {bug.GetType().Name}: {bug.Message}"
            );
            return ExitCode.Bug;
        }
    }
}
