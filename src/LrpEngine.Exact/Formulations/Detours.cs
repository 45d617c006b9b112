using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.Refill;

namespace LrpEngine.Exact.Formulations;

/// <summary>A way from one site to the next, by some facilities or none.</summary>
/// <param name="Via">The facilities' rows. The vehicle loads at the last.</param>
/// <param name="Time">With the facilities' service.</param>
internal sealed record Detour(int[] Via, double Cost, double Time);

/// <summary>
/// Lists the ways between two sites that a best refill plan may need. One may pass several facilities, since roads can
/// be missing or need not be the shortest.
/// </summary>
internal sealed class Detours(RefillInstance problem, LinearModel model)
{
    private const int MostWays = 5_000;

    private readonly CheckedLegs legs = new(problem.Distances, problem.Vehicle.Speed);
    private readonly int[] usable =
    [
        .. Enumerable
            .Range(0, problem.Facilities.Length)
            .Where(row => problem.Facilities[row].Status != SiteStatus.Excluded),
    ];

    /// <summary>The ways from a site to each facility, for <see cref="Between"/>.</summary>
    public List<Detour> From(Node start)
    {
        List<Detour> ways = [new([], 0, 0)];
        for (int i = 0; i < ways.Count; i++)
        {
            model.Expect(0);
            foreach (int row in usable.Except(ways[i].Via))
            {
                if (Extend(start, ways[i], problem.Facilities[row]) is not { } way)
                    continue;
                var longer = new Detour(
                    [.. way.Via, row],
                    way.Cost + problem.Facilities[row].UseCost,
                    way.Time + problem.Facilities[row].ServiceTime
                );
                if (!ways.Exists(other => other.Via is [.., var last] && last == row && IsAsGood(other, longer)))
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
        foreach (var way in ways.Select(way => Extend(start, way, end)).OfType<Detour>().OrderBy(way => way.Cost))
        {
            if (!kept.Exists(other => CanStandIn(other, way, end == problem.Depot)))
                kept.Add(way);
        }

        return kept;
    }

    /// <summary>The way that a plan takes.</summary>
    public Detour Driven(Node start, int[] via, Node end)
    {
        Node[] path = [start, .. via.Select(row => problem.Facilities[row]), end];
        var driven = path.Zip(path[1..], (from, to) => legs.Between(from, to) ?? default).ToList();
        return new(
            via,
            problem.Vehicle.CostPerDistance * driven.Sum(leg => leg.Length)
                + via.Sum(row => problem.Facilities[row].UseCost),
            driven.Sum(leg => leg.Time) + via.Sum(row => problem.Facilities[row].ServiceTime)
        );
    }

    /// <summary>Whether one way is as good as another, and loads what that one does.</summary>
    public bool CanStandIn(Detour way, Detour other, bool isLast) =>
        IsAsGood(way, other)
        && (
            isLast
            || (way.Via, other.Via) switch
            {
                ([], _) => other.Via.Length == 0,
                ([.., var own], [.., var theirs]) when own == theirs => true,
                ([.., var own], _) => double.IsInfinity(problem.Facilities[own].Capacity),
            }
        );

    private bool IsAsGood(Detour way, Detour other) =>
        CheckedLegs.IsWithin(way.Cost, other.Cost)
        && (double.IsInfinity(problem.Vehicle.MaxDuration) || CheckedLegs.IsWithin(way.Time, other.Time))
        && way.Via.All(row =>
            other.Via.Contains(row) || problem.Facilities[row] is { OpeningCost: 0 } or { Status: SiteStatus.Required }
        );

    private Detour? Extend(Node start, Detour way, Node next) =>
        legs.Between(way.Via is [.., var last] ? problem.Facilities[last] : start, next) is var (length, time)
            ? way with
            {
                Cost = way.Cost + problem.Vehicle.CostPerDistance * length,
                Time = way.Time + time,
            }
            : null;
}
