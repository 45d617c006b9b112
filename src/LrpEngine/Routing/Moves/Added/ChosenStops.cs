using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves;

/// <summary>The stops that an added ruin rule has chosen, each once, by route and then by position.</summary>
internal sealed class ChosenStops(int mostStops, int mostRoutes)
{
    private readonly Stop[] stops = new Stop[mostStops];
    private int count;
    private int routes;

    public ReadOnlySpan<Stop> Stops => stops.AsSpan(0, count);

    public void Clear()
    {
        count = 0;
        routes = 0;
    }

    /// <summary>False if there is no room for it.</summary>
    [MethodImpl(Compile.Hot)]
    public bool Add(Stop stop)
    {
        int at = count;
        while (at > 0 && KeyOf(stops[at - 1]) > KeyOf(stop))
            at--;
        if (at > 0 && KeyOf(stops[at - 1]) == KeyOf(stop))
            return true;
        bool isOnNewRoute = !IsOnRouteOf(at - 1, stop) && !IsOnRouteOf(at, stop);
        if (count == stops.Length || (isOnNewRoute && routes == mostRoutes))
            return false;
        for (int i = count; i > at; i--)
            stops[i] = stops[i - 1];
        stops[at] = stop;
        count++;
        routes += isOnNewRoute ? 1 : 0;
        return true;
    }

    [MethodImpl(Compile.Inline)]
    private static long KeyOf(Stop stop) => (long)stop.Route << 32 | (uint)stop.Position;

    [MethodImpl(Compile.Inline)]
    private bool IsOnRouteOf(int index, Stop stop) => (uint)index < (uint)count && stops[index].SharesRouteWith(stop);
}
