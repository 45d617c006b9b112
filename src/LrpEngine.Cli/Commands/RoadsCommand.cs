using System.CommandLine;
using LrpEngine.Cli.Display;
using LrpEngine.Formats;
using LrpEngine.Formats.Osrm;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

internal sealed class RoadsCommand : Command
{
    private readonly Terminal terminal;
    private readonly ProblemInput input;
    private readonly OsrmOptions osrm;
    private readonly Option<string> output = Commands.Options.Text(
        "--out",
        "PROBLEM",
        $"Where to write the problem with its roads: {TableCommands.Forms}."
    );
    private readonly Option<string> maxMove = Commands.Options.Number(
        "--max-move",
        $"Refuse a site that is more km than this from any road. [default: {OsrmServer.UsualMaxMoveKm}]"
    );
    private readonly Option<string[]> refetch = new("--refetch")
    {
        Description = "Drop the legs that the problem has for a site, as for one that has moved. It may be repeated.",
        HelpName = "ID",
    };

    public RoadsCommand(Terminal terminal)
        : base("roads", "Fetches road distances and driving times. After an interruption it goes on where it was.")
    {
        this.terminal = terminal;
        output.Required = true;
        Add(output);
        osrm = new(this, "fetch the legs from");
        this.AddAll(maxMove, refetch);
        input = new(this);
        SetAction(Run);
    }

    private static string JournalPathOf(Destination destination, string inputPath)
    {
        string beside = destination.IsReplaceable ? destination.Path : inputPath;
        return $"{Path.TrimEndingDirectorySeparator(Path.GetFullPath(beside))}.legs";
    }

    private int Run(ParseResult parsed)
    {
        var server = osrm.Read(parsed, parsed.GetNumber(maxMove))
            ?? throw new InvalidInputException("--osrm", "is needed: there is no default server to send positions to");
        using var outputs = Outputs.ForProblem(terminal, parsed.GetRequiredValue(output), input.PathOf(parsed));
        if (outputs.All[0].Form == Form.Vrplib)
            throw new InvalidInputException(outputs.Names, $"VRPLIB has no latitudes; give {TableCommands.Forms}");
        var tables = input.ReadTables(parsed, isForCopy: true);
        DropLegs(tables, parsed.GetValue(refetch) ?? []);
        var progress = new CountDisplay(terminal, "legs");
        var fetch = new RoadFetch(tables, server)
        {
            MoveOption = maxMove.Name,
            Progress = step => progress.Show(step.Done, step.Total),
        };
        string journalPath = JournalPathOf(outputs.All[0], input.PathOf(parsed));
        try
        {
            return LegJournal.InFile(journalPath, FetchAndWrite);
        }
        catch (Exception failure) when (failure is OsrmException or OperationCanceledException)
        {
            terminal.Tell(failure is OsrmException ? $"error: {failure.Message}" : "Interrupted.");
            if (fetch.NewLegs > 0)
            {
                string kept = $"{Figure.Count(fetch.NewLegs, "leg")} so far, in {Quote.Printable(journalPath)}";
                terminal.Tell($"It has {kept}. The same command goes on from there.");
            }
            return ExitCode.NoRoads;
        }

        int FetchAndWrite(LegJournal journal)
        {
            using (progress)
            using (var interruption = new Interruption())
                fetch.Run(journal, interruption.Token);
            foreach (var note in tables.Diagnostics.Notes)
                terminal.Note(note);
            outputs.Write(tables);
            Summarise(fetch, outputs);
            return ExitCode.Done;
        }
    }

    private static void Summarise(RoadFetch fetch, Outputs outputs)
    {
        string resumed = fetch.ResumedLegs > 0 ? $", {fetch.ResumedLegs:N0} of them in an earlier run" : "";
        string kept = fetch.KeptLegs > 0 ? $", and kept {fetch.KeptLegs:N0}" : "";
        string extent = fetch.IsFull ? "is full" : "has the legs to near sites and depots";
        outputs.Page.Line($"Fetched {Figure.Count(fetch.NewLegs, "leg")}{resumed}{kept}.");
        outputs.Page.Line($"The table of {Figure.Count(fetch.Sites, "site")} {extent}, in km and {fetch.TimeUnit}.");
        if (outputs.Names.Length > 0)
            outputs.Page.Line($"Saved as {outputs.Names}.");
    }

    private void DropLegs(ProblemTables tables, string[] ids)
    {
        if (ids.Length == 0)
            return;
        if (ids.Except(tables.SiteNames()).FirstOrDefault() is { } unknown)
            throw new InvalidInputException($"{refetch.Name} {unknown}", "is not a site");
        HashSet<string> dropped = [.. ids];
        var legs = tables["distances"];
        TextColumn from = legs.Texts("from");
        TextColumn to = legs.Texts("to");
        legs.RemoveRows(row => dropped.Contains(from.At(row)) || dropped.Contains(to.At(row)));
    }
}
