using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search.Operators;

/// <summary>
/// Adds a call at a stock to a route, or takes one away, and frees the lots of some visits nearby without removing
/// them. They then come back from whichever stock and vehicle suits.
/// </summary>
internal sealed class ChangeSources<TMetric>(
    WorkingRoutes<TMetric> plan,
    Repair<TMetric> repair,
    RemoveVisits<TMetric> ruin
) : ISupplyOperator
    where TMetric : struct, IMetric
{
    private const int NearSources = 4;
    private const int NearNeighbours = 12;

    private readonly float[] blinks = Blinks.NewPattern(Thirds());

    [MethodImpl(Compile.Hot)]
    public Outcome Try(int site, double threshold, ref Rng random)
    {
        var (network, slot, (first, end)) = (
            plan.Network,
            plan.DrawCaller(site, ref random),
            plan.Network.DemandsAt(site)
        );
        if (slot < 0 || first == end)
            return Outcome.None;
        int demand = first + random.Below(end - first);
        int product = random.Chance(0.5) ? network.Demands[demand].Product : -1;
        var neighbours = network.Neighbours[site];
        int neighbour = neighbours[random.Below(Math.Min(neighbours.Length, NearNeighbours))];
        int other = plan.DrawCaller(neighbour, ref random);
        int centre = plan.IsLong(slot) ? plan.PositionOn(slot, site, ref random) : 0;
        if (random.Chance(0.5))
            ruin.Try(site, threshold, ref random);
        else if (other >= 0 && other != slot)
            Loosen(other, plan.IsLong(other) ? plan.PositionOn(other, neighbour, ref random) : 0, product, ref random);
        if (plan.Blocks.Headers[slot].Vehicle is null)
            return Outcome.Ruined;
        if (random.Chance(0.5))
            Loosen(slot, centre, product, ref random);
        if (random.Chance(0.5))
            RemoveSource(slot, centre, ref random);
        if (network.NearSources[demand] is { Length: > 0 } near && random.Chance(0.6))
            AddCall(
                slot,
                centre,
                network.Stocks[near[random.Below(Math.Min(near.Length, NearSources))]].Site,
                ref random
            );
        return Outcome.Loosened;
    }

    private static Func<bool> Thirds()
    {
        var random = new Rng(1);
        return () => random.Below(3) == 0;
    }

    /// <summary>The legs to work on: all of a short route's, and those around a visit of a long one.</summary>
    private Stretch Around(int slot, int centre)
    {
        int count = plan.Blocks.Headers[slot].Count;
        if (!plan.IsLong(slot))
            return new(0, count);
        int first = Math.Clamp(centre - Stretch.MostVisits / 2, 0, count - Stretch.MostVisits);
        return new(first, first + Stretch.MostVisits);
    }

    /// <param name="product">-1 for all.</param>
    private void Loosen(int slot, int centre, int product, ref Rng random)
    {
        var stretch = Around(slot, centre);
        var visits = plan.Touch(slot)[(stretch.First + 1)..(stretch.Last + 1)];
        int first = random.Below(visits.Length);
        int count = product >= 0 ? visits.Length : 1 + random.Below(Math.Min(visits.Length - first, 8));
        foreach (ref var visit in visits.Slice(product >= 0 ? 0 : first, count))
        {
            if (product < 0)
                plan.Release(ref visit);
            else
                repair.ReleaseProduct(ref visit, product);
        }
        plan.Refresh(slot);
    }

    private void RemoveSource(int slot, int centre, ref Rng random)
    {
        var visits = plan.VisitsOf(slot);
        int chosen = 0;
        var stretch = Around(slot, centre);
        for (int i = stretch.First + 1, seen = 0; i <= stretch.Last; i++)
            chosen = plan.Network.HasStock(visits[i].Site) && random.Below(++seen) == 0 ? i : chosen;
        if (chosen == 0 || visits.Length == 3)
            return;
        plan.Remove(slot, chosen, 1);
        repair.Mend(slot, ref random);
    }

    /// <summary>
    /// On a short detour, but not always the shortest, since where the vehicle runs empty matters as much.
    /// </summary>
    private void AddCall(int slot, int centre, int source, ref Rng random)
    {
        ref readonly var rota = ref plan.Blocks.Headers[slot];
        if (rota.Vehicle is not { } vehicle || !plan.MayGrow(slot, 1) || !vehicle.MayStop(source, rota.Home))
            return;
        var stretch = Around(slot, centre);
        int first = stretch.First + random.Below(stretch.Last + 1 - stretch.First);
        var found = plan.Metric.Scan(
            source,
            plan.Network.Points[source],
            plan.Timing.Stops,
            plan.Blocks.Starts[slot] + first,
            stretch.Last + 1 - first,
            new(blinks, random.Below(Blinks.Period))
        );
        plan.Insert(slot, first + (found.Found ? found.Leg : 0), source);
        plan.Refresh(slot);
    }
}
