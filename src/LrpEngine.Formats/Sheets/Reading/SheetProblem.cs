using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Reads a problem from sheets, by its model's schema.</summary>
internal static class SheetProblem
{
    public static ProblemTables Read(Book book, Diagnostics diagnostics, string[] supplied)
    {
        if (book.Take("settings") is not [var first, ..])
            throw diagnostics.Fatal(
                default,
                "has no table of settings, which names the model; lrp template writes one to start from"
            );
        var settings = new SettingsSheet(first);
        var tables = new ProblemTables(ModelOf(settings, diagnostics).Schema().Waiving(supplied), diagnostics);
        var values = new CellValues(diagnostics);
        settings.Fill(tables.Settings, values, diagnostics, isStrict: true);
        bool isWhole = diagnostics.ErrorCount == 0;
        List<TableSchema> absent = [];

        // Distances come last, because a matrix is known by the sites on its edges.
        var sites = new Lazy<HashSet<string>>(() => SiteIds(tables));
        bool IsSite(string id) => sites.Value.Contains(id);
        foreach (var table in tables.All.OrderBy(table => table == tables["distances"]))
        {
            var sheets = book.Take(table.Schema.Name);
            var reader = new TableReader(table, values, diagnostics) { IsSite = IsSite };
            if (sheets.Count == 0)
                absent.Add(table.Schema);
            foreach (var sheet in sheets)
                isWhole &= diagnostics.Gather(() => reader.Read(sheet));
            if (table is { Rows: 0, Schema.IsRequired: true } && sheets is [var only])
                diagnostics.Warn(new(Cell: only.Place), "has no rows");
        }
        var times = new RoadTimes(tables["distances"], diagnostics);
        if (book.TakeNamed(RoadTimes.SheetName) is { } timed)
            isWhole &= diagnostics.Gather(() => times.Read(timed, values, IsSite));
        values.Settle();
        isWhole &= CheckOthers(book, absent, diagnostics, sheet => times.MayBeOn(sheet, IsSite));
        times.AddToDistances();
        TotalsRows.Name(tables);
        tables.Set("model", tables.Schema.Name);

        // With faults in single cells only, the model can still check the other rows, so that a user sees everything at
        // once.
        diagnostics.MayReadOn =
            isWhole && !tables.Settings.HasFaultyRows && !tables.All.Any(table => table.LacksKeys());
        return tables;
    }

    private static HashSet<string> SiteIds(ProblemTables tables) =>
        [
            .. tables
                .All.Where(table => table.Schema.IndexOf("x") >= 0)
                .SelectMany(table => Enumerable.Range(0, table.Rows).Select(table.Texts("id").At))
                .Where(id => id.Length > 0),
        ];

    private static CatalogEntry ModelOf(SettingsSheet settings, Diagnostics diagnostics)
    {
        var ((version, versionPlace), (name, place)) = (settings["formatVersion"], settings["model"]);
        if ((version.Number ?? TypedNumber.Parse(version.Text)?.Value) is > SharedSchema.FormatVersion and var newer)
            throw diagnostics.Fatal(
                versionPlace,
                $"version {Quote.Number(newer)} is newer than this release, which reads up to {SharedSchema.FormatVersion}",
                DiagnosticCode.BadValue
            );
        return Array.Find(ModelCatalog.All, model => Spelling.Fold(model.Name) == Spelling.Fold(name.AsText))
            ?? throw diagnostics.Fatal(
                place,
                name.IsBlank
                    ? $"is missing; it is one of {string.Join(", ", ModelCatalog.Names)}"
                    : ModelCatalog.Unknown(name.AsText),
                DiagnosticCode.Missing
            );
    }

    /// <summary>A sheet that is nearly named after an absent table must not pass for a sheet of notes.</summary>
    private static bool CheckOthers(
        Book book,
        List<TableSchema> absent,
        Diagnostics diagnostics,
        Predicate<Sheet> mayHoldTimes
    )
    {
        int errors = diagnostics.ErrorCount;
        foreach (var sheet in book.Others)
        {
            var meant = absent.Find(table =>
                Spelling.Closest(sheet.Name, [table.Name]) is not null
                || Spelling
                    .Fold(sheet.Name)
                    .Contains(Spelling.Fold(Spelling.Singular(table.Name)), StringComparison.Ordinal)
            );
            if (meant is null && mayHoldTimes(sheet))
            {
                diagnostics.Warn(
                    new(Cell: sheet.Place),
                    "is not used, and times come from the speed; if it holds road "
                        + $"times, call it {RoadTimes.SheetName}{(sheet is CsvSheet ? ".csv" : "")} to use them"
                );
            }
            else if (meant is null)
                diagnostics.Note(new(Cell: sheet.Place), "is not a table of this model, and is not used");
            else
                diagnostics.Error(
                    new(Cell: sheet.Place),
                    $"is not a table; did you mean {Quote.Text(meant.Name)}? If not, give it a name less like that"
                );
            absent.RemoveAll(table => table == meant);
        }
        foreach (var table in absent.Where(table => table.IsRequired))
            diagnostics.Error(new(table.Name), "the table is missing", DiagnosticCode.Missing);
        return diagnostics.ErrorCount == errors;
    }
}
