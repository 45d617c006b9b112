using LrpEngine.Models.MultiPeriod.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>The paper's matrix C*: what the MIP takes a visit to cost.</summary>
internal sealed class VisitCosts(GuerreroRun run)
{
    // The paper's values.
    private const double Alpha = 0.4;
    private const double SynchronisedShare = 0.1;
    private const int SynchronisedGroup = 2;

    private readonly Horizon horizon = run.Horizon;

    /// <summary>By depot, customer and period.</summary>
    public double[,,] Table { get; } =
        new double[run.Horizon.Depots.Length, run.Horizon.Network.Customers, run.Horizon.Periods];

    /// <summary>A visit costs a random fraction of the direct leg. As printed, all have the same fraction.</summary>
    public void Draw()
    {
        double? common = run.IsPrinted ? DrawFraction() : null;
        for (int depot = 0; depot < horizon.Depots.Length; depot++)
        {
            for (int customer = 0; customer < horizon.Network.Customers; customer++)
            {
                double length = run.Length(run.SiteOf(depot), customer);
                for (int t = 0; t < horizon.Periods; t++)
                    Table[depot, customer, t] = (common ?? DrawFraction()) * horizon.PerLength * length;
            }
        }
    }

    /// <summary>Equation 36: a visit that was made costs its detour.</summary>
    public void Update(Timetable plan)
    {
        foreach (var tour in plan.Tours)
        {
            foreach (var (i, stop) in tour.Stops.Index())
            {
                double detour = run.Detour(run.SiteAt(tour, i - 1), stop, run.SiteAt(tour, i + 1));
                Table[tour.Depot, stop, tour.Period] = horizon.PerLength * Math.Max(0, detour);
            }
        }
    }

    /// <summary>
    /// Costs that draw some neighbours to one period, by making their visits free then. As printed, they stay free.
    /// </summary>
    public double[,,] Synchronised(int[] homes, int period)
    {
        var costs = run.IsPrinted ? Table : (double[,,])Table.Clone();
        int[] served = Design.Served(homes);
        HashSet<int> synchronised = [];
        while (served.Length > 0 && synchronised.Count <= SynchronisedShare * served.Length)
        {
            int drawn = served[run.Random.Below(served.Length)];
            var neighbours = served.Where(other => other != drawn).OrderBy(other => run.Length(drawn, other));
            synchronised.UnionWith(neighbours.Prepend(drawn).Take(SynchronisedGroup));
        }
        foreach (int customer in synchronised)
            costs[homes[customer], customer, period] = 0;
        return costs;
    }

    private double DrawFraction() => Alpha * (1 + run.Random.NextDouble());
}
