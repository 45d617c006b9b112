using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>An open depot over all days. Its load is that of the mean day, and its routes are those of all.</summary>
internal sealed class NetworkDepotUse(DepotNode depot, LocationRoutingInstance instance) : DepotUse(depot)
{
    private readonly Dictionary<VehicleTerms, (int Count, string? Day)> kept = [];
    private DailyLoad load;

    public override double Peak => load.Peak;

    public override string? PeakDay => load.PeakDay;

    /// <summary>As many vehicles of each kind as its busiest day for that kind needs.</summary>
    public IEnumerable<FleetRow> Fleet =>
        from kind in instance.Vehicles
        where kept.ContainsKey(kind)
        let peak = kept[kind]
        select new FleetRow(Depot.Id, kind.Id, peak.Count, peak.Count * kind.OwnershipCost) { PeakDay = peak.Day };

    public void AddDay(PlannedDay day, DepotUse use, IEnumerable<CheckedRoute> routes)
    {
        Routes += use.Routes;
        RouteCost += use.RouteCost;
        load = load.With(use.Load, day.Id, day.Weight);
        Load = load.Mean;
        foreach (var (kind, count) in routes.CountBy(route => (route as FleetRoute)?.Kind ?? instance.Vehicle))
        {
            if (count > kept.GetValueOrDefault(kind).Count)
                kept[kind] = (count, day.Id);
        }
        RunningCost = Fleet.Sum(row => row.OwnershipCost);
    }

    public override void Describe(IFieldWriter fields)
    {
        base.Describe(fields);
        load.DescribePeak(fields);
        if (instance.Plants.Count > 0)
            fields.Number("supplyCost", SupplyCost);
    }
}
