using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Works out a route's loads, times and cost from its visits, and writes the columns that the kernels read.
/// </summary>
internal sealed class Timing<TMetric>(SupplyNetwork network, int arena)
    where TMetric : struct, IMetric
{
    // A vector may read so far past the last leg.
    private const int Padding = 32;

    public readonly StopColumns Stops = new(arena);

    /// <summary>For each leg, when the vehicle sets out on it.</summary>
    public readonly float[] Leaves = new float[arena + Padding];

    /// <summary>For each leg, the latest that the vehicle may arrive.</summary>
    public readonly float[] Dues = new float[arena + Padding];

    /// <summary>For each stop, its site's <see cref="SupplyNetwork.ProductsAt"/>.</summary>
    public readonly int[] Products = new int[arena + Padding];

    // By site, on the way back along a route: what later visits unload of its stock.
    private readonly Cargo[] wanted = new Cargo[network.Sites.Length];

    /// <param name="visits">With both ends. Every lot's stock must be at an earlier one.</param>
    [MethodImpl(Compile.Hot)]
    public void Update(ref RouteSummary route, VehicleKind vehicle, Span<Visit> visits, int start, LotPool lots)
    {
        if (route.Sources > 0)
            LoadOnTheWay(ref route, visits, lots);
        else
            LoadAtStart(ref route, visits);
        var points = network.Points;
        var stops = Stops;
        double length = 0.0;
        for (int i = 0; i < visits.Length; i++)
        {
            ref readonly var visit = ref visits[i];
            stops.Set<TMetric>(start + i, visit.Site, points[visit.Site]);
            stops.Leg[start + i] = (float)visit.Length;
            Products[start + i] = network.ProductsAt(visit.Site);
            length += visit.Length;
        }
        route.Length = length;
        route.Cost = vehicle.FixedCost + vehicle.PerLength * length;
        if (network.IsTimed)
            Schedule(ref route, vehicle, visits, start);
    }

    [MethodImpl(Compile.Inline)]
    private static void LoadAtStart(ref RouteSummary route, Span<Visit> visits)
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
        route.Weight = aboard.Weight;
        route.Volume = aboard.Volume;
    }

    [MethodImpl(Compile.Hot)]
    private void LoadOnTheWay(ref RouteSummary route, Span<Visit> visits, LotPool lots)
    {
        double weight = 0;
        double volume = 0;
        route.Weight = 0;
        route.Volume = 0;
        for (int i = visits.Length - 2; i >= 0; i--)
        {
            ref var visit = ref visits[i];
            visit.Weight = weight;
            visit.Volume = volume;
            route.Weight = double.MaxNative(route.Weight, weight);
            route.Volume = double.MaxNative(route.Volume, volume);
            var loaded = wanted[visit.Site];
            visit.Loaded = loaded.Units;
            wanted[visit.Site] = default;
            weight = weight + visit.Unloaded.Weight - loaded.Weight;
            volume = volume + visit.Unloaded.Volume - loaded.Volume;
            foreach (ref readonly var lot in lots.From(visit.Lots))
                wanted[network.Stocks[lot.Stock].Site] += Cargo.Of(network.Demands[lot.Demand], lot.Quantity);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Schedule(ref RouteSummary route, VehicleKind vehicle, Span<Visit> visits, int start)
    {
        var sites = network.Sites;
        Span<float> leaves = Leaves.AsSpan(start, visits.Length);
        double begins = sites[route.Home].Earliest;
        double time = begins;
        double lateness = 0;
        double busy = 0;
        double excess = double.NegativeInfinity;
        for (int i = 0; i < visits.Length - 1; i++)
        {
            ref var visit = ref visits[i];
            ref readonly var site = ref sites[visit.Site];
            time = double.MaxNative(time, site.Earliest);
            visit.Start = time;
            visit.Dwell = site.StopTime + site.LoadTime * visit.Loaded + site.UnloadTime * visit.Unloaded.Units;
            lateness += site.LatenessAt(time);
            excess = double.MaxNative(excess, time - site.Latest);
            leaves[i] = (float)(time + visit.Dwell);
            time += visit.Dwell + visit.Travel;
            busy += visit.Dwell + visit.Travel;
        }
        double due = begins + vehicle.LongestDay;
        visits[^1].Start = time;
        route.Duration = time - begins;
        route.IsLate = excess > 0 || time > due;
        route.Waits = route.Duration - busy;
        route.Cost += lateness + vehicle.CostOfTime(route.Duration);
        SetDues(visits, due, start);
    }

    /// <summary>Works back from the latest return to the latest start of each visit.</summary>
    [MethodImpl(Compile.Inline)]
    private void SetDues(Span<Visit> visits, double due, int start)
    {
        var sites = network.Sites;
        Span<float> dues = Dues.AsSpan(start, visits.Length);
        visits[^1].Due = due;
        for (int i = visits.Length - 2; i >= 0; i--)
        {
            ref var visit = ref visits[i];
            dues[i] = (float)due;
            due = double.MinNative(due - (visit.Dwell + visit.Travel), sites[visit.Site].Latest);
            visit.Due = due;
        }
    }
}
