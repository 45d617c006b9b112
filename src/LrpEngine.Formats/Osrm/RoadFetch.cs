using LrpEngine.Formats.Reports.Page;
using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Osrm;

/// <summary>Gives a problem's tables the legs that they lack. Its notes and warnings go to their diagnostics.</summary>
internal sealed class RoadFetch
{
    private const double WarnedMoveKm = 0.5;

    // More sites than these that are far from any road have one cause, and get one error.
    private const int MostRefusedByName = 10;

    // Before more requests than these, a few ask where the sites are, so that a misplaced one is refused at once.
    private const int MostBlocksWithoutSurvey = 16;

    // A slower speed, in km for each unit of time, is hardly one for each hour.
    private const double LeastHourlySpeed = 3;

    private readonly ProblemTables tables;
    private readonly OsrmServer server;
    private readonly Instance problem;
    private readonly RoadSites sites;
    private readonly PendingLegs pending;

    /// <summary>Sends nothing yet.</summary>
    /// <exception cref="InvalidInputException">The problem has faults, or is not on the globe.</exception>
    public RoadFetch(ProblemTables tables, OsrmServer server)
    {
        this.tables = tables;
        this.server = server;
        if (tables.Diagnostics.ErrorCount > 0)
            ModelCatalog.Bind(tables);
        DropLegsOfUnknownSites();
        new SharedIds(tables).Separate();
        problem = BindAsIfEstimated(tables);
        RequireGlobe(problem, tables.Diagnostics.File);
        sites = new(problem);
        if (sites.Count > WantedLegs.MostSites)
            throw TooLarge($"has {sites.Count:N0} sites, and roads are fetched for at most {WantedLegs.MostSites:N0}");
        KeptLegs = Legs.Rows;
        pending = new(sites);
        if ((long)KeptLegs + pending.Count > Legs.Schema.MostRows)
            throw TooLarge($"would have more than {Legs.Schema.MostRows:N0} legs, the most that the engine takes");
    }

    public int Sites => sites.Count;

    public bool IsFull => WantedLegs.AreAll(sites);

    public int KeptLegs { get; }

    /// <summary>Those of the new legs that an earlier run fetched.</summary>
    public int ResumedLegs { get; private set; }

    /// <summary>So far, with the resumed ones.</summary>
    public int NewLegs => pending.Done;

    /// <summary>That of the durations.</summary>
    public string TimeUnit => PerHour == 1 ? "hours" : problem.Presentation.Time!;

    /// <summary>How the caller lets sites be moved further, for the error.</summary>
    public required string MoveOption { get; init; }

    public Action<RoadProgress>? Progress { get; init; }

    private Table Legs => tables["distances"];

    private double PerHour => Clock.Of(problem).PerHour ?? 1;

    /// <exception cref="InvalidInputException">Its sites are not on the globe.</exception>
    public static void RequireGlobe(Instance problem, string file)
    {
        if (problem.Distances.Coordinates != Coordinates.Sphere)
            throw new InvalidInputException(
                file,
                "roads need sites with latitude and longitude",
                DiagnosticCode.Missing
            );
    }

    /// <exception cref="InvalidInputException">A site is too far from any road.</exception>
    /// <exception cref="OsrmException">The server failed. The journal has all that came.</exception>
    public void Run(LegJournal journal, CancellationToken cancellation)
    {
        using var client = new OsrmClient(server);
        var earlier = new EarlierRun(journal, sites, server.MaxMoveKm);
        earlier.GiveTo(pending);
        ResumedLegs = pending.Done;
        earlier.RequireSameRoads(client, cancellation);
        FetchPending(client, journal, cancellation);
        ReportMoves();

        pending.AddTo(Legs, PerHour);
        bool estimates =
            !IsFull || tables.Text("distance.missing") == "estimate" || tables.SettingsOf("newDepots").Any();
        if (estimates)
            EstimateFit.Apply(tables, sites);
        ReportCutOff();
        WarnOfTimeUnit();
        NameUnit();
        ModelCatalog.Bind(tables);
    }

    /// <summary>Finds every fault but those that the roads will mend: missing legs, and a missing speed.</summary>
    private static Instance BindAsIfEstimated(ProblemTables tables)
    {
        var copy = tables.Copy();
        copy.Set("distance.missing", "estimate");
        foreach (string speed in (string[])["distance.speed", "vehicle.speed"])
        {
            if (copy.Settings.Schema.IndexOf(speed) < 0)
                continue;
            copy.Set(speed, copy.Number(speed) ?? 1);
            break;
        }
        return ModelCatalog.Bind(copy);
    }

    private InvalidInputException TooLarge(string cause) =>
        new(tables.Diagnostics.File, cause, DiagnosticCode.TooLarge);

    /// <summary>They are left over from sites that have been taken out.</summary>
    private void DropLegsOfUnknownSites()
    {
        var names = tables.SiteNames();
        TextColumn from = Legs.Texts("from");
        TextColumn to = Legs.Texts("to");
        var ends = Enumerable.Range(0, Legs.Rows).SelectMany(row => (string[])[from.At(row), to.At(row)]);
        string[] unknown = [.. ends.Where(name => !names.Contains(name)).Distinct()];
        foreach (string name in unknown)
            tables.Diagnostics.Warn(new("distances"), $"{Quote.Text(name)} is not a site, so its legs are dropped");
        if (unknown.Length > 0)
            Legs.RemoveRows(row => !names.Contains(from.At(row)) || !names.Contains(to.At(row)));
    }

    private void FetchPending(OsrmClient client, LegJournal journal, CancellationToken cancellation)
    {
        var blocks = BlockPlanner.Cover(sites, pending);
        var service = new TableService(client, sites, Take);
        Progress?.Invoke(new(pending.Done, pending.Count));
        if (blocks.Count > MostBlocksWithoutSurvey)
            service.Fetch(BlockPlanner.Survey(sites, pending), cancellation);
        RefuseFarMoves();
        service.Fetch(blocks, cancellation);
        RefuseFarMoves();

        void Take(FetchedBlock fetched)
        {
            journal.Add(fetched, sites);
            pending.Take(fetched);
            Progress?.Invoke(new(pending.Done, pending.Count));
        }
    }

    /// <summary>The furthest first.</summary>
    private IEnumerable<(int Place, double Km)> MovesOver(double km) =>
        sites
            .Placed.Select(place => (Place: place, Km: (pending.Moves[place] ?? 0) / 1e3))
            .Where(move => move.Km > km)
            .OrderByDescending(move => move.Km);

    private void RefuseFarMoves()
    {
        (int Place, double Km)[] far = [.. MovesOver(server.MaxMoveKm)];
        string limit = $"more than {Quote.Number(server.MaxMoveKm)} km";
        string advice = $"latitude and longitude and the server's map, or raise {MoveOption}";
        if (far.Length > MostRefusedByName)
        {
            var furthest = far.Take(MostRefusedByName).Select(move => Quote.Text(sites.NameOf(move.Place)));
            string fault =
                $"{far.Length:N0} of the {sites.Count:N0} sites are {limit} from a road, up to {far[0].Km:N0} km; "
                + $"check their {advice}. The furthest are {string.Join(", ", furthest)}";
            throw tables.Diagnostics.Fatal(default, fault, DiagnosticCode.BadValue);
        }
        foreach (var (place, km) in far)
        {
            string fault = $"{DescribeMove(place, km)}, {limit}; check its {advice}";
            tables.Diagnostics.Error(new(sites[place].Table), fault, DiagnosticCode.BadValue);
        }
        tables.Diagnostics.ThrowIfAny();
    }

    private void ReportMoves()
    {
        foreach (var (place, km) in MovesOver(WarnedMoveKm))
            tables.Diagnostics.Warn(
                new(sites[place].Table),
                $"{DescribeMove(place, km)}, where its legs start and end"
            );
    }

    private string DescribeMove(int place, double km) =>
        $"{Quote.Text(sites.NameOf(place))} is {km:N2} km from the nearest road that the server uses";

    private void ReportCutOff()
    {
        var cutOff = new CutOffSites(Legs, sites);
        foreach (int place in cutOff.Places)
        {
            string start = sites[place].Role == SiteRole.Customer && sites.HasDepots ? "a depot" : "another site";
            string fault = $"no road leads from {start} to {Quote.Text(sites.NameOf(place))} and back";
            tables.Diagnostics.Warn(new(sites[place].Table), fault);
        }
        if (!IsFull && !cutOff.TryBarEstimates())
            tables.Diagnostics.Warn(default, "a plan may still reach those sites by estimated legs; take them out");
    }

    /// <summary>A page cannot tell a table's unit. But a name is not worth a newer format version.</summary>
    private void NameUnit()
    {
        bool isUnnamed = problem is { Presentation.Distance: null, Distances.Scale: 1 };
        if (isUnnamed && tables.LowestVersion() >= FormatVersions.Network)
            tables.Set("units.distance", "km");
    }

    private void WarnOfTimeUnit()
    {
        double? speed = tables.Settings.NumbersIfAny("vehicle.speed")[0] ?? DistanceBinder.UsualSpeed(tables);
        bool seemsOther = problem.Presentation.Time is not null || speed / problem.Distances.Scale < LeastHourlySpeed;
        if (Clock.Of(problem).PerHour is null && seemsOther)
        {
            string advice = "if they are minutes or seconds, say so in units.time, and fetch the roads afresh";
            tables.Diagnostics.Warn(
                default,
                $"the durations are in hours, but the other times seem not to be; {advice}"
            );
        }
    }
}
