using System.CommandLine;
using LrpEngine.Cli.Commands;
using LrpEngine.Tables;

namespace LrpEngine.Cli;

/// <summary>The <c>lrp</c> command: its verbs, and how a failure becomes a message and an exit code.</summary>
internal static class Lrp
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            return Invoke(args, terminal);
        }
        catch (InvalidInputException invalid)
        {
            terminal.Report(invalid);
            return ExitCode.BadInput;
        }
        catch (IOException failure)
        {
            terminal.Error.WriteLine($"error: {Quote.Printable(failure.Message)}");
            return ExitCode.BadInput;
        }
        catch (OutOfMemoryException)
        {
            terminal.Error.WriteLine("error: there is not enough memory for this problem");
            return ExitCode.BadInput;
        }
        catch (Exception bug)
        {
            terminal.Error.WriteLine(
                "error: a fault in lrp itself stopped it; please report it with your input. "
                    + $"{bug.GetType().Name}: {bug.Message}"
            );
            return ExitCode.Bug;
        }
    }

    private static RootCommand Verbs(Terminal terminal) =>
        new("Decides where to open depots, how to route vehicles from them and how much stock to hold.")
        {
            new SolveCommand(terminal),
            new CheckCommand(terminal),
            new ReportCommand(terminal),
            new CompareCommand(terminal),
            new ScenariosCommand(terminal),
            new SweepCommand(terminal),
            new RoadsCommand(terminal),
            TableCommands.Template(terminal),
            TableCommands.Convert(terminal),
            TableCommands.Schema(terminal),
            new ExportCommand(terminal),
            new GenerateCommand(terminal),
            new ProfileCommand(terminal),
            new BenchCommand(terminal),
            new WorkerCommand(terminal),
        };

    private static int Invoke(string[] args, Terminal terminal)
    {
        // A file whose name starts with @ is a file, not a list of arguments.
        var parsed = Verbs(terminal).Parse(args, new() { ResponseFileTokenReplacer = null });
        if (Usage.Refuses(args, parsed, terminal))
            return ExitCode.BadInput;
        var configuration = new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        int exit = parsed.Invoke(configuration);
        if (terminal.OutputFailure is not { } lost)
            return exit;
        terminal.Report(lost);
        return exit == ExitCode.Done ? ExitCode.BadInput : exit;
    }
}
