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
    // A new call goes to one of so many nearest stocks, and a second route is sought at so many nearest sites.
    private const int NearSources = 4;
    private const int NearNeighbours = 12;

    // A little more than the even chance of losing a call, as an idle one is pruned anyway.
    private const double AddCallChance = 0.6;

    // The most visits in a row that give up all their lots.
    private const int MostEmptied = 8;

    // A new call overlooks one leg in so many.
    private const int LegsPerBlink = 3;

    private const int AllProducts = -1;

    private readonly SupplyNetwork network = plan.Network;
    private readonly float[] blinks = NewBlinks();

    [MethodImpl(Compile.Hot)]
    public Outcome Try(int site, double threshold, ref Rng random)
    {
        int slot = plan.DrawCaller(site, ref random);
        var (first, end) = network.DemandsAt(site);
        if (slot < 0 || first == end)
            return Outcome.None;
        int demand = first + random.Below(end - first);
        int product = random.CoinFlip() ? network.Demands[demand].Product : AllProducts;
        int neighbour = random.OneOfFirst(NearNeighbours, network.Neighbours[site]);
        int other = plan.DrawCaller(neighbour, ref random);
        int centre = DrawCentre(slot, site, ref random);

        // Lots from other routes give the changed route something to gain.
        if (random.CoinFlip())
            ruin.Try(site, threshold, ref random);
        else if (other >= 0 && other != slot)
            ReleaseLots(other, DrawCentre(other, neighbour, ref random), product, ref random);
        if (plan.Blocks.Headers[slot].Vehicle is null)
            return Outcome.Ruined;

        if (random.CoinFlip())
            ReleaseLots(slot, centre, product, ref random);
        if (random.CoinFlip())
            RemoveSource(slot, centre, ref random);
        int[] stocks = network.NearSources[demand];
        if (stocks.Length > 0 && random.Chance(AddCallChance))
        {
            int stock = random.OneOfFirst(NearSources, stocks);
            AddCall(slot, centre, network.Stocks[stock].Site, ref random);
        }

        return Outcome.Loosened;
    }

    private static float[] NewBlinks()
    {
        var random = new Rng(1);
        return Blinks.NewPattern(() => random.Below(LegsPerBlink) == 0);
    }

    /// <summary>The visit to work around. A short route needs none.</summary>
    [MethodImpl(Compile.Inline)]
    private int DrawCentre(int slot, int site, ref Rng random) =>
        plan.IsLong(slot) ? plan.PositionOn(slot, site, ref random) : 0;

    /// <summary>The legs to work on: all of a short route's, and those around a visit of a long one.</summary>
    private Stretch Around(int slot, int centre)
    {
        int count = plan.Blocks.Headers[slot].Count;
        if (!plan.IsLong(slot))
            return new(0, count);
        int first = Math.Clamp(centre - Stretch.MostVisits / 2, 0, count - Stretch.MostVisits);
        return new(first, first + Stretch.MostVisits);
    }

    /// <summary>Frees one product's lots on the whole stretch, or all the lots of a few visits in a row.</summary>
    private void ReleaseLots(int slot, int centre, int product, ref Rng random)
    {
        var stretch = Around(slot, centre);
        var visits = plan.Touch(slot)[(stretch.First + 1)..(stretch.Last + 1)];
        int first = random.Below(visits.Length);
        if (product == AllProducts)
        {
            int count = 1 + random.Below(Math.Min(visits.Length - first, MostEmptied));
            foreach (ref var visit in visits.Slice(first, count))
                plan.Release(ref visit);
        }
        else
        {
            foreach (ref var visit in visits)
                repair.ReleaseProduct(ref visit, product);
        }

        plan.Refresh(slot);
    }

    /// <summary>Takes away a random call at a stock, unless it is the route's only stop.</summary>
    private void RemoveSource(int slot, int centre, ref Rng random)
    {
        var visits = plan.VisitsOf(slot);
        var stretch = Around(slot, centre);
        int chosen = 0;
        int seen = 0;
        for (int i = stretch.First + 1; i <= stretch.Last; i++)
        {
            if (!network.HasStock(visits[i].Site))
                continue;
            seen++;
            if (random.Below(seen) == 0)
                chosen = i;
        }

        if (seen == 0 || plan.Blocks.Headers[slot].Count == 1)
            return;
        plan.Remove(slot, chosen, 1);
        repair.Mend(slot, ref random);
    }

    /// <summary>
    /// On a short detour, but not always the shortest, since where the vehicle runs empty matters as much.
    /// </summary>
    private void AddCall(int slot, int centre, int source, ref Rng random)
    {
        if (!plan.MayAddCall(slot, source))
            return;
        var stretch = Around(slot, centre);
        int first = stretch.First + random.Below(stretch.Last + 1 - stretch.First);
        var found = plan.Metric.Scan(
            source,
            network.Points[source],
            plan.Timing.Stops,
            plan.Blocks.Starts[slot] + first,
            stretch.Last + 1 - first,
            new(blinks, random.Below(Blinks.Period))
        );
        plan.Insert(slot, first + (found.Found ? found.Leg : 0), source);
        plan.Refresh(slot);
    }
}
