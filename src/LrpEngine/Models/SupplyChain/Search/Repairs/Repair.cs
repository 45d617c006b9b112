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
    private readonly SupplyNetwork network = plan.Network;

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
        ref readonly var route = ref plan.Blocks.Headers[slot];
        if (route.Vehicle is not { } vehicle)
            return;
        if (vehicle.Allowed is not null)
            RemoveForbiddenVisits(slot, vehicle);
        if (!network.IsDeliveryOnly)
            ReleaseUnsupplied(plan.VisitsOf(slot));
        plan.Refresh(slot);
        if (route.IsOverloaded && plan.IsLong(slot))
            ReleaseLongHauls(slot, vehicle);
        while (route.IsOverloaded && mustStop?.Invoke() != true)
            Lighten(slot, vehicle, ref random);
    }

    /// <summary>Makes the lots of one product outstanding again, and keeps the visit's others.</summary>
    [MethodImpl(Compile.Hot)]
    public void ReleaseProduct(ref Visit visit, int product)
    {
        int first = visit.Lots;
        plan.Release(ref visit);
        foreach (var lot in plan.Lots.From(first))
        {
            if (plan.Lots.Free == 0)
                return;
            if (network.Demands[lot.Demand].Product != product)
                plan.Deliver(ref visit, lot.Demand, lot.Stock, lot.Quantity);
        }
    }

    [MethodImpl(Compile.Inline)]
    private void RemoveForbiddenVisits(int slot, VehicleKind vehicle)
    {
        ref readonly var route = ref plan.Blocks.Headers[slot];
        for (int i = route.Count; i > 0; i--)
        {
            if (!vehicle.MayStop(plan.VisitsOf(slot)[i].Site, route.Home))
                plan.Remove(slot, i, 1);
        }
    }

    /// <summary>
    /// A lot whose loading was taken away falls to an earlier call at its stock. On a long route it would then
    /// crowd out the cargo of every trip between, so it goes first.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void ReleaseLongHauls(int slot, VehicleKind vehicle)
    {
        var visits = plan.VisitsOf(slot);
        int lastOverloaded = -1;
        for (int i = 0; i < visits.Length - 1; i++)
        {
            ref var visit = ref visits[i];
            int index = visit.Lots;
            while (index != LotPool.None)
            {
                ref readonly var stock = ref network.Stocks[plan.Lots[index].Stock];
                int loadedAt = lastCall[stock.Site];
                bool isLongHaul = loadedAt <= lastOverloaded && i - loadedAt > Stretch.MostVisits;
                index = isLongHaul ? ReleaseAndRestart(ref visit, stock.Product) : plan.Lots[index].Next;
            }

            lastCall[visit.Site] = i;
            if (!Holds(vehicle, visit))
                lastOverloaded = i;
        }
        plan.Refresh(slot);
    }

    [MethodImpl(Compile.Inline)]
    private static bool Holds(VehicleKind vehicle, in Visit visit) => vehicle.Holds(visit.Weight, visit.Volume);

    /// <summary>
    /// Releasing a product links a visit's other lots anew, so a walk goes on from the first, which this returns.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private int ReleaseAndRestart(ref Visit visit, int product)
    {
        ReleaseProduct(ref visit, product);
        return visit.Lots;
    }

    /// <summary>
    /// A lot is unsupplied if the route has not called at its stock, or also unloads that product there.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void ReleaseUnsupplied(Span<Visit> visits)
    {
        mark++;
        if (network.HasLocalStock)
            MarkServedDemands(visits);
        foreach (ref var visit in visits[..^1])
        {
            int index = visit.Lots;
            while (index != LotPool.None)
            {
                ref readonly var stock = ref network.Stocks[plan.Lots[index].Stock];
                bool isSupplied =
                    called[stock.Site] == mark && (stock.LocalDemand < 0 || served[stock.LocalDemand] != mark);
                index = isSupplied ? plan.Lots[index].Next : ReleaseAndRestart(ref visit, stock.Product);
            }

            called[visit.Site] = mark;
        }
    }

    [MethodImpl(Compile.Inline)]
    private void MarkServedDemands(Span<Visit> visits)
    {
        for (int i = 1; i < visits.Length - 1; i++)
        {
            foreach (ref readonly var lot in plan.Lots.From(visits[i].Lots))
                served[lot.Demand] = mark;
        }
    }

    /// <summary>Gives up a random visit between the first overloaded leg and the next loading.</summary>
    [MethodImpl(Compile.Hot)]
    private void Lighten(int slot, VehicleKind vehicle, ref Rng random)
    {
        var visits = plan.VisitsOf(slot);
        int overloaded = 0;
        while (Holds(vehicle, visits[overloaded]))
            overloaded++;
        int first = overloaded + 1;
        while (visits[first].Lots == LotPool.None && first < visits.Length - 2)
            first++;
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
