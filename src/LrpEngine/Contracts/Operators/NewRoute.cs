using System.Diagnostics.CodeAnalysis;

namespace LrpEngine.Operators;

/// <summary>What a route would become: up to eight stretches of today's routes, driven in order from a depot.</summary>
public readonly ref struct NewRoute
{
    internal const int MostStretches = 8;

    internal readonly int Replaces;
    internal readonly int Depot;
    internal readonly ReadOnlySpan<Stretch> Stretches;

    /// <summary>Takes the place of a stop's route, from the same depot.</summary>
    public NewRoute(Stop replaces, [UnscopedRef] params ReadOnlySpan<Stretch> stretches)
        : this(replaces.Route, replaces.Home, stretches) { }

    /// <summary>Takes the place of a stop's route, from any depot.</summary>
    public NewRoute(Stop replaces, DepotKey depot, [UnscopedRef] params ReadOnlySpan<Stretch> stretches)
        : this(replaces.Route, depot.Number, stretches) { }

    internal NewRoute(int replaces, int depot, ReadOnlySpan<Stretch> stretches)
    {
        Replaces = replaces;
        Depot = depot;
        Stretches = stretches;
    }
}

/// <summary>Consecutive customers of a route. It may be empty.</summary>
public readonly struct Stretch
{
    internal readonly int Route;
    internal readonly int First;
    internal readonly int Last;
    internal readonly bool IsReversed;

    internal Stretch(int route, int first, int last, bool isReversed = false)
    {
        Route = route;
        First = first;
        Last = last;
        IsReversed = isReversed;
    }

    /// <summary>How many customers it has.</summary>
    public int Count => Math.Max(0, Last - First + 1);

    /// <summary>The same customers, driven the other way.</summary>
    public Stretch Reversed => new(Route, First, Last, !IsReversed);
}
