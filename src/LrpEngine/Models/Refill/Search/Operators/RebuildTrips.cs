using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// Removes a string from each of a few trips and inserts the customers again greedily (Christiaens and Vanden Berghe
/// 2020). First it may add a refill or take one away, which no single insertion would pay for.
/// </summary>
internal sealed class RebuildTrips<TMetric> : IRefillOperator
    where TMetric : struct, IMetric
{
    // Adding is the more common, since the choice of refills after a move drops one that is not needed but adds none.
    private const double AddChance = 0.25;
    private const double DropChance = 0.15;

    // A new refill is mostly at one of the few nearest facilities, and otherwise at any that is listed as near.
    private const double NearestChance = 0.8;
    private const int NearestFacilities = 3;

    private readonly WorkingRotations<TMetric> plan;
    private readonly TripInsertion<TMetric> insertion;
    private readonly TripRuin<TMetric> ruin;

    public RebuildTrips(WorkingRotations<TMetric> plan)
    {
        this.plan = plan;
        insertion = new(plan);
        ruin = new(plan, insertion);
    }

    /// <summary>For a plan that has just been loaded.</summary>
    public void Reset(double customersPerTrip)
    {
        insertion.Reset();
        ruin.FitTo(customersPerTrip);
    }

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        double draw = random.NextDouble();
        if (draw < DropChance)
            DropRefill(customer, ref random);
        else if (draw < DropChance + AddChance)
            AddRefill(customer, ref random);
        insertion.ForgetTargets();
        var removed = ruin.RemoveAround(customer, ref threshold, ref random);
        return insertion.TryInsertAll(removed, threshold, ref random);
    }

    /// <summary>The same for customers that an added rule has chosen around a seed.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryWithout(Span<int> customers, int seed, double threshold, ref Rng random)
    {
        insertion.ForgetTargets();
        ruin.Remove(customers, seed, ref threshold);
        return insertion.TryInsertAll(customers, threshold, ref random);
    }

    /// <summary>At either end of the customer's trip, unless that is an end of the rotation.</summary>
    private void DropRefill(int customer, ref Rng random)
    {
        int slot = plan.SlotOf[customer];
        var sites = plan.SitesOf(slot);
        int at = sites.IndexOf(customer);
        var loading = random.Chance(0.5) ? plan.LoadingBefore(sites, at) : plan.LoadingAfter(sites, at);
        if (loading.Position > 0 && loading.Position < sites.Length - 1)
            plan.Splice(slot, loading.Position, 1, []);
    }

    /// <summary>
    /// Next to the customer, which splits its trip; or next to one end of the trip, which makes an empty one.
    /// </summary>
    private void AddRefill(int customer, ref Rng random)
    {
        int slot = plan.SlotOf[customer];
        int[] near = plan.Network.NearFacilities[customer];
        if (near.Length == 0 || !plan.MayGrow(slot, 1))
            return;
        int reach = random.Chance(NearestChance) ? Math.Min(near.Length, NearestFacilities) : near.Length;
        int facility = near[random.Below(reach)];
        var sites = plan.SitesOf(slot);
        int at = sites.IndexOf(customer);
        int position = random.Below(4) switch
        {
            0 => at,
            1 => at + 1,
            2 => plan.LoadingBefore(sites, at).Position + 1,
            _ => plan.LoadingAfter(sites, at).Position,
        };
        plan.Splice(slot, position, 0, [facility]);
    }
}
