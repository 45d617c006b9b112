using LrpEngine.Modelling;

namespace LrpEngine.Library;

/// <summary>Between the caller's new depots, trunk routes and days, and those of the checker.</summary>
internal static class NetworkMapping
{
    public static StatedDepot ToStated(PlacedDepot depot) =>
        new(depot.Id, depot.X ?? depot.Longitude ?? 0, depot.Y ?? depot.Latitude ?? 0) { IsOnGlobe = depot.X is null };

    public static StatedTrunkRoute ToStated(TrunkRoute route) =>
        new(route.Plant, route.Stops, route.Quantities) { Day = route.Day };

    /// <summary>One that the checker has refused keeps its place, without a nearest customer.</summary>
    public static IEnumerable<PlacedDepot> NewDepotsOf(CheckedPlan plan)
    {
        var rows = plan.NewDepots.ToDictionary(row => row.Depot.Id);
        foreach (var depot in plan.Source.NewDepots)
        {
            var row = rows.GetValueOrDefault(depot.Id);
            var placed = new PlacedDepot
            {
                Id = depot.Id,
                NearestCustomer = row?.Nearest.Value?.Customer,
                Distance = row?.Nearest.Value?.Distance,
            };
            bool isOnGlobe = depot.IsOnGlobe ?? plan.NewDepots.Any(each => each.IsOnGlobe);
            yield return isOnGlobe
                ? placed with
                {
                    Latitude = depot.Y,
                    Longitude = depot.X,
                }
                : placed with
                {
                    X = depot.X,
                    Y = depot.Y,
                };
        }
    }

    /// <summary>One that the checker could not price keeps its place, without figures.</summary>
    public static IEnumerable<TrunkRoute> TrunkRoutesOf(CheckedPlan plan)
    {
        var rows = plan.TrunkRoutes.ToLookup(row => row.Route);
        var routes =
            from route in plan.Source.TrunkRoutes
            let row = rows[route].FirstOrDefault()
            select new TrunkRoute
            {
                Plant = route.Plant,
                Stops = route.Stops,
                Quantities = route.Quantities,
                Day = route.Day,
                Length = row?.Length ?? 0,
                Cost = row?.Cost ?? 0,
            };
        return routes;
    }

    public static OpenPlant PlantOf(PlantRow row) =>
        new()
        {
            Id = row.Id,
            Load = row.Load.Mean,
            PeakLoad = row.Load.Peak,
            TrunkCost = row.TrunkCost,
        };

    public static IEnumerable<PlanDay> DaysOf(CheckedPlan plan)
    {
        var loads = plan.RowsOf<DepotDayRow>().ToLookup(row => row.Day, LoadOf);
        return plan.Days.Select(day => new PlanDay
        {
            Id = day.Id,
            Repeats = day.Repeats,
            Routes = day.Routes,
            Load = day.Load,
            Cost = day.Cost,
            Depots = [.. loads[day.Id]],
        });
    }

    private static DayLoad LoadOf(DepotDayRow row) =>
        new()
        {
            Depot = row.Depot,
            Routes = row.Routes,
            Load = row.Load,
        };
}
