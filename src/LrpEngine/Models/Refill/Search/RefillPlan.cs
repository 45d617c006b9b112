using System.Runtime.CompilerServices;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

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
    private const double NotCalledAt = -1;

    public int[] OpenDepots => [.. Enumerable.Range(0, Loads.Length).Where(CallsAt)];

    /// <summary>Whether it is a region.</summary>
    public bool IsPart { get; init; }

    /// <summary>By rotation.</summary>
    public double[] Durations { get; private init; } = [];

    private double[] Loads { get; init; } = [];

    public static RefillPlan Whole(RefillNetwork network, IEnumerable<int[]> tours)
    {
        var driven = tours.Where(stops => stops.Length > 0);
        Rotation[] rotations = [.. driven.Select(stops => Rotation.Tour(network, stops))];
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
        var loads = new double[facilities.Length];
        Array.Fill(loads, NotCalledAt);
        var bill = new Bill(network, loads);
        var durations = new double[rotations.Length];
        for (int i = 0; i < rotations.Length; i++)
            durations[i] = bill.AddRotation(rotations[i]);
        bill.AddFacilities(facilities);
        return new(rotations, facilities, spareVehicles, bill.Cost, bill.Excess)
        {
            Loads = loads,
            Durations = durations,
        };
    }

    /// <param name="facility">Its place in <see cref="Facilities"/>, where the depot is first.</param>
    public bool CallsAt(int facility) => Loads[facility] >= 0;

    /// <summary>What the depot or a facility hands out.</summary>
    public double LoadFrom(int facility) => Math.Max(0, Loads[facility]);

    /// <summary>Adds up cost, excess and the facilities' loads.</summary>
    private struct Bill(RefillNetwork network, double[] loads)
    {
        public double Cost { get; private set; } = network.BaseCost;

        public double Excess { get; private set; }

        /// <summary>Returns its duration.</summary>
        [MethodImpl(Compile.Inline)]
        public double AddRotation(Rotation rotation)
        {
            double duration = network.ServiceTime[rotation.From];
            double load = 0;
            int source = rotation.From;
            int last = rotation.From;
            foreach (int site in rotation.Stops)
            {
                duration += AddLeg(last, site);
                duration += network.ServiceTime[site];
                Cost += network.UseCost[site];
                load += network.Demand[site];
                last = site;
                if (network.IsLoading(site))
                {
                    AddTrip(source, load);
                    source = site;
                    load = 0;
                }
            }

            duration += AddLeg(last, rotation.To);
            AddTrip(source, load);
            if (rotation.IsTour)
                Cost += network.FixedCost;
            Excess += network.Scales.PerTime * Math.Max(0, duration - rotation.MaxDuration);
            return duration;
        }

        [MethodImpl(Compile.Inline)]
        public void AddFacilities(FacilityShare[] facilities)
        {
            for (int i = 0; i < loads.Length; i++)
            {
                if (loads[i] == NotCalledAt)
                    continue;
                Cost += facilities[i].OpeningCost;
                Excess += network.Scales.PerLoad * Math.Max(0, loads[i] - facilities[i].Capacity);
            }
        }

        /// <summary>Returns its time.</summary>
        [MethodImpl(Compile.Inline)]
        private double AddLeg(int from, int to)
        {
            var (length, time) = network.Leg(from, to);
            if (double.IsFinite(length))
                Cost += network.PerLength * length;
            else
                Excess += network.Scales.PerBlockedLeg;
            return time;
        }

        [MethodImpl(Compile.Inline)]
        private void AddTrip(int source, double load)
        {
            Excess += network.Scales.PerLoad * Math.Max(0, load - network.Capacity);
            int facility = source - network.Depot;
            loads[facility] = Math.Max(0, loads[facility]) + load;
        }
    }
}
