using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>The customers that a vehicle of a plan serves between two calls at its depot.</summary>
/// <param name="Stops">Their rows.</param>
/// <param name="Repeats">How often it is paid for.</param>
/// <param name="Returns">Whether it ends at the depot.</param>
internal sealed record Trip(string Depot, VehicleTerms Kind, ArraySegment<int> Stops, double Repeats, bool Returns)
{
    /// <summary>What one of its legs costs for each unit of length, over all repeats.</summary>
    public double Rate => Repeats * RateOf(Kind);

    /// <summary>With the time that the driving takes.</summary>
    public static double RateOf(VehicleTerms kind) =>
        kind.CostPerDistance + kind.CostPerTime * kind.TimeFactor / kind.Speed;

    /// <summary>By a day's id, how often its routes are paid for.</summary>
    public static Func<string?, double> RepeatsOf(LocationRoutingInstance instance)
    {
        var days = instance.Calendar?.Days.ToDictionary(day => day.Id, day => day.Repeats);
        return day => days is null || day is null ? instance.RouteRepeats : days.GetValueOrDefault(day);
    }

    /// <summary>Those of a plan that the search has made.</summary>
    public static List<Trip> AllOf(StatedPlan plan, LocationRoutingInstance instance, Atlas atlas)
    {
        var repeatsOf = RepeatsOf(instance);
        List<Trip> trips = [];
        foreach (var route in plan.Routes)
        {
            var kind = instance.Vehicles.FirstOrDefault(kind => kind.Id == route.Vehicle) ?? instance.Vehicle;
            int[] stops = [.. route.Stops.Select(stop => atlas.Rows[stop])];
            int first = 0;
            for (int end = 1; end <= stops.Length; end++)
            {
                if (end < stops.Length && !route.ReloadsBefore(end))
                    continue;
                bool returns = kind.Returns || end < stops.Length;
                trips.Add(new(route.Depot, kind, new(stops, first, end - first), repeatsOf(route.Day), returns));
                first = end;
            }
        }

        return trips;
    }
}
