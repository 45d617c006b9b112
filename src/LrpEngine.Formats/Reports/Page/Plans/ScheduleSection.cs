using System.Text.Json;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>Each vehicle's day along a clock. A plan without hours has none.</summary>
internal sealed class ScheduleSection(IEnumerable<Call> calls, Clock clock) : Section("Schedule")
{
    private readonly IGrouping<int, Call>[] routes =
    [
        .. calls.Where(call => call.Departure is { } time && double.IsFinite(time)).GroupBy(call => call.Route.Index),
    ];

    protected override string Kind => "schedule";

    protected override bool NeedsScript => true;

    protected override bool IsEmpty => routes.Length == 0;

    protected override void WriteBody(Markup html)
    {
        html.Write($"<div class=\"plot\"></div>\n");
        html.WriteData("data", json =>
        {
            json.WriteNumber("perHour", clock.PerHour ?? 0);
            json.WriteString("unit", clock.Unit);
            json.WriteObjects("routes", routes, route => WriteRoute(json, route));
        });
    }

    private static void WriteRoute(Utf8JsonWriter json, IGrouping<int, Call> calls)
    {
        json.WriteNumber("route", calls.Key);
        json.WriteNumbers("arrivals", calls.Select(call => Short(call.Arrival)));
        json.WriteNumbers("waits", calls.Select(call => Short(call.Wait)));
        json.WriteNumbers("departures", calls.Select(call => Short(call.Departure)));
    }

    private static double Short(double? time) => Math.Round(time ?? 0, 4);
}
