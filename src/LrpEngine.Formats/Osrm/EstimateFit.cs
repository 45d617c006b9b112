using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Osrm;

/// <summary>
/// Fits the settings that estimate a missing leg to the legs of a table. They are ratios of totals, so the long legs
/// count most; the missing ones are long too.
/// </summary>
internal static class EstimateFit
{
    // Over a shorter line, a leg tells more of where its ends were moved to than of the roads.
    private const double LeastLineKm = 0.05;

    public static void Apply(ProblemTables tables, RoadSites sites)
    {
        tables.Set("distance.missing", "estimate");
        var (detour, speed) = Fit(tables["distances"], sites);
        List<string> fitted = [];
        Set("distance.detour", detour);

        // A model without the usual speed may still have the vehicle's, which is the user's if it is given.
        string setting = tables.Settings.Schema.IndexOf("distance.speed") >= 0 ? "distance.speed" : "vehicle.speed";
        bool hasOwnSpeed =
            tables.Settings.NumbersIfAny("vehicle.speed")[0] is not null
            || (tables.Find("vehicles") is { } kinds && kinds.Uses(kinds.Schema.IndexOf("speed")));
        if (setting == "distance.speed" || (!hasOwnSpeed && tables.Settings.Schema.IndexOf(setting) >= 0))
            Set(setting, speed * (tables.Number("distance.scale") ?? 1));

        string basis = fitted.Count > 0 ? $", with {string.Join(" and ", fitted)} fitted to those that it has" : "";
        string exception = hasOwnSpeed ? "; a vehicle that states a speed keeps it on those legs" : "";
        tables.Diagnostics.Note(default, $"the legs that the table lacks are estimated{basis}{exception}");

        void Set(string name, double value)
        {
            if (value is not (> 0 and < double.PositiveInfinity))
                return;
            double rounded = double.Parse($"{value:G5}");
            tables.Set(name, rounded);
            fitted.Add($"{name} {Quote.Number(rounded)}");
        }
    }

    /// <summary>NaN for what no leg tells.</summary>
    private static (double Detour, double Speed) Fit(Table legs, RoadSites sites)
    {
        var globe = new CheckedLegs(new() { Coordinates = Coordinates.Sphere }, speed: 1);
        TextColumn from = legs.Texts("from");
        TextColumn to = legs.Texts("to");
        NumberColumn lengths = legs.Numbers("distance");
        NumberColumn durations = legs.Numbers("duration");
        double lines = 0;
        double roads = 0;
        double timedRoads = 0;
        double times = 0;
        for (int row = 0; row < legs.Rows; row++)
        {
            double line = globe.Beeline(sites[sites.Find(from.At(row))].Site, sites[sites.Find(to.At(row))].Site);
            if (line is not >= LeastLineKm || lengths[row] is not (< double.PositiveInfinity and var road))
                continue;
            lines += line;
            roads += road;
            timedRoads += durations[row] is null ? 0 : road;
            times += durations[row] ?? 0;
        }
        return (roads / lines, timedRoads / times);
    }
}
