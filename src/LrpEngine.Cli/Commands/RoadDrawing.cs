using LrpEngine.Cli.Display;
using LrpEngine.Formats;
using LrpEngine.Formats.Osrm;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;

namespace LrpEngine.Cli.Commands;

/// <summary>What <c>--osrm</c> does for a plan. Whatever befalls the server, the plan can still be written.</summary>
internal sealed class RoadDrawing(OsrmServer server, Terminal terminal)
{
    public bool HasFailed { get; private set; }

    /// <summary>Null if there is no server, or nothing to draw.</summary>
    /// <exception cref="InvalidInputException">The problem is not on the globe.</exception>
    public static RoadDrawing? For(OsrmServer? server, Instance problem, Outputs outputs, Terminal terminal)
    {
        if (server is null)
            return null;
        RoadFetch.RequireGlobe(problem, "--osrm");
        if (problem.Distances.Table is null)
            terminal.Tell(
                "note: --osrm only draws the routes; they are priced by straight lines until lrp roads adds a table"
            );
        if (outputs.All.Any(each => each.DrawsRoutes))
            return new(server, terminal);
        terminal.Tell("note: --osrm is not used, since no --out ends in .html or .geojson");
        return null;
    }

    public Report Draw(Report report, CancellationToken cancellation)
    {
        try
        {
            var tracks = Fetch(report, cancellation);
            if (tracks.Shortfall is { } warning)
                terminal.Tell($"warning: {warning}");
            return report with { Tracks = tracks };
        }
        catch (OsrmException failure)
        {
            HasFailed = true;
            terminal.Tell($"error: {failure.Message}");
        }
        catch (OperationCanceledException) { }
        terminal.Tell("note: the legs are drawn straight; lrp report --osrm draws a saved plan along the roads");
        return report;
    }

    private RoadTracks Fetch(Report report, CancellationToken cancellation)
    {
        using var progress = new CountDisplay(terminal, "routes");
        return RouteService.Fetch(server, report, progress.Show, cancellation);
    }
}
