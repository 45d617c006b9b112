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
    // The typical leg leads from each of so many sites to its neighbour of this rank.
    private const int Sample = 400;
    private const int NeighbourRank = 5;

    // A step below this part of a fixed cost is as good as free, and a share of the other costs stands in for it.
    private const double FreeStepShare = 1e-6;
    private const double StandInShare = 0.05;

    // An unplaced demand costs as much as so many steps, vehicles and drives across the map together.
    private const double UnplacedSteps = 20;
    private const double UnplacedVehicles = 2;
    private const double UnplacedCrossings = 4;

    // With more bases than this and no lists of near ones, the least trips would take too long, and are left at 0.
    private const int MostBases = 256;

    // Keeps a least trip below the true one as a float.
    private const double FloatMargin = 0.999;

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
        var typical = SampleSites(neighbours, sites, ruler, prohibitiveLeg);
        double perLength = FleetMean(kinds, kind => kind.PerLength + kind.PerTime * kind.Pace);
        double step = perLength * typical.Leg + FleetMean(kinds, kind => kind.PerTime) * typical.StopTime;

        // Sites may all stand at one point, and driving may be free.
        var fixedCosts = kinds.Select(kind => kind.FixedCost).DefaultIfEmpty();
        double mostFixed = fixedCosts.Max();
        if (!(step > FreeStepShare * fixedCosts.Min()))
        {
            double otherCosts = mostFixed + MeanShortageCost(demands);
            step = otherCosts > 0 ? StandInShare * otherCosts : 1;
        }

        double unplaced =
            UnplacedSteps * step + UnplacedVehicles * mostFixed + UnplacedCrossings * perLength * typical.Farthest;
        return new(step, unplaced, Bulks(demands, kinds), LeastTrips(sites.Length, kinds, nearBases, ruler));
    }

    private static SiteSample SampleSites(
        NeighbourLists neighbours,
        SiteTerms[] sites,
        Func<int, int, double> ruler,
        double prohibitiveLeg
    )
    {
        double leg = 0;
        double farthest = 0;
        double stopTime = 0;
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
            stopTime += sites[site].StopTime / sampled;
        }

        return new(leg, farthest, stopTime);
    }

    private static double FleetMean(VehicleKind[] kinds, Func<VehicleKind, double> of) =>
        kinds.Sum(kind => kind.Count * of(kind)) / Math.Max(1, kinds.Sum(kind => kind.Count));

    private static double MeanShortageCost(Demand[] demands)
    {
        var priced = demands.Where(demand => !demand.IsHard);
        return priced.Select(demand => demand.ShortageCost * demand.Quantity).DefaultIfEmpty().Average();
    }

    private static double[] Bulks(Demand[] demands, VehicleKind[] kinds)
    {
        double perWeight = FleetMean(kinds, kind => kind.Weight > 0 ? 1 / kind.Weight : 0);
        double perVolume = FleetMean(kinds, kind => kind.Volume > 0 ? 1 / kind.Volume : 0);
        return Array.ConvertAll(demands, demand =>
            demand.Quantity * Math.Max(demand.Weight * perWeight, demand.Volume * perVolume)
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
        if (nearBases is null && homes.Length is 0 or > MostBases)
            return least;
        for (int site = 0; site < sites; site++)
        {
            double cost = double.PositiveInfinity;
            foreach (int home in nearBases?[site] ?? homes)
            {
                double trip = ruler(home, site) + ruler(site, home);
                cost = Math.Min(cost, double.IsFinite(trip) ? perLength[home] * trip : 0);
            }
            least[site] = (float)(FloatMargin * cost);
        }

        return least;
    }

    /// <param name="Farthest">The longest way from the first site, as a measure of the map.</param>
    private readonly record struct SiteSample(double Leg, double Farthest, double StopTime);
}
