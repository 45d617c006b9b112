using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>
/// Writes VRPLIB's solution format. It numbers the sites that routes stop at from 1, in the order of their rows.
/// </summary>
internal static class SolWriter
{
    /// <summary>Depots are numbered apart from the sites that routes stop at.</summary>
    public static bool IsDepot(MapSite site) => site.Table == "depots";

    public static void Write(Stream stream, Report report)
    {
        var sites = report.Sites;
        var numbers = new int[report.Sites.All.Length];
        int stops = 0;
        int depots = 0;
        foreach (var (site, each) in sites.All.Index())
            numbers[site] = IsDepot(each) ? ++depots : ++stops;
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (var (i, route) in report.Plan.Routes.Index())
            text.WriteLine(
                $"Route #{i + 1}: "
                    + $"{string.Join(' ', route.Route.Stops.Select(sites.Stop).Where(site => site >= 0).Select(site => numbers[site]))}"
            );
        if (report.Problem.DepotCount > 1)
            text.WriteLine(
                $"Depots {string.Join(' ', report.Plan.Routes.Select(route => numbers[sites.Depot(route.Route.Depot)]))}"
            );
        text.WriteLine($"Cost {report.Plan.Cost.Total:R}");
    }
}
