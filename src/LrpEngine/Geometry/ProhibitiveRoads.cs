using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>
/// Finds the huge numbers that people type for "no road". Such a leg keeps its price, but says nothing of the map's
/// scale.
/// </summary>
internal static class ProhibitiveRoads
{
    // Distances are counted by their power of two. So many empty powers in a row are a gap that real roads do not
    // leave.
    private const int LeastGap = 4;

    // The powers that are told apart run from 2^-64 to 2^63.
    private const int Powers = 128;
    private const int PowerOfOne = 64;

    // The roads below a gap are the real ones only if they join this part of the places.
    private const double JoinedShare = 0.75;

    /// <summary>The distance from which a road is prohibitive; infinite if none is.</summary>
    public static double Threshold(Roads roads)
    {
        bool[] isUsed = PowersUsed(roads);
        int previous = Array.IndexOf(isUsed, true);
        for (int power = previous + 1; power < Powers; power++)
        {
            if (!isUsed[power])
                continue;
            double threshold = Math.ScaleB(1, power - PowerOfOne);
            if (power - previous > LeastGap && JoinsMostPlaces(roads, threshold))
                return threshold;
            previous = power;
        }

        return double.PositiveInfinity;
    }

    [MethodImpl(Compile.Hot)]
    private static bool[] PowersUsed(Roads roads)
    {
        var isUsed = new bool[Powers];
        for (int place = 0; place < roads.Places; place++)
        {
            foreach (var road in roads.RoadsFrom(place))
            {
                if (road.Distance is not (> 0 and < double.PositiveInfinity))
                    continue;
                isUsed[Math.Clamp(Math.ILogB(road.Distance) + PowerOfOne, 0, Powers - 1)] = true;
            }
        }

        return isUsed;
    }

    /// <summary>It looks from two places, since one may itself be cut off.</summary>
    private static bool JoinsMostPlaces(Roads roads, double threshold) =>
        Reached(roads, 0, threshold) >= JoinedShare * roads.Places
        || Reached(roads, roads.Places / 2, threshold) >= JoinedShare * roads.Places;

    private static int Reached(Roads roads, int source, double threshold)
    {
        var isReached = new bool[roads.Places];
        isReached[source] = true;
        List<int> reached = [source];
        for (int next = 0; next < reached.Count; next++)
        {
            var ends = roads.EndsFrom(reached[next]);
            var legs = roads.RoadsFrom(reached[next]);
            for (int i = 0; i < ends.Length; i++)
            {
                if (isReached[ends[i]] || legs[i].Distance >= threshold)
                    continue;
                isReached[ends[i]] = true;
                reached.Add(ends[i]);
            }
        }

        return reached.Count;
    }
}
