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
            axes[axis] = NextAxis(roads, axes.AsSpan(0, axis));
        var points = new Point[roads.Places];
        for (int i = 0; i < points.Length; i++)
            points[i] = new((float)(axes[0][i] * scale), (float)(axes[1][i] * scale), (float)(axes[2][i] * scale));
        return points;
    }

    /// <summary>Projects every place on the line through two that are far apart, by the law of cosines.</summary>
    private static double[] NextAxis(Roads roads, ReadOnlySpan<double[]> known)
    {
        int first = Farthest(SquaredResiduals(roads, 0, known));
        double[] fromFirst = SquaredResiduals(roads, first, known);
        int second = Farthest(fromFirst);
        double[] fromSecond = SquaredResiduals(roads, second, known);
        double between = fromFirst[second];
        var axis = new double[roads.Places];
        if (between <= 0)
            return axis;
        for (int place = 0; place < roads.Places; place++)
            axis[place] = (fromFirst[place] + between - fromSecond[place]) / (2 * Math.Sqrt(between));
        return axis;
    }

    private static int Farthest(double[] distances) => Array.IndexOf(distances, distances.Max());

    /// <summary>What the known axes leave unexplained of the squared distances from a place.</summary>
    private static double[] SquaredResiduals(Roads roads, int source, ReadOnlySpan<double[]> known)
    {
        double[] residuals = ShortestPaths(roads, source);

        // A place that no road leads to lies well beyond all the others.
        double cutOff = 2 * residuals.Where(double.IsFinite).Max();
        for (int place = 0; place < residuals.Length; place++)
        {
            double squared = Math.Pow(Math.Min(residuals[place], cutOff), 2);
            foreach (double[] axis in known)
                squared -= Math.Pow(axis[place] - axis[source], 2);
            residuals[place] = Math.Max(0, squared);
        }
        return residuals;
    }

    [MethodImpl(Compile.Hot)]
    private static double[] ShortestPaths(Roads roads, int source)
    {
        var distances = new double[roads.Places];
        Array.Fill(distances, double.PositiveInfinity);
        var open = new PriorityQueue<int, double>();
        distances[source] = 0;
        open.Enqueue(source, 0);
        while (open.TryDequeue(out int place, out double reached))
        {
            if (reached > distances[place])
                continue;
            var ends = roads.EndsFrom(place);
            var legs = roads.RoadsFrom(place);
            for (int i = 0; i < ends.Length; i++)
            {
                double further = reached + legs[i].Distance;
                if (further < distances[ends[i]])
                {
                    distances[ends[i]] = further;
                    open.Enqueue(ends[i], further);
                }
            }
        }
        return distances;
    }
}
