using LrpEngine.Formats.Benchmarks;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>
/// Writes VRPLIB's solution format. Without a fleet, it numbers the sites that routes stop at from 1, in the order of
/// their rows.
/// </summary>
internal static class SolWriter
{
    /// <summary>Depots are numbered apart from the sites that routes stop at.</summary>
    public static bool IsDepot(MapSite site) => site.Table == "depots";

    public static void Write(Stream stream, Report report)
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        if (VrplibNumbering.WithFleet(report.Problem) is { } fleet)
            new FleetSolWriter(fleet).Write(text, report.Plan.Routes.Select(route => route.Route));
        else
            WriteRoutes(text, report);
        text.WriteLine($"Cost {report.Plan.Cost.Total:R}");
    }

    private static void WriteRoutes(TextWriter text, Report report)
    {
        var sites = report.Sites;
        var routes = report.Plan.Routes;
        int[] numbers = NumbersOf(sites.All);
        foreach (var (index, route) in routes.Index())
        {
            var stops = route.Route.Stops.Select(sites.Stop).Where(site => site != SiteIndex.None);
            text.WriteLine($"Route #{index + 1}: {Listed(stops, numbers)}");
        }
        if (report.Problem.DepotCount > 1)
        {
            var depots = routes.Select(route => sites.Depot(route.Route.Depot));
            text.WriteLine($"Depots {Listed(depots, numbers)}");
        }
    }

    /// <summary>The number that each site has in the file.</summary>
    private static int[] NumbersOf(MapSite[] sites)
    {
        var numbers = new int[sites.Length];
        int stops = 0;
        int depots = 0;
        for (int site = 0; site < sites.Length; site++)
        {
            if (IsDepot(sites[site]))
            {
                depots++;
                numbers[site] = depots;
            }
            else
            {
                stops++;
                numbers[site] = stops;
            }
        }
        return numbers;
    }

    private static string Listed(IEnumerable<int> sites, int[] numbers) =>
        string.Join(' ', sites.Select(site => numbers[site]));
}
