using System.CommandLine;
using LrpEngine.Formats;
using LrpEngine.Formats.Osrm;

namespace LrpEngine.Cli.Commands;

/// <summary>Which road server to ask, and how.</summary>
internal sealed class OsrmOptions
{
    private readonly Option<string> address;
    private readonly Option<string> requests = Options.Whole(
        "--osrm-requests",
        "N",
        $"How many requests to send at a time. [default: {OsrmServer.UsualRequests}]",
        1,
        OsrmServer.MostRequests
    );
    private readonly Option<string> retries = Options.Whole(
        "--osrm-retries",
        "N",
        $"How often to repeat a request whose failure may pass. [default: {OsrmServer.UsualRetries}]",
        0,
        OsrmServer.MostRetries
    );
    private readonly Option<string> timeout = Options.Checked(
        "--osrm-timeout",
        "SECONDS",
        $"How long to wait for each answer. [default: {OsrmServer.UsualSeconds}]",
        $"a number of seconds from {OsrmServer.LeastSeconds} to {OsrmServer.MostSeconds:N0}",
        text =>
            double.TryParse(text, out double seconds)
            && seconds is >= OsrmServer.LeastSeconds and <= OsrmServer.MostSeconds
    );

    public OsrmOptions(Command command, string use = "draw the routes of a page or GeoJSON along its roads")
    {
        address = Options.Text("--osrm", "URL", $"An OSRM server, to {use}. It is sent the sites' positions.");
        command.AddAll(address, requests, retries, timeout);
    }

    /// <summary>Null if none is named.</summary>
    public OsrmServer? Read(ParseResult parsed, double? maxMoveKm = null)
    {
        if (parsed.GetValue(address) is not { } text)
            return null;
        if (OsrmAddress.Parse(text) is null)
            throw new InvalidInputException(
                address.Name,
                $"{OsrmAddress.Expected}; in a password or a key, write / as %2F and @ as %40"
            );
        return new(text)
        {
            MaxMoveKm = maxMoveKm ?? OsrmServer.UsualMaxMoveKm,
            Requests = (int)(parsed.GetWhole(requests) ?? OsrmServer.UsualRequests),
            Retries = (int)(parsed.GetWhole(retries) ?? OsrmServer.UsualRetries),
            Timeout = TimeSpan.FromSeconds(parsed.GetNumber(timeout) ?? OsrmServer.UsualSeconds),
        };
    }
}
