using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.Refill;

namespace LrpEngine.Exact.Formulations;

/// <summary>A way from one site to the next, by some facilities or none.</summary>
/// <param name="Via">The facilities' rows, in driving order.</param>
/// <param name="Time">With the facilities' service.</param>
internal sealed record Detour(int[] Via, double Cost, double Time)
{
    public bool IsDirect => Via.Length == 0;

    /// <summary>Null for a direct way.</summary>
    public int? LoadsAt => IsDirect ? null : Via[^1];
}

/// <summary>
/// Lists the ways between two sites that a best refill plan may need. One may pass several facilities, since roads can
/// be missing or need not be the shortest.
/// </summary>
internal sealed class Detours(RefillInstance instance, LinearModel model)
{
    // Each new way is compared with all the others, and each may become an arc to every customer.
    private const int MostWays = 5_000;

    private readonly CheckedLegs legs = new(instance.Distances, instance.Vehicle.Speed);
    private readonly int[] usable =
    [
        .. Enumerable
            .Range(0, instance.Facilities.Length)
            .Where(row => instance.Facilities[row].Status != SiteStatus.Excluded),
    ];

    /// <summary>The ways from a site to each facility, for <see cref="Between"/>.</summary>
    public List<Detour> From(Node start)
    {
        List<Detour> ways = [new([], 0, 0)];
        for (int i = 0; i < ways.Count; i++)
        {
            model.ThrowIfStopped();
            foreach (int row in usable.Except(ways[i].Via))
            {
                if (ExtendToFacility(start, ways[i], row) is not { } longer)
                    continue;
                if (!ways.Exists(other => other.LoadsAt == row && IsAsGood(other, longer)))
                    ways.Add(longer);
            }

            if (ways.Count > MostWays)
                throw new ModelTooLargeException($"a site has more than {MostWays:N0} ways to a facility");
        }

        return ways;
    }

    /// <summary>Those that no other can stand in for.</summary>
    public List<Detour> Between(Node start, List<Detour> ways, Node end)
    {
        List<Detour> kept = [];
        var complete = ways.Select(way => Extend(start, way, end)).OfType<Detour>();
        foreach (var way in complete.OrderBy(way => way.Cost))
        {
            if (!kept.Exists(other => CanStandIn(other, way, isLast: end == instance.Depot)))
                kept.Add(way);
        }

        return kept;
    }

    /// <summary>The way that a plan takes.</summary>
    public Detour Driven(Node start, int[] via, Node end)
    {
        Node[] path = [start, .. via.Select(row => instance.Facilities[row]), end];
        var driven = path.Zip(path[1..], (from, to) => legs.Between(from, to) ?? default).ToList();
        double driving = instance.Vehicle.CostPerDistance * driven.Sum(leg => leg.Length);
        double service = via.Sum(row => instance.Facilities[row].ServiceTime);
        return new(via, driving + UseCost(via), driven.Sum(leg => leg.Time) + service);
    }

    public double UseCost(int[] via) => via.Sum(row => instance.Facilities[row].UseCost);

    /// <summary>Whether one way is as good as another, and loads what that one does.</summary>
    /// <param name="isLast">Whether they end a route, so that nothing is loaded.</param>
    public bool CanStandIn(Detour way, Detour other, bool isLast) =>
        IsAsGood(way, other) && (isLast || CanLoadFor(way, other));

    private bool CanLoadFor(Detour way, Detour other)
    {
        if (way.LoadsAt == other.LoadsAt)
            return true;
        return way.LoadsAt is { } row && double.IsInfinity(instance.Facilities[row].Capacity);
    }

    /// <summary>No dearer, no slower where time counts, and opening no facility that the other does not.</summary>
    private bool IsAsGood(Detour way, Detour other)
    {
        if (!CheckedLegs.IsWithin(way.Cost, other.Cost))
            return false;
        if (double.IsFinite(instance.Vehicle.MaxDuration) && !CheckedLegs.IsWithin(way.Time, other.Time))
            return false;
        return way.Via.All(row => other.Via.Contains(row) || IsFreeToOpen(instance.Facilities[row]));
    }

    private static bool IsFreeToOpen(FacilityNode facility) =>
        facility.OpeningCost == 0 || facility.Status == SiteStatus.Required;

    private Detour? ExtendToFacility(Node start, Detour way, int row)
    {
        var facility = instance.Facilities[row];
        if (Extend(start, way, facility) is not { } arrived)
            return null;
        return new([.. way.Via, row], arrived.Cost + facility.UseCost, arrived.Time + facility.ServiceTime);
    }

    /// <summary>Null if there is no road.</summary>
    private Detour? Extend(Node start, Detour way, Node next)
    {
        var last = way.LoadsAt is { } row ? instance.Facilities[row] : start;
        if (legs.Between(last, next) is not { } leg)
            return null;
        return new(way.Via, way.Cost + instance.Vehicle.CostPerDistance * leg.Length, way.Time + leg.Time);
    }
}
