using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules.Days;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// A problem as the search sees it: numbers only, shared by all threads and never changed. Customers are the sites from
/// 0, numbered so that near ones are near in memory; the depots follow them. Every limit already includes its
/// tolerance, and is infinite if absent.
/// </summary>
internal sealed record Network
{
    public const int NotPinned = -1;

    public required Point[] Points { get; init; }

    public required NeighbourLists Neighbours { get; init; }

    /// <summary>Each customer's row in the problem.</summary>
    public int[] CustomerRows { get; init; } = [];

    public required double[] Demand { get; init; }

    public required double[] ServiceTime { get; init; }

    /// <summary>For each customer, the only depot that may serve it, or <see cref="NotPinned"/>.</summary>
    public required int[] PinnedDepot { get; init; }

    /// <summary>For each customer, whether any row at its pinned depot's site will do. Null if none is such.</summary>
    public bool[]? IsTiedToSite { get; init; }

    public DepotSizes Sizes { get; init; } = DepotSizes.None;

    /// <summary>
    /// For each customer, the price of leaving it unserved, which may be infinite. Null if all must be served.
    /// </summary>
    public double[]? UnservedPrices { get; init; }

    public required DepotShare[] Depots { get; init; }

    public required double[] OpeningCost { get; init; }

    /// <summary>For each depot, whether every plan has it open.</summary>
    public required bool[] MustOpen { get; init; }

    public required int FewestOpen { get; init; }

    public required int MostOpen { get; init; }

    /// <summary>By <see cref="Home.Vehicle"/>. The first is the usual kind.</summary>
    public required VehicleLimits[] Vehicles { get; init; }

    /// <summary>Null unless this is one of several days that share their vehicles.</summary>
    public OwnershipPrices? Ownership { get; init; }

    /// <summary>The rule that routes keep, beside their vehicle's capacity.</summary>
    public SegmentTable Segments { get; init; } = SegmentTable.None;

    /// <summary>The rules that take the place of <see cref="Segments"/> if they do not add up; null if none.</summary>
    public DayTerms? Days { get; init; }

    /// <summary>Whether some leg cannot be driven.</summary>
    public required bool MayBlock { get; init; }

    /// <inheritdoc cref="RoadLegs.Prohibitive"/>
    public double ProhibitiveLeg { get; init; } = double.PositiveInfinity;

    /// <summary>For each customer, the numbers that a model which prices stock adds up along a route.</summary>
    public Rows Usage { get; init; } = Rows.None;

    /// <summary>What depots charge for the usage that passes through them; null if nothing.</summary>
    public IDepotCost? DepotCost { get; init; }

    public int Customers => Demand.Length;

    /// <summary>That of the usual kind of vehicle.</summary>
    public double VehicleCapacity => Vehicles[0].Capacity;

    /// <summary>
    /// Whether some leg is blocked or prohibitive, so that a further stop can make a route far shorter.
    /// </summary>
    public bool HasGaps
    {
        [MethodImpl(Compile.Inline)]
        get => MayBlock || ProhibitiveLeg < double.PositiveInfinity;
    }

    /// <summary>Whether no plan can have a route.</summary>
    public bool HasNoRoutes => Customers == 0 || Array.TrueForAll(Depots, depot => depot.MaxRoutes == 0);

    public bool HoldsStock => Usage.Width > 0;

    /// <summary>Whether time limits routes, or costs money.</summary>
    public bool IsTimed => Segments.Kind == SegmentKind.Sum || Days is { HasTimes: true };

    /// <summary>Whether a route's kind of vehicle may be scarce, or wrong for it.</summary>
    public bool HasFleet => Days is not null || Ownership is not null || Vehicles is not [{ Count: int.MaxValue }];

    /// <summary>Whether routes are of one kind of vehicle, and cost only their way.</summary>
    public bool IsPlain => !HasFleet && !HoldsStock && DepotCost is null;

    /// <summary>Whether stops have a <see cref="Visit"/>.</summary>
    public bool HasVisits => Days is { HasVisits: true };

    public bool HasSplits => Days is { HasSplits: true };

    /// <summary>For each customer, the demand that every plan must meet.</summary>
    public double[] RequiredDemand
    {
        get => field ?? Demand;
        init;
    }

    public bool AllowsAnyDepotCount => FewestOpen <= 1 && MostOpen >= Depots.Length - Sizes.ExtraRows;

    /// <summary>For each customer, what it takes of a depot's room.</summary>
    public double[] DepotLoads => DepotCost?.Volume ?? RequiredDemand;

    /// <summary>What an <see cref="IDepotCost"/> charges a customer by.</summary>
    public ReadOnlySpan<double> UsageOf(int customer) => HoldsStock ? Usage[customer] : Demand.AsSpan(customer, 1);

    /// <summary>The same for a route.</summary>
    public double[] UsageOf(Route route) => HoldsStock ? route.Usage : [route.Load];

    public int SiteOf(int depot) => Demand.Length + depot;

    public Point PointOf(int depot) => Points[SiteOf(depot)];

    /// <summary>Whether a depot may serve a customer.</summary>
    [MethodImpl(Compile.Inline)]
    public bool MayServe(int depot, int customer) =>
        PinnedDepot[customer] == NotPinned || PinnedDepot[customer] == depot || IsAtTiedSite(depot, customer);

    /// <summary>The depot that a customer is tied to, once sites have their rows; or <see cref="NotPinned"/>.</summary>
    /// <param name="rowOfSite">From <see cref="RowOfEachSite"/>.</param>
    [MethodImpl(Compile.Inline)]
    public int TiedDepot(int customer, int[] rowOfSite) =>
        IsTiedToSite is { } tied && tied[customer] ? rowOfSite[PinnedDepot[customer]] : PinnedDepot[customer];

    /// <summary>By site, the one of some depots that stands there, or else its first row.</summary>
    public int[] RowOfEachSite(IEnumerable<int> depots)
    {
        if (!Sizes.HasSizes)
            return [];
        int[] rows = [.. Enumerable.Range(0, Depots.Length)];
        foreach (int depot in depots)
            rows[Sizes.SiteOf(depot)] = depot;
        return rows;
    }

    /// <summary>Whether every plan has a depot open, or another row of its site.</summary>
    public bool NeedsSiteOf(int depot) => MustOpen[depot] || Sizes.IsNeeded(depot);

    public bool IsOptional(int customer) => UnservedPrices is { } prices && double.IsFinite(prices[customer]);

    public bool IsSplit(int customer) => Days is { HasSplits: true } && Days.Sites[customer].IsSplit;

    /// <summary>For each customer, the share of it that some routes serve.</summary>
    public double[] SharesOn(IEnumerable<Route> routes)
    {
        var shares = new double[Customers];
        foreach (var route in routes)
        {
            for (int stop = 0; stop < route.Stops.Length; stop++)
                shares[route.Stops[stop]] += route.ShareAt(stop);
        }

        return shares;
    }

    /// <summary>The most that a depot can send out, by its own capacity and that of its fleet.</summary>
    public double Throughput(int depot)
    {
        if (Depots[depot].MaxRoutes == 0)
            return 0;
        double largest = 0;
        double fleet = 0;
        foreach (ref readonly var kind in Vehicles.AsSpan())
        {
            if (!kind.MayStartAt(depot) || kind.Count == 0)
                continue;
            largest = Math.Max(largest, kind.DayCapacity);
            fleet += kind.Count * kind.DayCapacity;
        }

        return Math.Min(Depots[depot].Capacity, Math.Min(fleet, Depots[depot].MaxRoutes * largest));
    }

    /// <summary>Of the rows that may open at a depot's site, the one that can send out most.</summary>
    public int LargestAt(int depot) =>
        Sizes.HasSizes ? Sizes.ChoicesAt(depot).MaxBy(row => (Throughput(row), Depots[row].Storage?.Sum())) : depot;

    private bool IsAtTiedSite(int depot, int customer) =>
        IsTiedToSite is { } tied && tied[customer] && Sizes.SiteOf(depot) == Sizes.SiteOf(PinnedDepot[customer]);
}
