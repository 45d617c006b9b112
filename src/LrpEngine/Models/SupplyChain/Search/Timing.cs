using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Works out a route's loads, times and cost from its visits, and writes the columns that the kernels read.</summary>
internal sealed class Timing<TMetric>(SupplyNetwork network, int arena) where TMetric : struct, IMetric
{
    public readonly StopColumns Stops = new(arena);

    /// <summary>For each leg, when the vehicle sets out on it, and the latest that it may arrive.</summary>
    public readonly float[] Leaves = new float[arena + 32], Dues = new float[arena + 32];

    // By site, on the way back along a route: what later visits unload of its stock.
    private readonly Cargo[] wanted = new Cargo[network.Sites.Length];

    /// <param name="visits">With both ends. Every lot's stock must be at an earlier one.</param>
    [MethodImpl(Compile.Hot)]
    public void Update(ref Rota rota, VehicleKind vehicle, Span<Visit> visits, int start, LotPool lots)
    {
        if (rota.Sources > 0) LoadOnTheWay(ref rota, visits, lots);
        else LoadAtStart(ref rota, visits);
        var (points, stops, length) = (network.Points, Stops, 0.0);
        for (int i = 0; i < visits.Length; i++)
        {
            ref readonly var visit = ref visits[i];
            stops.Set<TMetric>(start + i, visit.Site, points[visit.Site]);
            stops.Leg[start + i] = (float)visit.Length;
            length += visit.Length;
        }
        (rota.Length, rota.Cost) = (length, vehicle.FixedCost + vehicle.PerLength * length);
        if (network.IsTimed) Schedule(ref rota, vehicle, visits, start);
    }

    [MethodImpl(Compile.Inline)]
    private static void LoadAtStart(ref Rota rota, Span<Visit> visits)
    {
        Cargo aboard = default;
        for (int i = visits.Length - 1; i >= 0; i--)
        {
            ref var visit = ref visits[i];
            (visit.Weight, visit.Volume) = (aboard.Weight, aboard.Volume);
            aboard += visit.Unloaded;
        }
        (visits[0].Loaded, rota.Weight, rota.Volume) = (aboard.Units, aboard.Weight, aboard.Volume);
    }

    [MethodImpl(Compile.Hot)]
    private void LoadOnTheWay(ref Rota rota, Span<Visit> visits, LotPool lots)
    {
        double weight = 0, volume = 0;
        (rota.Weight, rota.Volume) = (0, 0);
        for (int i = visits.Length - 2; i >= 0; i--)
        {
            ref var visit = ref visits[i];
            (visit.Weight, visit.Volume) = (weight, volume);
            (rota.Weight, rota.Volume) = (double.MaxNative(rota.Weight, weight), double.MaxNative(rota.Volume, volume));
            var loaded = wanted[visit.Site];
            (visit.Loaded, wanted[visit.Site]) = (loaded.Units, default);
            (weight, volume) = (weight + visit.Unloaded.Weight - loaded.Weight, volume + visit.Unloaded.Volume - loaded.Volume);
            for (int index = visit.Lots; index != LotPool.None; index = lots[index].Next)
            {
                ref readonly var lot = ref lots[index];
                wanted[network.Stocks[lot.Stock].Site] += Cargo.Of(network.Demands[lot.Demand], lot.Quantity);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Schedule(ref Rota rota, VehicleKind vehicle, Span<Visit> visits, int start)
    {
        var sites = network.Sites;
        Span<float> leaves = Leaves.AsSpan(start, visits.Length), dues = Dues.AsSpan(start, visits.Length);
        double begins = sites[rota.Home].Earliest, time = begins, lateness = 0, busy = 0, excess = double.NegativeInfinity;
        for (int i = 0; i < visits.Length - 1; i++)
        {
            ref var visit = ref visits[i];
            ref readonly var site = ref sites[visit.Site];
            visit.Start = time = double.MaxNative(time, site.Earliest);
            visit.Dwell = site.StopTime + site.LoadTime * visit.Loaded + site.UnloadTime * visit.Unloaded.Units;
            (lateness, excess) = (lateness + site.LatenessAt(time), double.MaxNative(excess, time - site.Latest));
            leaves[i] = (float)(time + visit.Dwell);
            (time, busy) = (time + (visit.Dwell + visit.Travel), busy + (visit.Dwell + visit.Travel));
        }
        double due = begins + vehicle.LongestDay;
        (visits[^1].Start, visits[^1].Due, rota.Duration) = (time, due, time - begins);
        (rota.IsLate, rota.Waits) = (excess > 0 || time > due, rota.Duration - busy);
        rota.Cost += lateness + vehicle.CostOfTime(rota.Duration);
        for (int i = visits.Length - 2; i >= 0; i--)
        {
            ref var visit = ref visits[i];
            dues[i] = (float)due;
            visit.Due = due = double.MinNative(due - (visit.Dwell + visit.Travel), sites[visit.Site].Latest);
        }
    }
}
