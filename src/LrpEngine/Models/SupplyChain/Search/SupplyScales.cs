using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>A supply chain's own units, so that scaling its money or quantities changes nothing.</summary>
/// <param name="Step">What a leg between near sites costs.</param>
/// <param name="Unplaced">
/// The price of leaving an average demand unmet although it must be met: more than any way to meet it.
/// </param>
/// <param name="Bulk">For each demand, the part of an average vehicle that it fills.</param>
/// <param name="LeastTrip">For each site, the least that a new route to it costs, without the vehicle.</param>
internal sealed record SupplyScales(double Step, double Unplaced, double[] Bulk, float[] LeastTrip)
{
    private const int Sample = 400;
    private const int NeighbourRank = 5;
    private const int MostStarts = 256;

    public double MeanBulk { get; } = Bulk.Length > 0 ? Bulk.Average() : 0;

    /// <param name="ruler">Infinite for a leg that cannot be driven.</param>
    public static SupplyScales Measure(
        NeighbourLists neighbours,
        SiteTerms[] sites,
        Demand[] demands,
        VehicleKind[] kinds,
        int[][]? nearBases,
        Func<int, int, double> ruler,
        double prohibitiveLeg
    )
    {
        double vehicles = Math.Max(1, kinds.Sum(kind => kind.Count));
        double leg = 0;
        double farthest = 0;
        double stop = 0;
        double Mean(Func<VehicleKind, double> of) => kinds.Sum(kind => kind.Count * of(kind)) / vehicles;
        int sampled = Math.Min(sites.Length, Sample);
        for (int i = 0; i < sampled; i++)
        {
            int site = (int)((long)i * sites.Length / sampled);
            int rank = Math.Min(neighbours.Count - 1, NeighbourRank);
            while (rank >= 0 && ruler(site, neighbours[site][rank]) >= prohibitiveLeg)
                rank--;
            if (rank >= 0)
                leg += ruler(site, neighbours[site][rank]) / sampled;
            if (double.IsFinite(ruler(0, site)))
                farthest = Math.Max(farthest, ruler(0, site));
            stop += sites[site].StopTime / sampled;
        }
        double perLength = Mean(kind => kind.PerLength + kind.PerTime * kind.Pace);
        double fixedCost = kinds.Select(kind => kind.FixedCost).DefaultIfEmpty().Max();
        double step = perLength * leg + Mean(kind => kind.PerTime) * stop;

        // Sites may all stand at one point, and driving may be free.
        double others =
            fixedCost
            + demands
                .Where(demand => !demand.IsHard)
                .Select(demand => demand.ShortageCost * demand.Quantity)
                .DefaultIfEmpty()
                .Average();
        double leastFixed = kinds.Select(kind => kind.FixedCost).DefaultIfEmpty().Min();
        if (!(step > 1e-6 * leastFixed))
            step = others > 0 ? 0.05 * others : 1;
        double perWeight = Mean(kind => kind.Weight > 0 ? 1 / kind.Weight : 0);
        double perVolume = Mean(kind => kind.Volume > 0 ? 1 / kind.Volume : 0);
        double[] bulk = Array.ConvertAll(demands, demand =>
            demand.Quantity * Math.Max(demand.Weight * perWeight, demand.Volume * perVolume)
        );
        return new(
            step,
            20 * step + 2 * fixedCost + 4 * perLength * farthest,
            bulk,
            LeastTrips(sites.Length, kinds, nearBases, ruler)
        );
    }

    private static float[] LeastTrips(int sites, VehicleKind[] kinds, int[][]? nearBases, Func<int, int, double> ruler)
    {
        var perLength = new double[sites];
        Array.Fill(perLength, double.PositiveInfinity);
        foreach (var kind in kinds)
        {
            foreach (int home in kind.Bases)
                perLength[home] = Math.Min(perLength[home], kind.PerLength);
        }
        int[] homes = [.. Enumerable.Range(0, sites).Where(site => double.IsFinite(perLength[site]))];
        var least = new float[sites];
        if (nearBases is null && homes.Length is 0 or > MostStarts)
            return least;
        for (int site = 0; site < sites; site++)
        {
            double cost = double.PositiveInfinity;
            foreach (int home in nearBases?[site] ?? homes)
            {
                double trip = ruler(home, site) + ruler(site, home);
                cost = Math.Min(cost, double.IsFinite(trip) ? perLength[home] * trip : 0);
            }
            least[site] = (float)(0.999 * cost);
        }
        return least;
    }
}
