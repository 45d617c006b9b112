using System.CommandLine;
using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>A verb's problem: its file, and the options that change it without an edit.</summary>
internal sealed class ProblemInput
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "The problem: a workbook, a folder of CSV files, JSON, or a benchmark file.",
    };
    private readonly Option<string[]> open = Repeated("--open", "ID", "A depot or facility that must be open.");
    private readonly Option<string[]> close = Repeated(
        "--close",
        "ID",
        "A depot or facility that may not be used. Its customers are freed."
    );
    private readonly Option<string[]> set;
    private readonly EncodingOption encoding;
    private readonly Option<bool> unpin = new("--unpin")
    {
        Description = "Free the customers from the depots that their rows name.",
    };

    public ProblemInput(
        Command command,
        string setHelp = "A setting, as vehicle.capacity=150, or a column, as depots.capacity=900."
    )
    {
        set = Repeated("--set", "NAME=VALUE", setHelp);
        command.Add(file);
        foreach (var option in (ReadOnlySpan<Option>)[open, close, set, unpin])
            command.Add(option);
        encoding = new(command);
    }

    public static Instance Bind(ProblemTables tables, Terminal terminal)
    {
        var file = ProblemSource.Of(tables);
        foreach (var note in file.Notes)
            terminal.Error.WriteLine(
                $"{(note.Severity == Severity.Warning ? "warning" : "note")}: {Quote.Printable(note.ToString())}"
            );
        return file.Problem;
    }

    public string PathOf(ParseResult parsed) => parsed.GetRequiredValue(file);

    /// <summary>For the plans that the verb reads too.</summary>
    public TextDecoder Decoder(ParseResult parsed) => encoding.Decoder(parsed);

    public List<(string Name, string Value)> Settings(ParseResult parsed) =>
        [
            .. (parsed.GetValue(set) ?? []).Select(text =>
                text.Split('=', 2) is [var name, var value]
                    ? (name.Trim(), value.Trim())
                    : throw new InvalidInputException(
                        $"--set {text}",
                        "should be a name and a value, as in vehicle.capacity=150"
                    )
            ),
        ];

    public Instance Read(ParseResult parsed, Terminal terminal) => Bind(ReadTables(parsed, Settings(parsed)), terminal);

    public ProblemTables ReadTables(ParseResult parsed, IEnumerable<(string Name, string Value)> settings)
    {
        string[] opened = parsed.GetValue(open) ?? [];
        string[] closed = parsed.GetValue(close) ?? [];
        if (opened.Intersect(closed).FirstOrDefault() is { } both)
            throw new InvalidInputException($"--close {both}", "is also given to --open");
        var tables = ProblemSource.ReadTables(PathOf(parsed), Decoder(parsed), Supplied(Settings(parsed)));

        // The file's own faults come first.
        if (tables.Diagnostics.ErrorCount > 0)
            ProblemSource.Of(tables);
        var change = new WhatIf(tables);
        foreach (var (name, value) in settings)
            change.Set(name, value);
        if (parsed.GetValue(unpin))
            change.Unpin();
        Array.ForEach(opened, change.Open);
        Array.ForEach(closed, change.Close);
        return tables;
    }

    /// <summary>The names that get a value. A field that is also cleared somewhere stays required.</summary>
    private static string[] Supplied(List<(string Name, string Value)> settings)
    {
        static string FieldOf(string name) => name.Split('.')[^1];
        var cleared = settings.Where(each => each.Value.Length == 0).Select(each => FieldOf(each.Name)).ToList();
        return [.. settings.Select(each => each.Name).Where(name => !cleared.Contains(FieldOf(name)))];
    }

    private static Option<string[]> Repeated(string name, string value, string description) =>
        new(name) { Description = $"{description} It may be repeated.", HelpName = value };
}
