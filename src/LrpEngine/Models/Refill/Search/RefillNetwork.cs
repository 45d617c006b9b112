using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Models.Refill.Search;

/// <summary>What a chain may take from a facility, and what it pays for using it at all.</summary>
internal readonly record struct FacilityShare(double Capacity, double OpeningCost);

/// <summary>
/// A refill problem as the search sees it: numbers only, shared by all threads and never changed. Customers are the
/// sites from 0, then comes the depot, then the facilities. Every limit already includes its tolerance, and is infinite
/// if absent.
/// </summary>
internal sealed record RefillNetwork
{
    public required Point[] Points { get; init; }

    public required NeighbourLists Neighbours { get; init; }

    public required int Customers { get; init; }

    /// <summary>By site, as are the service times and the use costs.</summary>
    public required double[] Demand { get; init; }

    public required double[] ServiceTime { get; init; }

    public required double[] UseCost { get; init; }

    /// <summary>
    /// For the depot and then each facility. The opening cost of one that is required is in <see cref="BaseCost"/>.
    /// </summary>
    public required FacilityShare[] Facilities { get; init; }

    /// <summary>For each site, the nearest facilities, nearest first.</summary>
    public required int[][] NearFacilities { get; init; }

    public required double BaseCost { get; init; }

    public required double Capacity { get; init; }

    public required double MaxDuration { get; init; }

    public required double FixedCost { get; init; }

    public required double PerLength { get; init; }

    /// <summary>The time for a unit of length, where no table gives one.</summary>
    public required double Pace { get; init; }

    public required int Vehicles { get; init; }

    /// <summary>Whether no way through a third site is shorter or quicker than a direct one.</summary>
    public required bool IsMetric { get; init; }

    /// <summary>Whether a way through a third site may be shorter by more than rounding.</summary>
    public required bool HasTable { get; init; }

    /// <summary>A leg's length and time. One that cannot be driven is infinitely long and takes no time.</summary>
    public required Func<int, int, (double Length, double Time)> Leg { get; init; }

    /// <inheritdoc cref="RoadLegs.Prohibitive"/>
    public double ProhibitiveLeg { get; init; } = double.PositiveInfinity;

    public Scales Scales => field ??= MeasureScales();

    public int Depot => Customers;

    public bool IsTimed => MaxDuration < double.PositiveInfinity;

    [MethodImpl(Compile.Inline)]
    public bool IsLoading(int site) => site >= Customers;

    private double RefillCost(int customer, int source)
    {
        double way = Leg(customer, source).Length;
        return UseCost[source] + (way < ProhibitiveLeg ? 2 * PerLength * way : 0);
    }

    private Scales MeasureScales()
    {
        const int Sample = 400;
        const int NeighbourRank = 5;
        int sampled = Math.Min(Customers, Sample);
        var refills = new double[sampled];
        double step = 0;
        double time = 0;
        double demand = Demand.Sum() / Math.Max(1, Customers);
        for (int i = 0; i < sampled; i++)
        {
            int customer = (int)((long)i * Customers / sampled);
            int rank = Math.Min(Neighbours.Count - 1, NeighbourRank);
            while (rank >= 0 && Leg(customer, Neighbours[customer][rank]).Length >= ProhibitiveLeg)
                rank--;
            var leg = rank >= 0 ? Leg(customer, Neighbours[customer][rank]) : default;
            step = step + PerLength * leg.Length / sampled;
            time = time + (leg.Time + ServiceTime[customer]) / sampled;
            double[] ways =
            [
                .. NearFacilities[customer].DefaultIfEmpty(Depot).Select(source => RefillCost(customer, source)),
            ];
            refills[i] = Typical.Values(ways)[0];
        }

        // Customers may all stand at one point, and driving may be free.
        double dearest = FixedCost + Facilities.Max(facility => facility.OpeningCost);
        double refill = Typical.Mean(refills);
        if (!(step > 1e-6 * (refill + FixedCost)))
            step =
                refill > 0 ? 0.05 * refill
                : dearest > 0 ? 1e-3 * dearest
                : 1;
        double perLoad = demand > 0 ? (2 * step + refill * Math.Min(1, demand / Capacity)) / demand : step;
        double perTime =
            4
            * step
            / (
                time > 0 ? time
                : IsTimed && MaxDuration > 0 ? MaxDuration
                : 1
            );
        return new(step, perLoad, perTime, 100 * (step + refills.DefaultIfEmpty().Average()) + 2 * dearest);
    }
}
