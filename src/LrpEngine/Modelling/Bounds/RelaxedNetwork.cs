using System.Numerics.Tensors;
using CommunityToolkit.HighPerformance;
using LrpEngine.Modelling.DepotModels;

namespace LrpEngine.Modelling.Bounds;

/// <summary>
/// A problem's sites and lengths, eased so that every real route is still a route here, and no longer.
/// </summary>
internal sealed class RelaxedNetwork
{
    // Twice the checker's tolerance on limits.
    public const double Leeway = 1 + 2e-9;

    // Rounding a load down costs about half a level for each stop.
    private const int LevelsPerCustomer = 16;

    // The work of a round grows with the square of the levels.
    private const int MostLevels = 250;

    private readonly double[] lengths;
    private readonly int sites;

    /// <param name="levelsPerLoad">Null to keep every customer and to let a route drive through any site.</param>
    private RelaxedNetwork(DepotInstance instance, double? levelsPerLoad, Func<bool> mustStop)
    {
        Depots = [.. instance.Depots.Where(depot => depot.Status != SiteStatus.Excluded)];
        var served = instance.Served();
        TotalDemand = served.Sum(customer => customer.Demand);
        Capacity = Math.Min(instance.RouteLimit.Load, TotalDemand);
        bool IsLeftOut(CustomerNode customer) => customer.Demand * levelsPerLoad < 1;
        Customers = Array.FindAll(served, customer => !IsLeftOut(customer));
        if (levelsPerLoad is { } scale && Customers.Length > 0)
        {
            Levels = (int)(Capacity * Leeway * scale);
            Weights = Array.ConvertAll(Customers, customer => (int)(customer.Demand * scale));
            FewestRoutes = Math.Ceiling(Customers.Sum(customer => customer.Demand) / (Capacity * Leeway));
        }

        Node[] all = [.. Customers, .. Depots, .. served.Where(IsLeftOut)];
        sites = all.Length;
        lengths = Measure(all, new CheckedLegs(instance.Distances, instance.Vehicle.Speed));
        int firstPassable = levelsPerLoad is null ? 0 : Customers.Length + Depots.Length;
        HasLengths = DriveThrough(firstPassable, mustStop);
        IsSymmetric = HasSameLengthsBothWays();
    }

    /// <summary>Those that may open. Among the sites, they follow the customers.</summary>
    public DepotNode[] Depots { get; }

    public CustomerNode[] Customers { get; }

    /// <summary>Each customer's demand, rounded down to whole levels.</summary>
    public int[] Weights { get; } = [];

    /// <summary>The most weight on a route.</summary>
    public int Levels { get; }

    /// <summary>The most load on a route.</summary>
    public double Capacity { get; }

    /// <summary>Of all customers, also those left out.</summary>
    public double TotalDemand { get; }

    public double FewestRoutes { get; }

    /// <summary>
    /// False if time ran out before the shortest paths were found. The lengths are then no ground for a bound.
    /// </summary>
    public bool HasLengths { get; }

    public bool IsSymmetric { get; }

    /// <summary>Every leg is a shortest path, so leaving a stop out never lengthens a route.</summary>
    public static RelaxedNetwork WithShortestPaths(DepotInstance instance, Func<bool> mustStop) =>
        new(instance, null, mustStop);

    /// <summary>
    /// Loads are rounded down to a few whole levels. A customer who then weighs nothing is left out, and may be driven
    /// through.
    /// </summary>
    public static RelaxedNetwork WithWholeLoads(DepotInstance instance, Func<bool> mustStop)
    {
        var served = instance.Served();
        double total = served.Sum(customer => customer.Demand);
        double capacity = Math.Min(instance.RouteLimit.Load, total);
        bool isWhole =
            capacity <= MostLevels && Array.TrueForAll(served, customer => double.IsInteger(customer.Demand));
        double scale = isWhole ? 1 : Math.Min(LevelsPerCustomer * served.Length / total, MostLevels / capacity);
        return new(instance, double.IsFinite(scale) ? scale : 0, mustStop);
    }

    public int SiteOf(int depot) => Customers.Length + depot;

    /// <summary>Infinite if there is no road.</summary>
    public double Length(int from, int to) => lengths[from * sites + to];

    private static double[] Measure(Node[] all, CheckedLegs legs)
    {
        var lengths = new double[all.Length * all.Length];
        for (int from = 0; from < all.Length; from++)
        {
            for (int to = 0; to < all.Length; to++)
            {
                if (from != to)
                    lengths[from * all.Length + to] = legs.Between(all[from], all[to])?.Length
                        ?? double.PositiveInfinity;
            }
        }
        return lengths;
    }

    private bool HasSameLengthsBothWays()
    {
        for (int from = 0; from < sites; from++)
        {
            for (int to = 0; to < from; to++)
            {
                if (Length(from, to) != Length(to, from))
                    return false;
            }
        }
        return true;
    }

    /// <summary>
    /// Shortens each leg by way of the sites from the first on, as Floyd and Warshall do. False if it had to stop.
    /// </summary>
    private bool DriveThrough(int first, Func<bool> mustStop)
    {
        var rows = new Span2D<double>(lengths, sites, sites);
        var detours = new double[sites];
        for (int via = first; via < sites; via++)
        {
            if (mustStop())
                return false;
            for (int from = 0; from < sites; from++)
            {
                TensorPrimitives.Add(rows.GetRowSpan(via), rows[from, via], detours);
                TensorPrimitives.Min(rows.GetRowSpan(from), detours, rows.GetRowSpan(from));
            }
        }
        return true;
    }
}
