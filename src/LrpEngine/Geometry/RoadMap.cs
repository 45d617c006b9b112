using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>
/// Gives the places of a distance table positions whose straight lines resemble its shortest paths (FastMap, Faloutsos
/// and Lin 1995). They say which sites are near each other, and price nothing.
/// </summary>
internal static class RoadMap
{
    public static Point[] Project(Roads roads, double scale)
    {
        var axes = new double[3][];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            var known = axes.AsSpan(0, axis);
            int first = Farthest(SquaredRest(roads, 0, known));
            double[] fromFirst = SquaredRest(roads, first, known);
            int second = Farthest(fromFirst);
            double[] fromSecond = SquaredRest(roads, second, known);
            double span = fromFirst[second];
            axes[axis] = new double[roads.Places];
            if (span <= 0)
                continue;
            for (int place = 0; place < roads.Places; place++)
                axes[axis][place] = (fromFirst[place] + span - fromSecond[place]) / (2 * Math.Sqrt(span));
        }
        var points = new Point[roads.Places];
        for (int i = 0; i < points.Length; i++)
            points[i] = new((float)(axes[0][i] * scale), (float)(axes[1][i] * scale), (float)(axes[2][i] * scale));
        return points;
    }

    private static int Farthest(double[] distances) => Array.IndexOf(distances, distances.Max());

    /// <summary>What the known axes leave unexplained of the squared distances from a place.</summary>
    private static double[] SquaredRest(Roads roads, int source, ReadOnlySpan<double[]> known)
    {
        double[] rest = ShortestPaths(roads, source);
        double cutOff = 2 * rest.Where(double.IsFinite).Max();
        for (int place = 0; place < rest.Length; place++)
        {
            double squared = Math.Pow(Math.Min(rest[place], cutOff), 2);
            foreach (double[] axis in known)
                squared -= Math.Pow(axis[place] - axis[source], 2);
            rest[place] = Math.Max(0, squared);
        }
        return rest;
    }

    [MethodImpl(Compile.Hot)]
    private static double[] ShortestPaths(Roads roads, int source)
    {
        var distances = new double[roads.Places];
        Array.Fill(distances, double.PositiveInfinity);
        var open = new PriorityQueue<int, double>();
        open.Enqueue(source, distances[source] = 0);
        while (open.TryDequeue(out int place, out double reached))
        {
            if (reached > distances[place])
                continue;
            var ends = roads.EndsFrom(place);
            var legs = roads.RoadsFrom(place);
            for (int i = 0; i < ends.Length; i++)
            {
                if (reached + legs[i].Distance < distances[ends[i]])
                    open.Enqueue(ends[i], distances[ends[i]] = reached + legs[i].Distance);
            }
        }
        return distances;
    }
}
