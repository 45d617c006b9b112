namespace LrpEngine.Modelling.DepotModels;

/// <summary>The driving from a depot to a customer, or back. It is infinite where no road leads.</summary>
internal readonly record struct Drive(double Length, double Time);

/// <summary>What a kind of vehicle must drive between a depot and a customer, whoever else is on its route.</summary>
/// <param name="effort">The part of the usual work that it may take.</param>
internal sealed class LeastDrives(
    DepotInstance instance,
    IReadOnlyList<VehicleTerms> kinds,
    DepotNode[] depots,
    double effort
)
{
    // A few tenths of a second. Past this, the search is left to find out.
    private const long MostLegs = 6_000_000;

    private const int AnyDepot = -1;

    private readonly CheckedLegs[] legs = [.. kinds.Select(kind => new CheckedLegs(instance.Distances, kind.Speed))];
    private readonly ShortestWays ways = new(instance.Distances, instance.Customers, depots, (long)(effort * MostLegs));
    private readonly Dictionary<(int Depot, int Kind, bool Outward, bool IsTime), double[]?> searches = [];
    private long? legsPerSearch;

    public Drive Direct(int kind, Node from, Node to) =>
        legs[kind].Between(from, to) is { } leg
            ? new(leg.Length, kinds[kind].TimeFactor * leg.Time)
            : new(double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>A lower bound, as a table or rounding can make a detour shorter than the direct leg.</summary>
    public Drive Least(int kind, int depot, int customer, bool outward)
    {
        if (instance.Distances.IsMetric)
            return Direct(kind, depots[depot], instance.Customers[customer]);
        legsPerSearch ??= ways.LegsPerSearch;
        if (legsPerSearch > effort * MostLegs)
            return default;

        // Both ways, for each kind's time and for the length.
        long searchesPerDepot = 2L * (kinds.Count + 1);
        int source = legsPerSearch * searchesPerDepot * depots.Length <= effort * MostLegs ? depot : AnyDepot;

        // Only a table can differ between the two directions.
        outward |= instance.Distances.Table is null;
        double time = Search(source, kind, outward, isTime: true)?[customer] ?? 0;
        bool limitsLength = double.IsFinite(kinds[kind].MaxDistance);
        double length = limitsLength ? Search(source, kind: 0, outward, isTime: false)?[customer] ?? 0 : 0;
        return new(length, time);
    }

    private double[]? Search(int source, int kind, bool outward, bool isTime)
    {
        var key = (source, kind, outward, isTime);
        if (!searches.TryGetValue(key, out double[]? sums))
        {
            var sources = source == AnyDepot ? Enumerable.Range(0, depots.Length) : [source];
            sums = ways.From(sources, Leg, customer => isTime ? instance.Customers[customer].ServiceTime : 0);
            searches.Add(key, sums);
        }
        return sums;

        double Leg(int site, int next)
        {
            var drive = outward ? Direct(kind, ways[site], ways[next]) : Direct(kind, ways[next], ways[site]);
            return isTime ? drive.Time : drive.Length;
        }
    }
}
