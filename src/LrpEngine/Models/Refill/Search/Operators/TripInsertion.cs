using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// Inserts customers one by one, each at its cheapest place in a few target rotations. One scan weighs all trips of a
/// rotation, since each leg is charged for its trip's overload.
/// </summary>
internal sealed class TripInsertion<TMetric>(WorkingRotations<TMetric> plan)
    where TMetric : struct, IMetric
{
    // No single customer would pay for a further vehicle, so some steps see one as free.
    private const double FreeVehicleChance = 0.1;

    // Where driving is free, the way to a facility still counts as this part of a step, or the scan could not weigh
    // length against load.
    private const double LeastDriving = 1e-6;

    // Keeps a surcharge finite as a float.
    private const double MostSurcharge = 1e20;

    private readonly RefillNetwork network = plan.Network;
    private readonly float[] blinks = Blinks.NewUsualPattern();
    private readonly float[] remoteness = DistancesToFacilities(plan.Network);
    private IndexSet targets = new(0);

    /// <summary>For a plan that has just been loaded.</summary>
    public void Reset() => targets = new(plan.Blocks.Headers.Length);

    public void ForgetTargets() => targets.Clear();

    [MethodImpl(Compile.Inline)]
    public void AddTarget(int slot) => targets.Add(slot);

    /// <summary>False if a customer finds no place, or the move has come to cost more than the threshold.</summary>
    [MethodImpl(Compile.Inline)]
    public bool TryInsertAll(Span<int> customers, double threshold, ref Rng random)
    {
        if (network.Vehicles > 1)
            AddFarTargets(ref random);
        InsertionOrder.Draw(customers, network.Demand, remoteness, ref random);
        double fixedCost = random.Chance(FreeVehicleChance) ? 0 : network.FixedCost;
        foreach (int customer in customers)
        {
            // Under a table an insertion may be a shortcut, and bring the cost down again.
            if (plan.Change > threshold && !network.HasTable)
                return false;
            if (!TryInsert(customer, fixedCost, new(blinks, random.Below(Blinks.Period))))
                return false;
        }

        return true;
    }

    /// <summary>For each customer, to its nearest facility, or to the depot if there is none.</summary>
    private static float[] DistancesToFacilities(RefillNetwork network)
    {
        var distances = new float[network.Customers];
        for (int customer = 0; customer < distances.Length; customer++)
        {
            int source = network.NearFacilities[customer].FirstOrDefault(network.Depot);
            distances[customer] = network.Points[customer].DistanceTo(network.Points[source]);
        }

        return distances;
    }

    /// <summary>A far rotation may have the time to spare, and so may a vehicle that is not yet used.</summary>
    private void AddFarTargets(ref Rng random)
    {
        var headers = plan.Blocks.Headers;
        int far = random.Below(headers.Length);
        if (!headers[far].IsIdle)
            targets.Add(far);
        for (int slot = 0; slot < headers.Length; slot++)
        {
            if (headers[slot].IsIdle)
            {
                targets.Add(slot);
                return;
            }
        }
    }

    /// <param name="fixedCost">What an idle vehicle is taken to cost.</param>
    [MethodImpl(Compile.Hot)]
    private bool TryInsert(int customer, double fixedCost, Blinks skipped)
    {
        double leastPerLength = LeastDriving * network.Scales.Step / (1 + remoteness[customer]);
        double perLength = double.MaxNative(network.PerLength, leastPerLength);
        var overload = SurchargeFor(network.Demand[customer], perLength);
        double least = double.PositiveInfinity;
        int bestSlot = -1;
        int bestLeg = 0;
        foreach (int slot in targets.Members)
        {
            ref readonly var header = ref plan.Blocks.Headers[slot];
            int start = plan.Blocks.Starts[slot];
            int legs = header.Count + 1;
            var found = plan.Metric.Scan(
                customer,
                network.Points[customer],
                plan.Stops,
                start,
                legs,
                skipped,
                overload
            );
            double price = perLength * found.Detour + (header.IsIdle ? fixedCost : 0);
            if (!found.Found || price >= least || !plan.MayGrow(slot, 1))
                continue;
            if (network.IsTimed)
                price += OvertimePenalty(header, start + found.Leg, customer);
            if (price < least)
            {
                least = price;
                bestSlot = slot;
                bestLeg = found.Leg;
            }
        }

        if (bestSlot < 0)
            return false;
        plan.Splice(bestSlot, bestLeg + 1, 0, [customer]);
        return true;
    }

    [MethodImpl(Compile.Inline)]
    private OverloadSurcharge SurchargeFor(double demand, double perLength)
    {
        double perUnit = double.MinNative(plan.Overload.Weight / perLength, MostSurcharge / (1 + demand));
        return new(plan.Room, (float)demand, (float)perUnit);
    }

    /// <param name="leg">Its place in the arena.</param>
    [MethodImpl(Compile.Inline)]
    private double OvertimePenalty(in RotationHeader header, int leg, int customer)
    {
        int from = plan.Stops.Site[leg];
        int to = plan.Stops.Site[leg + 1];
        double added = Time(from, customer) + network.ServiceTime[customer] + Time(customer, to) - Time(from, to);
        return plan.Overtime.Weight * Penalty.Overflow(header.Duration, added, header.MaxDuration);
    }

    [MethodImpl(Compile.Inline)]
    private double Time(int from, int to) => plan.Metric.Time(from, to, plan.Metric.Length(from, to));
}
