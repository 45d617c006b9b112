using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// Closes a facility, opens one, or does both, and chooses again at every refill. One refill alone never pays an
/// opening cost.
/// </summary>
internal sealed class ChangeFacilities<TMetric>(WorkingRotations<TMetric> plan, RefillChoice<TMetric> refills)
    : IRefillOperator
    where TMetric : struct, IMetric
{
    private const int None = RefillChoice<TMetric>.None;

    private readonly RefillNetwork network = plan.Network;

    private enum Kind
    {
        Open,
        Close,
        Swap,
    }

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        int[] near = network.NearFacilities[customer];
        if (near.Length == 0)
            return false;
        var kind = (Kind)random.Below((int)Kind.Swap + 1);
        int source = SourceOf(customer);
        int closing = kind == Kind.Open || source == network.Depot ? None : source;
        int opening = kind == Kind.Close ? None : near[random.Below(near.Length)];
        if (opening == closing)
            return false;
        for (int slot = 0; slot < plan.Blocks.Headers.Length; slot++)
        {
            for (int position = plan.Blocks.Headers[slot].Count; position > 0; position--)
            {
                int site = plan.SitesOf(slot)[position];
                if (site == closing || (opening != None && IsFacilityNear(site, opening)))
                    refills.Choose(slot, position, closing, opening);
            }
        }

        return true;
    }

    /// <summary>Where a customer's goods are loaded.</summary>
    [MethodImpl(Compile.Inline)]
    private int SourceOf(int customer)
    {
        var sites = plan.SitesOf(plan.SlotOf[customer]);
        return sites[plan.LoadingBefore(sites, sites.IndexOf(customer)).Position];
    }

    [MethodImpl(Compile.Inline)]
    private bool IsFacilityNear(int site, int facility) =>
        network.IsLoading(site) && network.NearFacilities[facility].AsSpan().Contains(site);
}
