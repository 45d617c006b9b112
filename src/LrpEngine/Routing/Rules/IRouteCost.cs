using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// What a model charges for a route, given its home, its length, its load and the sum of its customers' rows in
/// <see cref="Network.Usage"/>. It must not fall with length, so that the shortest detour is the cheapest.
/// </summary>
internal interface IRouteCost
{
    /// <summary>Whether it reads the usage. If not, no usage is summed, and its estimates are exact.</summary>
    static abstract bool PricesStock { get; }

    /// <summary>Whether a greedy choice asks <see cref="Cheapest"/> in place of <see cref="Increase"/>.</summary>
    static virtual bool PricesQuotes => false;

    /// <summary>What a greedy choice may overlook, so that it opens a route now and then.</summary>
    double Fixed { get; }

    /// <summary>The exact cost of a route that has at least one customer.</summary>
    RoutePrice Price(Home home, double length, double load, ReadOnlySpan<double> usage);

    /// <summary>About how much a route's price grows with a detour to a further customer.</summary>
    double Increase(
        in RouteHeader route,
        ReadOnlySpan<double> usage,
        double detour,
        double demand,
        ReadOnlySpan<double> added
    );

    /// <summary>The least price of the first quotes, as a <see cref="TaggedPrice"/> with its slot.</summary>
    double Cheapest(Quotes quotes, int count) => TaggedPrice.None;

    /// <summary>About what a route of average customers costs.</summary>
    double Typical(Home home, double length, double load);
}
