using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Moves;

namespace LrpEngine.Models.SupplyChain.Search.Operators;

/// <summary>
/// A supply plan for added operators: each vehicle's visits are a route from its base, and a visit takes along what it
/// unloads. What a vehicle can then no longer bring is placed anew.
/// </summary>
internal struct VehicleRoutes<TMetric>(WorkingRoutes<TMetric> plan, Repair<TMetric> repair, RemoveVisits<TMetric> ruin)
    : IModelRoutes
    where TMetric : struct, IMetric
{
    // A ruin takes up what so many sites around its seed still lack, as a rule cannot choose a site without a visit.
    private const int UnmetNeighbours = 16;

    // The visits of the routes of one move.
    private Visit[] buffer = [];

    public readonly int MostRuinedRoutes => RemoveVisits<TMetric>.MostStrings;

    public int Reset()
    {
        if (buffer.Length < 2 * plan.Blocks.Stride)
            buffer = new Visit[2 * plan.Blocks.Stride];
        return buffer.Length;
    }

    [MethodImpl(Compile.Hot)]
    public readonly bool TryLocate(int customer, ref Rng random, out Stop stop)
    {
        stop = default;
        int slot = plan.DrawCaller(customer, ref random);
        if (slot < 0)
            return false;
        var (size, home) = ShapeOf(slot);
        stop = new(slot, plan.PositionOn(slot, customer, ref random), size, home);
        return true;
    }

    public readonly bool TryLocateNear(Stop other, int customer, ref Rng random, out Stop stop) =>
        TryLocate(customer, ref random, out stop);

    [MethodImpl(Compile.Inline)]
    public readonly RouteShape ShapeOf(int route) =>
        route < plan.Slots ? new(plan.Blocks.Headers[route].Count, plan.Blocks.Headers[route].Home) : default;

    [MethodImpl(Compile.Inline)]
    public readonly int SiteAt(int route, int position) => plan.Timing.Stops.Site[plan.Blocks.Starts[route] + position];

    public readonly int RowOf(int customer) => plan.Network.SiteRows[customer];

    [MethodImpl(Compile.Inline)]
    public readonly double Length(int from, int to) => plan.Metric.Length(from, to);

    public readonly double Demand(Stop customer) => plan.VisitsOf(customer.Route)[customer.Position].Unloaded.Weight;

    public readonly double Load(int route) => plan.Blocks.Headers[route].Weight;

    [MethodImpl(Compile.Inline)]
    public readonly int CheapestGap(int customer, int route, Blinks blinks)
    {
        var point = plan.Network.Points[customer];
        int legs = plan.Blocks.Headers[route].Count + 1;
        return plan.Metric.Scan(customer, point, plan.Timing.Stops, plan.Blocks.Starts[route], legs, blinks).Leg;
    }

    /// <summary>Of the bases of its route's vehicle.</summary>
    public readonly int NearestDepot(Stop customer)
    {
        int site = SiteAt(customer.Route, customer.Position);
        int nearest = plan.Blocks.Headers[customer.Route].Home;
        foreach (int home in VehicleOf(customer.Route).Bases)
        {
            if (Length(home, site) + Length(site, home) < Length(nearest, site) + Length(site, nearest))
                nearest = home;
        }

        return nearest;
    }

    public readonly bool MayMix(int route, int other) => true;

    /// <summary>A move may also save time, a call at a stock, or a way round a missing road.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly double LeastChange(int route, double addedLength)
    {
        var network = plan.Network;
        bool lengthTells = !network.TimeCosts && !network.MayBlock && plan.Blocks.Headers[route].Sources == 0;
        return lengthTells ? VehicleOf(route).PerLength * addedLength : double.NegativeInfinity;
    }

    [MethodImpl(Compile.Hot)]
    public readonly bool TryReplace(AuditedRoute route, ref Rng random)
    {
        int slot = route.Replaces;
        if (!VehicleOf(slot).Bases.AsSpan().Contains(route.Depot))
            return false;
        var visits = Collect(route, 0);
        plan.Assign(slot, plan.Blocks.Headers[slot].Kind, route.Depot);
        Rewrite(slot, visits, ref random);
        return true;
    }

    [MethodImpl(Compile.Hot)]
    public readonly bool TryReplace(AuditedRoute first, AuditedRoute second, ref Rng random) =>
        TryShare(first, second, second.Replaces, ref random);

    /// <summary>The second route takes a free vehicle at the same base: of the same kind, if there is one.</summary>
    [MethodImpl(Compile.Hot)]
    public readonly bool TrySplit(AuditedRoute first, AuditedRoute second, ref Rng random)
    {
        int kind = plan.Blocks.Headers[first.Replaces].Kind;
        foreach (int other in plan.Network.KindsAt(first.Depot))
            kind = plan.FreeVehicles[kind] > 0 ? kind : other;
        int slot = plan.FreeVehicles[kind] > 0 ? plan.Open(kind, first.Depot) : -1;
        return slot >= 0 && TryShare(first, second, slot, ref random);
    }

    /// <summary>It works from each route's end, so that the positions hold.</summary>
    [MethodImpl(Compile.Hot)]
    public readonly bool TryRebuild(Stop seed, ReadOnlySpan<Stop> chosen, double threshold, ref Rng random)
    {
        int centre = SiteAt(seed.Route, seed.Position);
        var near = plan.Network.Neighbours[centre];
        ruin.TakeUpUnmet(centre);
        foreach (int site in near[..Math.Min(near.Length, UnmetNeighbours)])
            ruin.TakeUpUnmet(site);
        for (int i = chosen.Length - 1; i >= 0; i--)
        {
            plan.Remove(chosen[i].Route, chosen[i].Position, 1);
            if (i == 0 || !chosen[i - 1].SharesRouteWith(chosen[i]))
                ruin.Tidy(chosen[i].Route, ref random);
        }

        return true;
    }

    private readonly VehicleKind VehicleOf(int route) => plan.Network.Kinds[plan.Blocks.Headers[route].Kind];

    /// <summary>False if a route would outgrow its block.</summary>
    private readonly bool TryShare(AuditedRoute first, AuditedRoute second, int secondSlot, ref Rng random)
    {
        if (Math.Max(first.Sites.Length, second.Sites.Length) + 2 > plan.Blocks.Stride)
            return false;
        var firstVisits = Collect(first, 0);
        var secondVisits = Collect(second, firstVisits.Length);
        Rewrite(first.Replaces, firstVisits, ref random);
        Rewrite(secondSlot, secondVisits, ref random);
        return true;
    }

    private readonly Span<Visit> Collect(AuditedRoute route, int offset)
    {
        var visits = buffer.AsSpan(offset, route.Sites.Length);
        int count = 0;
        foreach (var (source, position) in new ProposedStops(route.Proposed))
            visits[count++] = plan.VisitsOf(source)[position];
        return visits;
    }

    private readonly void Rewrite(int slot, ReadOnlySpan<Visit> visits, ref Rng random)
    {
        plan.Rewrite(slot, visits);
        repair.Mend(slot, ref random);
    }
}
