using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Networks;

/// <summary>Reads the settings <c>newDepots</c>, and checks that legs to a new position can be measured.</summary>
internal static class NewDepotsBinder
{
    private const string Max = "newDepots.max";

    /// <summary>Null if the plan may open none.</summary>
    public static NewDepotTerms? Bind(ProblemTables tables, IEnumerable<SiteRow> sites)
    {
        OpeningHours.Check(tables.Settings, "newDepots.");
        if (tables.Number(Max) is not { } most)
        {
            RequireOtherDepots(tables);
            return null;
        }
        if (most == 0)
            return null;
        if (tables["distances"].Rows > 0)
            RequireEstimates(tables, sites);
        var terms = new DepotColumns(tables.Settings, "newDepots.").Read(0, (double.NaN, double.NaN));
        return new((int)most, terms);
    }

    private static void RequireOtherDepots(ProblemTables tables)
    {
        if (tables.SettingsOf("newDepots").Any())
            tables.Settings.Error(0, Max, "is missing; say how many new depots may open", DiagnosticCode.Missing);
        else if (tables["depots"] is { Rows: 0, Schema: { IsRequired: false } depots })
            tables.Diagnostics.Error(new(depots.Name), depots.Absence, DiagnosticCode.Missing);
    }

    private static void RequireEstimates(ProblemTables tables, IEnumerable<SiteRow> sites)
    {
        if (tables.Text("distance.missing") != "estimate")
        {
            string fault = "the table distances has no legs to a new depot; set distance.missing to estimate";
            tables.Settings.Error(0, Max, fault, DiagnosticCode.Conflict);
            return;
        }
        foreach (var (site, table, row, _) in sites.Where(row => row.Site is not DepotNode && !row.IsExcluded))
        {
            if (site.HasPosition)
                continue;
            string fault = "has no position, so its distance from a new depot cannot be estimated";
            table.Error(row, null, fault, DiagnosticCode.Missing);
        }
    }
}
