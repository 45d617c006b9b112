using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using LrpEngine.Tables;

namespace LrpEngine.Cli;

/// <summary>What is wrong with a command line.</summary>
internal static class Usage
{
    /// <summary>Says what is wrong, if anything is.</summary>
    public static bool Refuses(string[] args, ParseResult parsed, Terminal terminal)
    {
        bool hasErrors = parsed.Action is ParseErrorAction;
        bool asksForHelp = !hasErrors && parsed.Action != parsed.CommandResult.Command.Action;
        string? stray = asksForHelp ? null : FirstStray(args, parsed);
        if (stray is null && !hasErrors)
            return false;

        if (stray is null)
        {
            foreach (var error in parsed.Errors)
                terminal.Error.WriteLine($"error: {Quote.Printable(WithoutAddresses(error.Message))}");
        }
        else
        {
            terminal.Error.WriteLine(
                $"error: {Quote.Text(WithoutAddresses(stray))} is not understood{Hint(stray, parsed)}"
            );
        }
        terminal.Error.WriteLine(WhereToGoOn(parsed.CommandResult.Command));
        return true;
    }

    /// <summary>A web address may hold a password or a key, so a text is cut where one begins.</summary>
    private static string WithoutAddresses(string text) =>
        text.Split("://") is [var before, _, ..] ? $"{before}://..." : text;

    private static string WhereToGoOn(Command command)
    {
        if (command.Subcommands.Count == 0)
            return "Add --help to see the options.";
        string verbs = string.Join(", ", command.Subcommands.Select(verb => verb.Name));
        return $"After {command.Name} comes one of: {verbs}. Add --help for more.";
    }

    /// <summary>
    /// The parser takes an unknown option for a file if one is still wanted, and then blames what follows.
    /// </summary>
    private static string? FirstStray(string[] args, ParseResult parsed)
    {
        var arguments = parsed.CommandResult.Children.OfType<ArgumentResult>();
        var takenForFiles = arguments.SelectMany(argument => argument.Tokens).Select(token => token.Value);

        // After --, a word is a file whatever it looks like.
        var mistaken = takenForFiles.Where(LooksLikeOption).Intersect(args.TakeWhile(arg => arg != "--"));
        return mistaken.Concat(parsed.UnmatchedTokens).MinBy(stray => Array.IndexOf(args, stray));
    }

    /// <summary>A file's name may begin with a dash too, as <c>-1.json</c> does.</summary>
    private static bool LooksLikeOption(string word) =>
        word is ['-', _, ..]
        && !Path.Exists(word)
        && NameIn(word).All(letter => letter is '-' or '_' || char.IsLetterOrDigit(letter));

    /// <summary>Without the value of <c>--time=1</c>.</summary>
    private static string NameIn(string word) => word.StartsWith('-') ? word.Split('=', ':')[0] : word;

    private static string Hint(string stray, ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string name = NameIn(stray);
        var options = command.Options.SelectMany(option => option.Aliases.Prepend(option.Name)).ToList();
        if (options.Contains(name))
            return $" here; it goes after {command.Name}";
        return Spelling.Hint(name, options.Concat(command.Subcommands.Select(verb => verb.Name)).Append("--help"));
    }
}
