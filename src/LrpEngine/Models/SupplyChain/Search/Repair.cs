using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Makes a route sound again after a change to its visits or its vehicle, by giving up the lots that it can no longer
/// bring.
/// </summary>
internal sealed class Repair<TMetric>(WorkingRoutes<TMetric> plan)
    where TMetric : struct, IMetric
{
    // The most stops of a shortcut.
    private const int LongestWay = 64;

    private readonly SupplyNetwork network = plan.Network;
    private readonly int[] way = new int[LongestWay];

    // Marks of the route in hand: by site, that it has called there; by demand, that it unloads for it.
    private readonly long[] called = new long[plan.Network.Sites.Length];
    private readonly long[] served = new long[plan.Network.Demands.Length];
    private long mark;

    // By site: the last visit to it so far, of the route in hand.
    private readonly int[] lastCall = new int[plan.Network.Sites.Length];

    /// <summary>
    /// Refreshes a route. A visit that loses its lots stays, for them or others to come back to from another stock.
    /// </summary>
    /// <param name="mustStop">Lets it leave the route overloaded.</param>
    [MethodImpl(Compile.Hot)]
    public void Mend(int slot, ref Rng random, Func<bool>? mustStop = null)
    {
        ref readonly var rota = ref plan.Blocks.Headers[slot];
        if (rota.Vehicle is not { } vehicle)
            return;
        for (int i = rota.Count; i > 0 && vehicle.Allowed is not null; i--)
        {
            if (!vehicle.MayStop(plan.VisitsOf(slot)[i].Site, rota.Home))
                plan.Remove(slot, i, 1);
        }
        if (!network.IsDeliveryOnly)
            ReleaseUnsupplied(plan.VisitsOf(slot));
        plan.Refresh(slot);
        if (rota.IsOverloaded && plan.IsLong(slot))
            ReleaseLongHauls(slot, vehicle);
        while (rota.IsOverloaded && mustStop?.Invoke() != true)
            Lighten(slot, vehicle, ref random);
    }

    /// <summary>
    /// Takes out the visits that move nothing and are no shortcut, and makes one of two in a row at a site.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Prune(int slot)
    {
        int before = plan.Blocks.Headers[slot].Count;
        for (int i = before; i > 0; i--)
        {
            var visits = plan.VisitsOf(slot);
            if (visits[i].IsIdle && !(network.HasShortcuts && IsShortcut(slot, i - 1, i + 1)))
                plan.Remove(slot, i, 1);
            else if (
                i + 2 < visits.Length
                && visits[i].Site == visits[i + 1].Site
                && Hand(ref visits[i + 1], ref visits[i])
            )
                plan.Remove(slot, i + 1, 1);
        }
        if (
            plan.Blocks.Headers[slot].Count > 0
            && plan.VisitsOf(slot) is var left
            && left[1].Site == left[0].Site
            && left[1].Lots == LotPool.None
        )
            plan.Remove(slot, 1, 1);
        if (plan.Blocks.Headers[slot].Count < before)
            plan.Refresh(slot);
        if (network.HasShortcuts)
            PruneWays(slot);
    }

    /// <summary>Makes the lots of one product outstanding again, and keeps the visit's others.</summary>
    [MethodImpl(Compile.Hot)]
    public void ReleaseProduct(ref Visit visit, int product)
    {
        int first = visit.Lots;
        plan.Release(ref visit);
        for (int index = first; index != LotPool.None && plan.Lots.Free > 0; index = plan.Lots[index].Next)
        {
            var lot = plan.Lots[index];
            if (network.Demands[lot.Demand].Product != product)
                plan.Deliver(ref visit, lot.Demand, lot.Stock, lot.Quantity);
        }
    }

    /// <summary>Whether the stops between two visits make the way shorter or quicker than the direct leg.</summary>
    private bool IsShortcut(int slot, int from, int to)
    {
        if (plan.Blocks.Headers[slot].Vehicle is not { } vehicle)
            return false;
        var visits = plan.VisitsOf(slot);
        double length = visits[from].Length;
        double time = visits[from].Travel;
        foreach (ref readonly var passed in visits[(from + 1)..to])
        {
            length += passed.Length;
            time += network.Sites[passed.Site].StopTime + passed.Travel;
        }
        double direct = plan.Metric.Length(visits[from].Site, visits[to].Site);
        return length < plan.Metric.Blocked
            && (
                length < direct * (1 - Orders.Dust)
                || time < plan.Travel(visits[from].Site, visits[to].Site, direct, vehicle) * (1 - Orders.Dust)
            );
    }

    /// <summary>Takes out each run of idle visits that the route does as well without.</summary>
    private void PruneWays(int slot)
    {
        ref readonly var rota = ref plan.Blocks.Headers[slot];
        for (int last = rota.Count; last > 0; last--)
        {
            var visits = plan.VisitsOf(slot);
            if (!visits[last].IsIdle)
                continue;
            int first = last;
            while (first > 1 && visits[first - 1].IsIdle)
                first--;
            PruneWay(slot, first, last - first + 1);
            last = first;
        }
    }

    private void PruneWay(int slot, int first, int count)
    {
        ref readonly var rota = ref plan.Blocks.Headers[slot];
        bool mayBeNeeded = count < rota.Count && count <= way.Length && IsShortcut(slot, first - 1, first + count);
        if (mayBeNeeded)
            plan.SitesOf(slot).Slice(first - 1, count).CopyTo(way);
        double cost = rota.Cost;
        bool wasLate = rota.IsLate;
        plan.Remove(slot, first, count);
        plan.Refresh(slot);

        // A leg without a road is bridged anew, so that other ways get their turn.
        if (!mayBeNeeded || plan.VisitsOf(slot)[first - 1].Length >= plan.Metric.Blocked)
            return;
        if (!rota.IsLate && (wasLate || rota.Cost <= cost))
            return;
        for (int i = 0; i < count; i++)
            plan.Insert(slot, first - 1 + i, way[i]);
        plan.Refresh(slot);
    }

    /// <summary>
    /// A lot whose loading was taken away falls to an earlier call at its stock. On a long route it would then
    /// crowd out the cargo of every trip between, so it goes first.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void ReleaseLongHauls(int slot, VehicleKind vehicle)
    {
        var visits = plan.VisitsOf(slot);
        for (int i = 0, overloaded = -1; i < visits.Length - 1; i++)
        {
            ref var visit = ref visits[i];
            for (int index = visit.Lots; index != LotPool.None; )
            {
                ref readonly var stock = ref network.Stocks[plan.Lots[index].Stock];
                int loaded = lastCall[stock.Site];
                if (loaded > overloaded || i - loaded <= Stretch.MostVisits)
                    index = plan.Lots[index].Next;
                else
                {
                    ReleaseProduct(ref visit, stock.Product);
                    index = visit.Lots;
                }
            }
            lastCall[visit.Site] = i;
            if (!Holds(vehicle, visit))
                overloaded = i;
        }
        plan.Refresh(slot);
    }

    [MethodImpl(Compile.Inline)]
    private static bool Holds(VehicleKind vehicle, in Visit visit) =>
        visit.Weight <= vehicle.Weight * SupplyNetwork.Leeway && visit.Volume <= vehicle.Volume * SupplyNetwork.Leeway;

    private bool Hand(ref Visit giver, ref Visit taker)
    {
        int first = giver.Lots;
        int count = 0;
        for (int index = first; index != LotPool.None; index = plan.Lots[index].Next)
            count++;
        if (plan.Lots.Free < count)
            return false;
        plan.Release(ref giver);
        for (int index = first; index != LotPool.None; index = plan.Lots[index].Next)
            plan.Deliver(ref taker, plan.Lots[index].Demand, plan.Lots[index].Stock, plan.Lots[index].Quantity);
        taker.Loaded += giver.Loaded;
        return true;
    }

    /// <summary>
    /// A lot is unsupplied if the route has not called at its stock, or also unloads that product there.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void ReleaseUnsupplied(Span<Visit> visits)
    {
        mark++;
        for (int i = 1; i < visits.Length - 1 && network.HasTwins; i++)
        {
            for (int index = visits[i].Lots; index != LotPool.None; index = plan.Lots[index].Next)
                served[plan.Lots[index].Demand] = mark;
        }
        foreach (ref var visit in visits[..^1])
        {
            for (int index = visit.Lots; index != LotPool.None; )
            {
                ref readonly var stock = ref network.Stocks[plan.Lots[index].Stock];
                if (called[stock.Site] == mark && (stock.Twin < 0 || served[stock.Twin] != mark))
                    index = plan.Lots[index].Next;
                else
                {
                    ReleaseProduct(ref visit, stock.Product);
                    index = visit.Lots;
                }
            }
            called[visit.Site] = mark;
        }
    }

    /// <summary>Gives up a random visit between the first overloaded leg and the next loading.</summary>
    [MethodImpl(Compile.Hot)]
    private void Lighten(int slot, VehicleKind vehicle, ref Rng random)
    {
        var visits = plan.VisitsOf(slot);
        int first = 0;
        while (Holds(vehicle, visits[first]))
            first++;
        do first++;
        while (visits[first].Lots == LotPool.None && first < visits.Length - 2);
        int end = first + 1;
        while (end < visits.Length - 1 && visits[end].Loaded == 0)
            end++;
        int chosen = first + random.Below(end - first);
        if (visits[chosen].Loaded > 0)
            plan.Release(ref visits[chosen]);
        else
            plan.Remove(slot, chosen, 1);
        plan.Refresh(slot);
    }
}
