using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// One vehicle's part of <see cref="DondoModel"/>: its events, its cargo, and the times that follow from them.
/// </summary>
internal sealed class DondoVehicle
{
    private readonly SupplyChainInstance instance;
    private readonly LinearModel model;
    private readonly DondoEvents events;
    private readonly Var duration;

    public DondoVehicle(SupplyChainInstance instance, LinearModel model, int row, int visits)
    {
        this.instance = instance;
        this.model = model;
        events = new(instance, model, row, visits);
        Cargo = new(instance, model, events);
        duration = model.Real($"TV_{events.Label}", cost: events.Vehicle.CostPerTime);
        KeepMaxDuration();
        CountDrivingAndHandling();
        if (!Sites.Any(HasWindow))
            return;
        var starts = events.Ends.ToDictionary(end => end, AddStartTime);
        StartAfterPreviousEvent(starts);
        StartByLatestTime(starts);
    }

    public string Id => events.Vehicle.Id;

    public DondoCargo Cargo { get; }

    private IEnumerable<SupplyNode> Sites => events.Ends.Select(events.SiteOf);

    public void Encode(StatedRoute route, Values values)
    {
        events.Encode(route, values);
        Cargo.Encode(route, values);
    }

    public IEnumerable<StatedRoute> Decode(Values values)
    {
        foreach (var route in events.X.Routes(values))
        {
            int home = route[0].From;
            int[] stops = Arc.StopsOf(route);
            yield return new(events.SiteOf(home).Id, [.. stops.Select(stop => events.SiteOf(stop).Id)])
            {
                Vehicle = Id,
                StartCargo = Cargo.Decode(home, values),
                Cargo = [.. stops.Select(stop => Cargo.Decode(stop, values))],
            };
        }
    }

    private static bool HasWindow(SupplyNode site) => site.Earliest != 0 || double.IsFinite(site.Latest);

    /// <summary>The paper's T. A vehicle starts as soon as its base opens.</summary>
    private Sum AddStartTime(int end)
    {
        double earliest = events.SiteOf(end).Earliest;
        if (Arc.IsDepot(end))
            return earliest;
        return model.Real($"T_{events.LabelOf(end)}", least: earliest);
    }

    /// <summary>No route that waits only when it must ends later.</summary>
    private double Horizon()
    {
        double lastOpening = Sites.Max(site => site.Earliest);
        double driving = events.Ends.Sum(end => events.X.From(end).Select(arc => arc.Time).DefaultIfEmpty().Max());
        double moved = Enumerable.Range(0, instance.Products.Length).Sum(Cargo.MostMoved);
        double timePerUnit = Sites.Max(site => site.LoadTime) + Sites.Max(site => site.UnloadTime);
        return lastOpening + driving + moved * timePerUnit;
    }

    /// <summary>(6). The horizon switches it off for an arc that is not driven.</summary>
    private void StartAfterPreviousEvent(Dictionary<int, Sum> starts)
    {
        double horizon = Horizon();
        foreach (var arc in events.X.Arcs)
        {
            var next = arc.EntersDepot ? duration + events.SiteOf(arc.To).Earliest : starts[arc.To];
            var arrival = starts[arc.From] + Cargo.HandlingTime(arc.From) + arc.Time * arc.IsUsed;
            model.AtLeast("c6", next, arrival - horizon * Sum.Not(arc.IsUsed));
        }
    }

    /// <summary>(8.b).</summary>
    private void CountDrivingAndHandling() =>
        model.AtLeast("c8b", duration, Arc.TimeUsed(events.X.Arcs) + events.Ends.Total(Cargo.HandlingTime));

    /// <summary>(9).</summary>
    private void StartByLatestTime(Dictionary<int, Sum> starts)
    {
        foreach (int stop in events.X.Stops)
        {
            var site = events.SiteOf(stop);
            if (double.IsInfinity(site.Latest))
                continue;
            var lateness = model.Slack($"TD_{events.LabelOf(stop)}", site.LateCost);
            model.AtMost("c9", starts[stop] - lateness, site.Latest);
        }
    }

    /// <summary>(10).</summary>
    private void KeepMaxDuration()
    {
        var overtime = model.Slack($"OVT_{events.Label}", events.Vehicle.OvertimeCost);
        model.AtMost("c10", duration - overtime, events.Vehicle.MaxDuration);
    }
}
