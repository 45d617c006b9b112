using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// Closes a facility, opens one, or does both, and chooses again at every refill. One refill alone never pays an
/// opening cost.
/// </summary>
internal sealed class ChangeFacilities<TMetric>(WorkingRotations<TMetric> plan, Junctions<TMetric> junctions)
    : IRefillOperator
    where TMetric : struct, IMetric
{
    private const int None = Junctions<TMetric>.None;

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        var network = plan.Network;
        var own = plan.SitesOf(plan.SlotOf[customer]);
        if (network.NearFacilities[customer] is not { Length: > 0 } near)
            return false;
        int kind = random.Below(3);
        int source = own[plan.LoadingBefore(own, own.IndexOf(customer)).Position];
        int barred = kind == 0 || source == network.Depot ? None : source;
        int invited = kind == 1 ? None : near[random.Below(near.Length)];
        if (invited == barred)
            return false;
        for (int slot = 0; slot < plan.Blocks.Headers.Length; slot++)
        {
            for (int position = plan.Blocks.Headers[slot].Count; position > 0; position--)
            {
                int site = plan.SitesOf(slot)[position];
                if (
                    site == barred
                    || (
                        invited != None
                        && network.IsLoading(site)
                        && network.NearFacilities[invited].AsSpan().Contains(site)
                    )
                )
                    junctions.Choose(slot, position, barred, invited);
            }
        }
        return true;
    }
}
