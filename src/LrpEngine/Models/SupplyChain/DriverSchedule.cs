using LrpEngine.Modelling;

namespace LrpEngine.Models.SupplyChain;

/// <summary>One line of a driver's schedule. Weight and volume are those on board when the vehicle leaves.</summary>
internal sealed record ScheduledStop(
    string Site,
    double Arrival,
    double Start,
    double Departure,
    double Late,
    double Weight,
    double Volume
) : IPlanRow
{
    public void Describe(IFieldWriter fields)
    {
        fields.Text("site", Site);
        fields.Number("arrival", Arrival);
        fields.Number("wait", Start - Arrival);
        fields.Number("departure", Departure);
        if (Late > 0)
            fields.Number("late", Late);
        fields.Number("weight", Weight);
        fields.Number("volume", Volume);
    }
}

/// <param name="Load">The units that it delivers.</param>
/// <param name="Stops">From the loading at the base to the return there.</param>
internal sealed record DriverSchedule(
    StatedRoute Route,
    double Load,
    double Length,
    double Duration,
    IReadOnlyList<ScheduledStop> Stops
) : CheckedRoute(Route, Load, Length, Duration)
{
    public double Overtime { get; init; }

    protected override void DescribeFigures(IFieldWriter fields)
    {
        fields.Text("vehicle", Route.Vehicle ?? "");
        fields.Numbers("startCargo", Pairs(Route.StartCargo));
        fields.NumbersByStop("cargo", (Route.Cargo ?? []).Select(Pairs));
        fields.Rows("schedule", Stops);
        base.DescribeFigures(fields);
        if (Overtime > 0)
            fields.Number("overtime", Overtime);
    }

    private static IEnumerable<(string, double)> Pairs(IReadOnlyDictionary<string, double>? cargo) =>
        cargo?.Select(each => (each.Key, each.Value)) ?? [];
}

/// <summary>A site that vehicles start from, and what they do.</summary>
internal sealed class BaseUse(DepotNode site) : DepotUse(site)
{
    private readonly HashSet<string> served = [];

    public override int CustomersServed => served.Count;

    public void Add(DriverSchedule schedule)
    {
        var route = schedule.Route;
        AddRoute(route.Stops.Count, schedule.Load, schedule.Cost);
        foreach (var (stop, cargo) in route.Stops.Zip(route.Cargo ?? []))
        {
            if (cargo.Values.Any(quantity => quantity < 0))
                served.Add(stop);
        }
    }
}

internal sealed record ShortageRow(string Site, string Product, double Quantity, double Cost) : IPlanRow
{
    public void Describe(IFieldWriter fields)
    {
        fields.Text("site", Site);
        fields.Text("product", Product);
        fields.Number("quantity", Quantity);
        fields.Number("cost", Cost);
    }
}
