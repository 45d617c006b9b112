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
    private readonly Option<string[]> open = Repeated("--open", "ID", "A depot, plant or facility that must be open.");
    private readonly Option<string[]> close = Repeated(
        "--close",
        "ID",
        "A depot, site, plant or facility that may not be used. Its customers are freed."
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
        command.AddAll(open, close, set, unpin);
        encoding = new(command);
    }

    /// <summary>Prints the notes on the tables too.</summary>
    public static Instance Bind(ProblemTables tables, Terminal terminal)
    {
        var file = ProblemSource.Of(tables);
        foreach (var note in file.Notes)
            terminal.Error.WriteLine(Terminal.LineOf(note));
        return file.Problem;
    }

    public string PathOf(ParseResult parsed) => parsed.GetRequiredValue(file);

    /// <summary>For the plans that the verb reads too.</summary>
    public TextDecoder Decoder(ParseResult parsed) => encoding.Decoder(parsed);

    public List<SettingChange> Settings(ParseResult parsed) =>
        [.. (parsed.GetValue(set) ?? []).Select(SettingChange.Parse)];

    public Instance Read(ParseResult parsed, Terminal terminal) => Bind(ReadTables(parsed, Settings(parsed)), terminal);

    /// <param name="settings">Those to apply now. A sweep keeps back the one that it varies.</param>
    /// <param name="isForCopy">See <see cref="ReadOptions.IsForCopy"/>.</param>
    public ProblemTables ReadTables(ParseResult parsed, IEnumerable<SettingChange> settings, bool isForCopy = false)
    {
        string[] opened = parsed.GetValue(open) ?? [];
        string[] closed = parsed.GetValue(close) ?? [];
        if (opened.Intersect(closed).FirstOrDefault() is { } both)
            throw new InvalidInputException($"--close {both}", "is also given to --open");
        var options = new ReadOptions { Supplied = Supplied(Settings(parsed)), IsForCopy = isForCopy };
        var tables = ProblemSource.ReadTables(PathOf(parsed), Decoder(parsed), options);

        // The file's own faults come first: binding throws them.
        if (tables.Diagnostics.ErrorCount > 0)
            ProblemSource.Of(tables);
        var whatIf = new WhatIf(tables);
        foreach (var (name, value) in settings)
            whatIf.Set(name, value);
        var change = new SiteChanges(tables);
        if (parsed.GetValue(unpin))
            change.Unpin();
        Array.ForEach(opened, change.Open);
        Array.ForEach(closed, change.Close);
        return tables;
    }

    /// <summary>The names that get a value. A field that is also cleared somewhere stays required.</summary>
    private static string[] Supplied(List<SettingChange> settings)
    {
        var cleared = settings.Where(each => each.Clears).Select(each => each.Field).ToList();
        return [.. settings.Where(each => !cleared.Contains(each.Field)).Select(each => each.Name)];
    }

    private static Option<string[]> Repeated(string name, string value, string description) =>
        new(name) { Description = $"{description} It may be repeated.", HelpName = value };
}
