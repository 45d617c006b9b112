using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// A refill plan for added operators: each trip is a route, and its depot is where it loads. It ends at the next
/// loading, which may be elsewhere.
/// </summary>
/// <param name="allowance">What a better choice of refills may still save once a move is made.</param>
internal readonly struct TripRoutes<TMetric>(
    WorkingRotations<TMetric> plan,
    RebuildTrips<TMetric> rebuild,
    double allowance
) : IModelRoutes
    where TMetric : struct, IMetric
{
    // A transaction can touch only so many rotations, and the insertion needs some too.
    public int MostRuinedRoutes => 2 * Blocks<RotationHeader>.MostTouched / 3;

    private RefillNetwork Network => plan.Network;

    public int Reset() => 2 * plan.Blocks.Stride;

    [MethodImpl(Compile.Hot)]
    public bool TryLocate(int customer, ref Rng random, out Stop stop)
    {
        stop = default;
        int slot = plan.SlotOf[customer];
        if (slot < 0)
            return false;
        var sites = plan.SitesOf(slot);
        int at = sites.IndexOf(customer);
        int loading = sites[..at].LastIndexOfAnyExceptInRange(0, Network.Customers - 1);
        int route = slot * plan.Blocks.Stride + loading;
        stop = new(route, at - loading, SizeOf(sites, loading), sites[loading]);
        return true;
    }

    public bool TryLocateNear(Stop other, int customer, ref Rng random, out Stop stop) =>
        TryLocate(customer, ref random, out stop);

    [MethodImpl(Compile.Hot)]
    public RouteShape ShapeOf(int route)
    {
        var (slot, loading) = PlaceOf(route);
        var sites = slot < plan.Blocks.Headers.Length ? plan.SitesOf(slot) : [];
        bool isTrip = loading < sites.Length - 1 && Network.IsLoading(sites[loading]);
        return isTrip ? new(SizeOf(sites, loading), sites[loading]) : default;
    }

    [MethodImpl(Compile.Inline)]
    public int SiteAt(int route, int position) => plan.Stops.Site[ArenaPlaceOf(route) + position];

    public int RowOf(int customer) => Network.CustomerRows[customer];

    [MethodImpl(Compile.Inline)]
    public double Length(int from, int to) => plan.Metric.Length(from, to);

    public double Demand(Stop customer) => Network.Demand[SiteAt(customer.Route, customer.Position)];

    [MethodImpl(Compile.Inline)]
    public double Load(int route)
    {
        var (slot, loading) = PlaceOf(route);
        return plan.LoadingAfter(plan.SitesOf(slot), loading + 1).Load;
    }

    [MethodImpl(Compile.Inline)]
    public int CheapestGap(int customer, int route, Blinks blinks)
    {
        int legs = ShapeOf(route).Size + 1;
        return plan.Metric.Scan(customer, Network.Points[customer], plan.Stops, ArenaPlaceOf(route), legs, blinks).Leg;
    }

    public int NearestDepot(Stop customer) => NearestLoading(SiteAt(customer.Route, customer.Position));

    public bool MayMix(int route, int other) => true;

    [MethodImpl(Compile.Hot)]
    public double LeastChange(int route, double addedLength)
    {
        ref readonly var rotation = ref plan.Blocks.Headers[PlaceOf(route).Slot];
        if (rotation.IsLate || rotation.Length >= plan.Metric.Blocked)
            return double.NegativeInfinity;
        double load = Load(route);
        double penalties = plan.LoadPenalty(load) - plan.FacilityChange(SiteAt(route, 0), 0, -load);
        return Network.PerLength * addedLength - penalties - allowance;
    }

    /// <summary>Only a trip that starts with a refill can load elsewhere, and then at a facility.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryReplace(AuditedRoute route, ref Rng random)
    {
        var (slot, loading) = PlaceOf(route.Replaces);
        if (route.Depot != SiteAt(route.Replaces, 0))
        {
            if (loading == 0 || !IsFacility(route.Depot))
                return false;
            plan.Splice(slot, loading, 1, [route.Depot]);
        }

        return TryRewrite(route);
    }

    /// <summary>The later trip goes first, so that an earlier one of its rotation keeps its place.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryReplace(AuditedRoute first, AuditedRoute second, ref Rng random) =>
        first.Replaces > second.Replaces
            ? TryRewrite(first) && TryRewrite(second)
            : TryRewrite(second) && TryRewrite(first);

    /// <summary>A vehicle does not return to the depot to refill, so a first trip splits at a facility.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TrySplit(AuditedRoute first, AuditedRoute second, ref Rng random)
    {
        var (slot, loading) = PlaceOf(first.Replaces);
        int facility = IsFacility(first.Depot) ? first.Depot : NearestLoading(second.Sites[0]);
        if (!IsFacility(facility) || !plan.MayGrow(slot, 1) || !TryRewrite(first))
            return false;
        int refill = loading + first.Sites.Length + 1;
        plan.Splice(slot, refill, 0, [facility]);
        plan.Splice(slot, refill + 1, 0, second.Sites);
        return true;
    }

    [MethodImpl(Compile.Hot)]
    public bool TryRebuild(Stop seed, ReadOnlySpan<Stop> chosen, double threshold, ref Rng random)
    {
        Span<int> customers = stackalloc int[chosen.Length];
        for (int i = 0; i < chosen.Length; i++)
            customers[i] = SiteAt(chosen[i].Route, chosen[i].Position);
        return rebuild.TryWithout(customers, SiteAt(seed.Route, seed.Position), threshold + allowance, ref random);
    }

    /// <summary>A trip's rotation, and the position of its loading there.</summary>
    [MethodImpl(Compile.Inline)]
    private (int Slot, int Loading) PlaceOf(int route) => Math.DivRem(route, plan.Blocks.Stride);

    [MethodImpl(Compile.Inline)]
    private int ArenaPlaceOf(int route)
    {
        var (slot, loading) = PlaceOf(route);
        return plan.Blocks.Starts[slot] + loading;
    }

    [MethodImpl(Compile.Inline)]
    private int SizeOf(ReadOnlySpan<int> sites, int loading) =>
        sites[(loading + 1)..].IndexOfAnyExceptInRange(0, Network.Customers - 1);

    private bool IsFacility(int site) => site > Network.Depot && site < Network.Points.Length;

    private int NearestLoading(int customer) =>
        Network.NearFacilities[customer] is [var nearest, ..] ? nearest : Network.Depot;

    /// <summary>False if the trip's rotation has no room for its new customers.</summary>
    [MethodImpl(Compile.Inline)]
    private bool TryRewrite(AuditedRoute route)
    {
        var (slot, loading) = PlaceOf(route.Replaces);
        int size = SizeOf(plan.SitesOf(slot), loading);
        if (!plan.MayGrow(slot, route.Sites.Length - size))
            return false;
        plan.Splice(slot, loading + 1, size, route.Sites);
        return true;
    }
}
