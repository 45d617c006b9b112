using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Reads a problem from sheets, by its model's schema.</summary>
internal sealed class SheetProblem
{
    private readonly Book book;
    private readonly ProblemTables tables;
    private readonly Diagnostics diagnostics;
    private readonly CellValues values;
    private readonly RoadTimes times;

    // The tables for which no sheet has been found.
    private readonly List<TableSchema> absent = [];

    // Gathered when first asked for, by which time the tables of sites are read.
    private HashSet<string>? siteIds;

    private SheetProblem(Book book, ProblemTables tables, NewerParts? newer)
    {
        this.book = book;
        this.tables = tables;
        diagnostics = tables.Diagnostics;
        values = new(diagnostics) { Newer = newer };
        times = new(tables["distances"], diagnostics);
    }

    public static ProblemTables Read(Book book, Diagnostics diagnostics, ReadOptions options)
    {
        if (book.Take("settings") is not [var sheet, ..])
        {
            throw diagnostics.Fatal(
                default,
                "has no table of settings, which names the model; lrp template writes one to start from"
            );
        }
        var settings = new SettingsSheet(sheet);
        int version = VersionOf(settings, diagnostics);
        var schema = ModelOf(settings, diagnostics).Schema();
        var newest = options.Fit(schema, schema.Substitutes().Where(IsGiven));
        var tables = new ProblemTables(newest.AsOf(version), diagnostics);
        var newer = version < FormatVersions.Newest ? new NewerParts(newest, version, diagnostics) : null;
        new SheetProblem(book, tables, newer).Fill(settings);
        return tables.Under(newest);

        bool IsGiven(string part) =>
            version >= FormatVersions.Network && (book.Has(part) || !settings.ValueOf(part).IsBlank);
    }

    /// <summary>Sheets that state none are of the first, so that their own columns stay their own.</summary>
    private static int VersionOf(SettingsSheet settings, Diagnostics diagnostics)
    {
        var cell = settings.ValueOf("formatVersion");
        double version = cell.Fault is null ? cell.Number ?? TypedNumber.Parse(cell.Text)?.Value ?? 0 : 0;
        if (version > FormatVersions.Newest)
        {
            throw diagnostics.Fatal(
                settings.PlaceOf("formatVersion"),
                $"version {Quote.Number(version)} is newer than this release, "
                    + $"which reads up to {FormatVersions.Newest}",
                DiagnosticCode.BadValue
            );
        }
        return Math.Max(FormatVersions.First, (int)version);
    }

    private static ModelDefinition ModelOf(SettingsSheet settings, Diagnostics diagnostics)
    {
        var name = settings.ValueOf("model");
        if (Array.Find(ModelCatalog.All, model => Spelling.AreAlike(model.Name, name.AsText)) is { } found)
            return found;
        string message = name.IsBlank
            ? $"is missing; it is one of {string.Join(", ", ModelCatalog.Names)}"
            : ModelCatalog.Unknown(name.AsText);
        throw diagnostics.Fatal(settings.PlaceOf("model"), message, DiagnosticCode.Missing);
    }

    private static bool IsNearlyNamed(Sheet sheet, TableSchema table)
    {
        if (Spelling.Closest(sheet.Name, [table.Name]) is not null)
            return true;

        // Holidays and Monday are no slips for days, and Excel's own Scenario Summary is none for scenarios.
        string singular = Spelling.Fold(Spelling.Singular(table.Name));
        return singular is not ("day" or "scenario")
            && Spelling.Fold(sheet.Name).Contains(singular, StringComparison.Ordinal);
    }

    private void Fill(SettingsSheet settings)
    {
        settings.Fill(tables.Settings, values, diagnostics, isStrict: true);
        bool isWhole = diagnostics.ErrorCount == 0;

        // Distances come last, because a matrix is known by the sites on its edges.
        var distances = tables["distances"];
        foreach (var table in tables.All.Where(table => table != distances))
            isWhole &= ReadTable(table);
        isWhole &= ReadTable(distances);
        if (book.TakeNamed(RoadTimes.SheetName) is { } timesSheet)
            isWhole &= diagnostics.Gather(() => times.Read(timesSheet, values, IsSite));
        values.Settle();
        values.SettleTimes();
        isWhole &= ReportUnmatched();
        WarnOfTimedNoRoad(distances);
        times.AddToDistances(values.HasClockTimes);
        TotalsRows.Report(tables);
        values.Newer?.Report();
        tables.Set("model", tables.Schema.Name);

        // With faults in single cells only, the model can still check the other rows, so that a user sees everything at
        // once.
        diagnostics.MayReadOn =
            isWhole && !tables.Settings.HasFaultyRows && !tables.All.Any(table => table.LacksKeys());
    }

    /// <summary>False if some sheet of it could not be read.</summary>
    private bool ReadTable(Table table)
    {
        var sheets = book.Take(table.Schema.Name);
        if (sheets.Count == 0)
            absent.Add(table.Schema);
        var reader = new TableReader(table, values, diagnostics) { IsSite = IsSite };
        bool isWhole = true;
        foreach (var sheet in sheets)
            isWhole &= diagnostics.Gather(() => reader.Read(sheet));
        if (table.Rows == 0 && table.Schema.IsRequired && sheets is [var only])
            diagnostics.Warn(new(Cell: only.Place), "has no rows");
        return isWhole;
    }

    /// <summary>A blank distance is no road, but beside a time it is more likely a cell that was lost.</summary>
    private void WarnOfTimedNoRoad(Table distances)
    {
        var lengths = distances.Numbers("distance");
        var durations = distances.Numbers("duration");
        for (int row = 0; row < distances.Rows; row++)
        {
            if (lengths[row] is not double.PositiveInfinity || durations[row] is not > 0)
                continue;
            string fault = "is blank, so legs like this one cannot be driven, although they have a duration";
            diagnostics.Warn(distances.PlaceOf(row, "distance"), fault);
            return;
        }
    }

    private bool IsSite(string id)
    {
        siteIds ??= tables.SiteNames();
        return siteIds.Contains(id);
    }

    /// <summary>
    /// Reports the sheets without a table, and the tables without a sheet. False if that gives errors.
    /// </summary>
    private bool ReportUnmatched()
    {
        int errors = diagnostics.ErrorCount;
        foreach (var sheet in book.Others)
            ReportUnused(sheet);
        foreach (var table in absent.Where(table => table.IsRequired))
            diagnostics.Error(new(table.Name), table.Absence, DiagnosticCode.Missing);
        return diagnostics.ErrorCount == errors;
    }

    /// <summary>A sheet that is nearly named after an absent table must not pass for a sheet of notes.</summary>
    private void ReportUnused(Sheet sheet)
    {
        if (values.Newer?.TryAddSheet(sheet) == true)
            return;
        var place = new Place(Cell: sheet.Place);
        if (absent.Find(table => IsNearlyNamed(sheet, table)) is { } meant)
        {
            diagnostics.Error(
                place,
                $"is not a table; did you mean {Quote.Text(meant.Name)}? If not, give it a name less like that"
            );
            absent.Remove(meant);
        }
        else if (times.MayBeOn(sheet, IsSite))
        {
            string name = sheet is CsvSheet ? $"{RoadTimes.SheetName}.csv" : RoadTimes.SheetName;
            diagnostics.Warn(
                place,
                $"is not used, and times come from the speed; if it holds road times, call it {name} to use them"
            );
        }
        else
            diagnostics.Note(place, "is not a table of this model, and is not used");
    }
}
