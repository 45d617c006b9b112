using System.CommandLine;
using System.CommandLine.Invocation;
using LrpEngine.Cli.Commands;
using LrpEngine.Tables;

namespace LrpEngine.Cli;

/// <summary>The <c>lrp</c> command: its verbs, and how a failure becomes a message and an exit code.</summary>
internal static class Lrp
{
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Decides where to open depots, how to route vehicles from them and how much stock to hold.")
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
            if (parsed.Action is not ParseErrorAction)
                return parsed.Invoke(new()
                {
                    Output = terminal.Output,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null
                });
            ReportUsage(parsed, terminal);
            return ExitCode.BadInput;
        }
        catch (InvalidInputException invalid)
        {
            terminal.Report(invalid);
            return ExitCode.BadInput;
        }
        catch (Exception failure) when (failure is IOException or OutOfMemoryException)
        {
            terminal.Error.WriteLine(
                $"error: {(failure is IOException ? Quote.Printable(failure.Message) : "there is not enough memory for this problem")}");
            return ExitCode.BadInput;
        }
        catch (Exception bug)
        {
            terminal.Error.WriteLine(
                $"error: a fault in lrp itself stopped it; please report it with your input. {bug.GetType().Name}: {bug.Message}");
            return ExitCode.Bug;
        }
    }

    private static void ReportUsage(ParseResult parsed, Terminal terminal)
    {
        var command = parsed.CommandResult.Command;
        var names = command.Options.Select(option => option.Name).Concat(command.Subcommands.Select(verb => verb.Name)).ToList();
        if (parsed.UnmatchedTokens is [var stray, ..])
            terminal.Error.WriteLine($"error: {Quote.Text(stray)} is not understood{Spelling.Hint(stray, names)}");
        else foreach (var error in parsed.Errors) terminal.Error.WriteLine($"error: {Quote.Printable(error.Message)}");
        terminal.Error.WriteLine(command.Subcommands.Count > 0
            ? $"After {command.Name} comes one of: {string.Join(", ", command.Subcommands.Select(verb => verb.Name))}. Add --help for more."
            : "Add --help to see the options.");
    }
}
