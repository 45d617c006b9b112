using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// The event model of Dondo, Méndez and Cerdá 2009, with objective (20.c), which has (20.a) and (20.b) as special
/// cases. Constraints are named by its numbers. A vehicle has a fixed number of events at each site, so the model lacks
/// the plans with more stops there.
/// </summary>
internal sealed class DondoModel : Formulation
{
    // Without a start to go by, a vehicle may come back to a site once.
    private const int DefaultVisits = 2;

    private readonly SupplyChainInstance instance;
    private readonly List<DondoVehicle> vehicles = [];

    /// <param name="visits">The events at each site. The start's stops raise it.</param>
    public DondoModel(SupplyChainInstance instance, LinearModel model, StatedPlan? start, int? visits)
        : base(model)
    {
        this.instance = instance;
        int cap = start is null ? Math.Max(visits ?? DefaultVisits, 1) : Math.Max(visits ?? 1, MostVisits(start));
        VisitCap = cap;
        foreach (var (row, vehicle) in instance.Vehicles.Index())
        {
            if (vehicle.Bases.Length > 0)
                vehicles.Add(new(instance, model, row, cap));
        }
        LoadNoMoreThanStock();
        MeetDemands();
    }

    public override void Encode(CheckedPlan plan, Values values)
    {
        foreach (var route in plan.Source.Routes)
            vehicles.Single(vehicle => vehicle.Id == route.Vehicle).Encode(route, values);
    }

    public override StatedPlan Decode(Values values) =>
        new([.. vehicles.SelectMany(vehicle => vehicle.Decode(values))]);

    /// <summary>The most stops that a vehicle makes at one site.</summary>
    private static int MostVisits(StatedPlan plan)
    {
        var counts = plan.Routes.SelectMany(route => route.Stops.CountBy(stop => stop));
        return counts.Select(count => count.Value).DefaultIfEmpty(1).Max();
    }

    /// <summary>(11).</summary>
    private void LoadNoMoreThanStock()
    {
        var loads = Handling.BySiteAndProduct(vehicles.SelectMany(vehicle => vehicle.Cargo.Loads));
        foreach (var stock in instance.Stocks)
            Model.AtMost("c11", Handling.Total(loads[(stock.Site, stock.Product)]), stock.Quantity);
    }

    /// <summary>(12).</summary>
    private void MeetDemands()
    {
        var unloads = Handling.BySiteAndProduct(vehicles.SelectMany(vehicle => vehicle.Cargo.Unloads));
        foreach (var demand in instance.Demands)
        {
            var shortage = Model.Slack($"B_{demand.Site + 1}_{demand.Product + 1}", demand.ShortageCost);
            var unloaded = Handling.Total(unloads[(demand.Site, demand.Product)]);
            Model.Equal("c12", unloaded + shortage, demand.Quantity);
        }
    }
}
