using System.Diagnostics.CodeAnalysis;

namespace LrpEngine.Operators;

/// <summary>
/// A place on a route: a customer's, or the depot at either end. It holds only during the call that it was given to.
/// </summary>
[SuppressMessage(
    "Naming",
    "CA1716",
    Justification = "It is a keyword only in Visual Basic, which cannot use the ref structs that operators need."
)]
public readonly struct Stop
{
    internal readonly int Route;
    internal readonly int Home;

    internal Stop(int route, int position, int routeSize, int depot)
    {
        Route = route;
        Position = position;
        RouteSize = routeSize;
        Home = depot;
    }

    /// <summary>
    /// Customers count from 1 to <see cref="RouteSize"/>. The depot is at 0, and again after the last.
    /// </summary>
    public int Position { get; }

    /// <summary>How many customers its route has.</summary>
    public int RouteSize { get; }

    /// <summary>Its route's depot.</summary>
    public DepotKey Depot => new(Home);

    /// <summary>The customers before it.</summary>
    public Stretch Before => new(Route, 1, Position - 1);

    /// <summary>The customers up to and including it.</summary>
    public Stretch Head => new(Route, 1, Math.Min(Position, RouteSize));

    /// <summary>Its customer alone.</summary>
    public Stretch Alone => Through(this);

    /// <summary>The customers from it on.</summary>
    public Stretch Tail => new(Route, Math.Max(Position, 1), RouteSize);

    /// <summary>The customers after it.</summary>
    public Stretch After => new(Route, Position + 1, RouteSize);

    /// <summary>Whether another stop is on its route.</summary>
    public bool SharesRouteWith(Stop other) => Route == other.Route;

    /// <summary>The stop at a position of its route. A position beyond either end gives the depot there.</summary>
    public Stop At(int position) => new(Route, Math.Max(0, Math.Min(position, RouteSize + 1)), RouteSize, Home);

    /// <summary>The customers strictly between it and a later stop of its route.</summary>
    public Stretch Between(Stop later) => new(Route, Position + 1, Math.Min(later.Position - 1, RouteSize));

    /// <summary>The customers from it up to and including a later stop of its route.</summary>
    public Stretch Through(Stop later) => new(Route, Math.Max(Position, 1), Math.Min(later.Position, RouteSize));
}

/// <summary>Stands for a depot while a chain runs.</summary>
public readonly record struct DepotKey
{
    internal readonly int Number;

    internal DepotKey(int number) => Number = number;
}
