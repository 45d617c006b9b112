using System.Text.Json;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>The coasts, lakes, borders and towns around some sites, in the detail that their map needs.</summary>
/// <param name="sites">Their box, in degrees.</param>
internal sealed class BaseMap(MapBox sites)
{
    // In degrees. A map of one town still shows its neighbours.
    private const double LeastMargin = 1;

    // Mercator's projection ends here.
    private const double MostLatitude = 85;

    // A little over the whole globe, so that a map of the world has no bare edge.
    private const double MostWidth = 440;

    // Points are moved to a grid. It has this many steps across, unless the source is coarser.
    private const double Steps = 4000;
    private const double FinestStep = 0.001;

    // In steps. A point that is nearer to the last is left out, or a ragged coast would fill the file.
    private const int LeastMove = 4;

    // So many of the largest among the sites, and again in the whole area.
    private const int MostTowns = 300;

    /// <summary>It reaches as far again on each side as the sites do, for a wide screen and some zooming out.</summary>
    public MapBox Area { get; } = AreaAround(sites);

    private double Step => Math.Max(FinestStep, Area.Width / Steps);

    public void Write(Utf8JsonWriter json)
    {
        var earth = new NaturalEarth(Area);
        json.WriteNumbers("area", [Area.West, Area.South, Area.East, Area.North]);
        json.WriteNumber("step", Step);
        WriteLines(json, "shores", earth.Shores.Select(Area.Clip), fewestPoints: 4);
        WriteLines(json, "borders", earth.Borders.SelectMany(Area.Stretches), fewestPoints: 2);
        HashSet<Town> near = [.. earth.Towns.Where(town => sites.Holds(town.Position)).Take(MostTowns)];
        json.WriteObjects("towns", earth.Towns.Where((town, rank) => rank < MostTowns || near.Contains(town)), town =>
        {
            json.WriteString("name", town.Name);
            json.WriteNumber("x", Math.Round(town.Position.X, 3));
            json.WriteNumber("y", town.Position.Y);
        });
    }

    private static MapBox AreaAround(MapBox sites)
    {
        double south = Math.Clamp(sites.South, -MostLatitude, MostLatitude);
        double north = Math.Clamp(sites.North, -MostLatitude, MostLatitude);

        // How much longer a degree of latitude is drawn than one of longitude.
        double stretch = 1 / Math.Cos(double.DegreesToRadians((south + north) / 2));
        double side = Math.Max(LeastMargin, Math.Max(sites.Width, stretch * (north - south)));
        double reach = 1.5 * side;
        double middleX = (sites.West + sites.East) / 2;
        double middleY = (south + north) / 2;
        double halfWidth = Math.Min(MostWidth / 2, reach);
        return new(
            middleX - halfWidth,
            Math.Max(-MostLatitude, middleY - reach / stretch),
            middleX + halfWidth,
            Math.Min(MostLatitude, middleY + reach / stretch)
        );
    }

    private void WriteLines(Utf8JsonWriter json, string name, IEnumerable<List<MapPoint>> lines, int fewestPoints) =>
        json.WriteEach(name, lines.Select(MovesOf).Where(moves => moves.Count >= 2 * fewestPoints), moves =>
        {
            json.WriteStartArray();
            moves.ForEach(json.WriteNumberValue);
            json.WriteEndArray();
        });

    /// <summary>The steps east and north from each point to the next, beginning at the area's south-west.</summary>
    private List<int> MovesOf(List<MapPoint> line)
    {
        List<int> moves = [];
        (int X, int Y) last = default;
        foreach (var point in line)
        {
            (int X, int Y) next = (StepsIn(point.X - Area.West), StepsIn(point.Y - Area.South));
            if (moves.Count > 0 && Math.Abs(next.X - last.X) + Math.Abs(next.Y - last.Y) < LeastMove)
                continue;
            moves.AddRange(next.X - last.X, next.Y - last.Y);
            last = next;
        }
        return moves;
    }

    private int StepsIn(double degrees) => (int)Math.Round(degrees / Step);
}
