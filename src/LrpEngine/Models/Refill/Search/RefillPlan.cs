using System.Runtime.CompilerServices;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

/// <summary>
/// A vehicle's tour, or some consecutive trips of one. It loads at its start, and at each facility among its stops.
/// </summary>
/// <param name="Place">For a part of a tour: the tour, and its first trip there. Null for a whole tour.</param>
internal sealed record Rotation(int From, int[] Stops, int To, double MaxDuration, (int Tour, int Trip)? Place = null)
{
    public static Rotation Tour(RefillNetwork network, int[] stops) =>
        new(network.Depot, stops, network.Depot, network.MaxDuration);
}

/// <summary>
/// The rotations of a whole problem or of a region, with the region's share of the facilities and of the spare
/// vehicles.
/// </summary>
internal sealed record RefillPlan(
    Rotation[] Rotations,
    FacilityShare[] Facilities,
    int SpareVehicles,
    double Cost,
    double Excess
) : ISolution
{
    public int[] OpenDepots => [.. Enumerable.Range(0, Loads.Length).Where(facility => Loads[facility] >= 0)];

    /// <summary>Whether it is a region.</summary>
    public bool IsPart { get; init; }

    /// <summary>What the depot and each facility hand out; -1 for one that is not called at.</summary>
    public double[] Loads { get; private init; } = [];

    public double[] Durations { get; private init; } = [];

    public static RefillPlan Whole(RefillNetwork network, IEnumerable<int[]> tours)
    {
        Rotation[] rotations =
        [
            .. tours.Where(stops => stops.Length > 0).Select(stops => Rotation.Tour(network, stops)),
        ];
        return Of(network, rotations, network.Facilities, network.Vehicles - rotations.Length);
    }

    /// <summary>
    /// Prices rotations from nothing. The use of the facility that one starts at is not theirs to pay.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static RefillPlan Of(
        RefillNetwork network,
        Rotation[] rotations,
        FacilityShare[] facilities,
        int spareVehicles
    )
    {
        var scales = network.Scales;
        var loads = new double[facilities.Length];
        var durations = new double[rotations.Length];
        Array.Fill(loads, -1);
        double cost = network.BaseCost;
        double excess = 0;
        for (int index = 0; index < rotations.Length; index++)
        {
            var rotation = rotations[index];
            double load = 0;
            double duration = network.ServiceTime[rotation.From];
            for (int i = 0, last = rotation.From, source = last; i <= rotation.Stops.Length; i++)
            {
                int site = i < rotation.Stops.Length ? rotation.Stops[i] : rotation.To;
                var (length, time) = network.Leg(last, site);
                if (double.IsFinite(length))
                    cost += network.PerLength * length;
                else
                    excess += scales.PerBlockedLeg;
                load = load + network.Demand[site];
                duration = duration + time;
                last = site;
                if (i < rotation.Stops.Length)
                {
                    cost = cost + network.UseCost[site];
                    duration = duration + network.ServiceTime[site];
                }
                if (!network.IsLoading(site))
                    continue;
                excess += scales.PerLoad * Math.Max(0, load - network.Capacity);
                loads[source - network.Depot] = Math.Max(0, loads[source - network.Depot]) + load;
                load = 0;
                source = site;
            }
            cost += rotation.Place is null ? network.FixedCost : 0;
            excess += scales.PerTime * Math.Max(0, (durations[index] = duration) - rotation.MaxDuration);
        }
        for (int i = 0; i < loads.Length; i++)
        {
            if (loads[i] >= 0)
            {
                cost = cost + facilities[i].OpeningCost;
                excess = excess + scales.PerLoad * Math.Max(0, loads[i] - facilities[i].Capacity);
            }
        }
        return new(rotations, facilities, spareVehicles, cost, excess) { Loads = loads, Durations = durations };
    }
}
