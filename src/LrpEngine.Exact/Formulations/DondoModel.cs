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
    private readonly VehicleEvents[] vehicles;

    /// <param name="visits">The events at each site. The start's stops raise it; without either, there are two.</param>
    public DondoModel(SupplyChainInstance problem, LinearModel model, StatedPlan? start, int? visits)
        : base(model)
    {
        int started = (start?.Routes ?? [])
            .SelectMany(route => route.Stops.CountBy(stop => stop))
            .Select(count => count.Value)
            .DefaultIfEmpty(1)
            .Max();
        VisitCap = Math.Max(visits ?? (start is null ? 2 : 1), started);
        vehicles =
        [
            .. problem
                .Vehicles.Index()
                .Where(each => each.Item.Bases.Length > 0)
                .Select(each => new VehicleEvents(problem, model, each.Index, VisitCap.Value)),
        ];

        var loads = vehicles.SelectMany(each => each.Loads).ToLookup(Key);
        var unloads = vehicles.SelectMany(each => each.Unloads).ToLookup(Key);
        foreach (var stock in problem.Stocks)
            model.AtMost("c11", VehicleEvents.Total(loads[(stock.Site, stock.Product)]), stock.Quantity);
        foreach (var demand in problem.Demands)
        {
            Sum shortage = demand.ShortageCost is { } rate
                ? model.Real($"B_{demand.Site + 1}_{demand.Product + 1}", cost: rate)
                : (Sum)0;
            model.Equal("c12", VehicleEvents.Total(unloads[(demand.Site, demand.Product)]) + shortage, demand.Quantity);
        }

        static (int, int) Key(Handling each) => (each.Site, each.Product);
    }

    public override void Encode(CheckedPlan plan, Values values)
    {
        foreach (var route in plan.Source.Routes)
            vehicles.Single(each => each.Vehicle.Id == route.Vehicle).Encode(route, values);
    }

    public override StatedPlan Decode(Values values) => new([.. vehicles.SelectMany(each => each.Decode(values))]);
}
