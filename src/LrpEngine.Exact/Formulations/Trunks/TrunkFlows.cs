using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Exact.Formulations.Trunks;

/// <summary>
/// The trunk routes of one day: how many trucks drive each tour, and what they leave at its stops together. Costs and
/// limits are linear in those quantities, so the trucks of a tour may as well share them equally.
/// </summary>
/// <param name="day">The day, as a problem of its own.</param>
internal sealed class TrunkFlows(LocationRoutingInstance day, LinearModel model, TrunkTours tours, OpenPlants plants)
{
    private readonly double demand = day.Customers.Sum(customer => customer.Demand);
    private readonly Dictionary<TrunkTour, (Var Trucks, Var[] Quantities)> driven = [];

    private double MostCarried => Math.Min(day.Trunk.Capacity, demand);

    private double MostTrucks => day.Trunk.Splits ? Math.Ceiling(demand / MostCarried) : 1;

    /// <param name="loadOf">What the routes of a depot take from it, by its row.</param>
    public void Supply(OpenDepots depots, Func<int, Sum> loadOf)
    {
        foreach (var tour in MostCarried > 0 ? tours.All : [])
            AddTour(tour, depots);
        var calls = driven
            .SelectMany(each => each.Key.Stops.Zip(each.Value.Quantities), (each, stop) => (each.Value.Trucks, stop))
            .ToLookup(call => call.stop.First, call => (call.Trucks, Quantity: call.stop.Second));
        foreach (int depot in depots.Rows)
        {
            model.Equal("supply", calls[depot].Total(call => call.Quantity), loadOf(depot));
            if (!day.Trunk.Splits)
                model.AtMost("one_truck", calls[depot].Total(call => call.Trucks), depots[depot]);
        }
        foreach (var own in driven.GroupBy(each => each.Key.Plant, each => each.Value.Quantities))
        {
            double capacity = Math.Min(day.Plants[own.Key].Capacity, demand);
            model.AtMost("plant", own.SelectMany(quantities => quantities).Total(), capacity * plants[own.Key]);
        }
    }

    public void Encode(IEnumerable<StatedTrunkRoute> routes, Values values)
    {
        var depotRows = day.Depots.IndexById();
        var plantRows = day.Plants.IndexById();
        foreach (var route in routes)
        {
            int[] stops = [.. route.Stops.Distinct().Select(stop => depotRows[stop])];
            foreach (int[] part in tours.GoesDirect ? stops.Chunk(1) : [stops])
            {
                if (tours.Find(plantRows[route.Plant], part) is { } tour && driven.TryGetValue(tour, out var flow))
                    values[flow.Trucks] = Math.Min(MostTrucks, values[flow.Trucks] + 1);
            }
        }
    }

    public IEnumerable<StatedTrunkRoute> Decode(Values values)
    {
        foreach (var (tour, flow) in driven)
        {
            var quantities = flow.Quantities.Select(quantity => values.Quantity(quantity, demand));
            (int Depot, double Quantity)[] drops = [.. tour.Stops.Zip(quantities).Where(drop => drop.Second > 0)];
            if (drops.Length == 0)
                continue;

            // Trucks that cost nothing may be more than the goods need.
            int trucks = (int)Math.Max(1, VehicleLoads.Fewest(drops.Sum(drop => drop.Quantity), MostCarried));
            string[] stops = Array.ConvertAll(drops, drop => day.Depots[drop.Depot].Id);
            for (int truck = 0; truck < trucks; truck++)
                yield return new(
                    day.Plants[tour.Plant].Id,
                    stops,
                    Array.ConvertAll(drops, drop => drop.Quantity / trucks)
                );
        }
    }

    private void AddTour(TrunkTour tour, OpenDepots depots)
    {
        var trunk = day.Trunk;
        string name = $"{tour.Plant + 1}_{model.Columns.Count + 1}";
        double driving = trunk.FixedCost + trunk.CostPerDistance * tour.Length;
        var trucks = model.Whole($"trunk_{name}", MostTrucks, day.RouteRepeats * driving);
        var quantities = new Var[tour.Stops.Length];
        foreach (var (stop, depot) in tour.Stops.Index())
        {
            double perUnit = day.Plants[tour.Plant].HandlingCost + trunk.CostPerUnitDistance * tour.Reach[stop];
            quantities[stop] = model.Real($"drop_{name}_{depot + 1}", demand, day.RouteRepeats * perUnit);
            model.AtMost("trunk_stop", trucks, MostTrucks * depots[depot]);
        }
        model.AtMost("trunk_load", quantities.Total(), MostCarried * trucks);
        driven[tour] = (trucks, quantities);
    }
}
