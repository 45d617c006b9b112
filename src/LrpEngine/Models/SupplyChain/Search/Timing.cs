using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Works out a route's loads, times and cost from its visits, and writes the columns that the kernels read.
/// </summary>
internal sealed class Timing<TMetric>(SupplyNetwork network, int arena)
    where TMetric : struct, IMetric
{
    public readonly StopColumns Stops = new(arena);

    /// <summary>For each leg, when the vehicle sets out on it, and the latest that it may arrive.</summary>
    public readonly float[] Leaves = new float[arena + 32];
    public readonly float[] Dues = new float[arena + 32];

    // By site, on the way back along a route: what later visits unload of its stock.
    private readonly Cargo[] wanted = new Cargo[network.Sites.Length];

    /// <param name="visits">With both ends. Every lot's stock must be at an earlier one.</param>
    [MethodImpl(Compile.Hot)]
    public void Update(ref Rota rota, VehicleKind vehicle, Span<Visit> visits, int start, LotPool lots)
    {
        if (rota.Sources > 0)
            LoadOnTheWay(ref rota, visits, lots);
        else
            LoadAtStart(ref rota, visits);
        var points = network.Points;
        var stops = Stops;
        double length = 0.0;
        for (int i = 0; i < visits.Length; i++)
        {
            ref readonly var visit = ref visits[i];
            stops.Set<TMetric>(start + i, visit.Site, points[visit.Site]);
            stops.Leg[start + i] = (float)visit.Length;
            length += visit.Length;
        }
        rota.Length = length;
        rota.Cost = vehicle.FixedCost + vehicle.PerLength * length;
        if (network.IsTimed)
            Schedule(ref rota, vehicle, visits, start);
    }

    [MethodImpl(Compile.Inline)]
    private static void LoadAtStart(ref Rota rota, Span<Visit> visits)
    {
        Cargo aboard = default;
        for (int i = visits.Length - 1; i >= 0; i--)
        {
            ref var visit = ref visits[i];
            visit.Weight = aboard.Weight;
            visit.Volume = aboard.Volume;
            aboard += visit.Unloaded;
        }
        visits[0].Loaded = aboard.Units;
        rota.Weight = aboard.Weight;
        rota.Volume = aboard.Volume;
    }

    [MethodImpl(Compile.Hot)]
    private void LoadOnTheWay(ref Rota rota, Span<Visit> visits, LotPool lots)
    {
        double weight = 0;
        double volume = 0;
        rota.Weight = 0;
        rota.Volume = 0;
        for (int i = visits.Length - 2; i >= 0; i--)
        {
            ref var visit = ref visits[i];
            visit.Weight = weight;
            visit.Volume = volume;
            rota.Weight = double.MaxNative(rota.Weight, weight);
            rota.Volume = double.MaxNative(rota.Volume, volume);
            var loaded = wanted[visit.Site];
            visit.Loaded = loaded.Units;
            wanted[visit.Site] = default;
            weight = weight + visit.Unloaded.Weight - loaded.Weight;
            volume = volume + visit.Unloaded.Volume - loaded.Volume;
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
        Span<float> leaves = Leaves.AsSpan(start, visits.Length);
        Span<float> dues = Dues.AsSpan(start, visits.Length);
        double begins = sites[rota.Home].Earliest;
        double time = begins;
        double lateness = 0;
        double busy = 0;
        double excess = double.NegativeInfinity;
        for (int i = 0; i < visits.Length - 1; i++)
        {
            ref var visit = ref visits[i];
            ref readonly var site = ref sites[visit.Site];
            visit.Start = time = double.MaxNative(time, site.Earliest);
            visit.Dwell = site.StopTime + site.LoadTime * visit.Loaded + site.UnloadTime * visit.Unloaded.Units;
            lateness = lateness + site.LatenessAt(time);
            excess = double.MaxNative(excess, time - site.Latest);
            leaves[i] = (float)(time + visit.Dwell);
            time = time + (visit.Dwell + visit.Travel);
            busy = busy + (visit.Dwell + visit.Travel);
        }
        double due = begins + vehicle.LongestDay;
        (visits[^1].Start, visits[^1].Due, rota.Duration) = (time, due, time - begins);
        rota.IsLate = excess > 0 || time > due;
        rota.Waits = rota.Duration - busy;
        rota.Cost += lateness + vehicle.CostOfTime(rota.Duration);
        for (int i = visits.Length - 2; i >= 0; i--)
        {
            ref var visit = ref visits[i];
            dues[i] = (float)due;
            visit.Due = due = double.MinNative(due - (visit.Dwell + visit.Travel), sites[visit.Site].Latest);
        }
    }
}
