using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Rules.Days;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves.Gaps;

/// <summary>Finds a visit's cheapest gap on routes that keep <see cref="DayTerms"/>, with the SIMD scan.</summary>
internal sealed class GapScan<TMetric>
    where TMetric : struct, IMetric
{
    // Keeps a price times any excess far below that of a gap that is ruled out.
    private const double HighestWeight = 1e10;

    public readonly GapTable<TMetric> Table;

    private readonly Network network;
    private readonly DayWalk<TMetric> walk;
    private readonly DayTerms terms;
    private readonly GapPrices prices;
    private readonly Rates[] rates;

    // Floats hold money in steps, whatever the problem's own unit.
    private readonly double step;

    // Not readonly: the compiler would copy a generic struct for every call on it.
    private TMetric metric;
    private int customer;
    private Point point;

    public GapScan(Network network, DayWalk<TMetric> walk, TMetric metric, RouteStore<TMetric> store, double step)
    {
        this.network = network;
        this.walk = walk;
        this.metric = metric;
        this.step = step;
        terms = walk.Terms;
        Table = new(network, walk, metric, store);
        prices = new(terms, Table.Columns);
        rates = [.. network.Vehicles.Zip(terms.Costs, (limits, costs) => new Rates(limits, costs, step))];
        if (TMetric.Axes != 0)
            return;
        int mostGaps = Table.Columns.Stride * (store.Customers + 2) + InsertionKernel.Width;
        prices.InwardTimes = new float[mostGaps];
        prices.OnwardTimes = new float[mostGaps];
    }

    /// <summary>Sets the prices of a unit of time warp and of overload, for the scans to come.</summary>
    [MethodImpl(Compile.Inline)]
    public void Weigh(double perWarp, double perOverload)
    {
        prices.PerWarp = (float)double.MinNative(perWarp / step, HighestWeight);
        prices.PerOverload = (float)double.MinNative(perOverload / step, HighestWeight);
    }

    /// <summary>Sets the visit of the scans to come.</summary>
    [MethodImpl(Compile.Inline)]
    public void Aim(int visited, double share)
    {
        ref readonly var site = ref terms.Sites[visited];
        customer = visited;
        point = network.Points[visited];
        prices.Earliest = (float)(site.Earliest - terms.Origin);
        prices.Latest = GapColumns.Capped(site.Latest - terms.Origin);
        prices.Stay = (float)site.StayFor(share);
        prices.Ready = (float)(site.Ready - terms.Origin);
        if (!terms.HasCargo)
            return;
        prices.Weight = ((float)(share * site.Weight.Delivery), (float)(share * site.Weight.Pickup));
        prices.Volume = ((float)(share * site.Volume.Delivery), (float)(share * site.Volume.Pickup));
        prices.LeastPart = 1;
    }

    /// <summary>Lets all but a part of that visit go to other routes, at a price for each unit.</summary>
    public void AllowLeftOver(double leastPart, double perLeftOver)
    {
        prices.LeastPart = (float)leastPart;
        prices.PerLeftOver = (float)(perLeftOver / step);
    }

    /// <summary>The cheapest gap of a route, with its price in steps in place of a detour.</summary>
    [MethodImpl(Compile.Inline)]
    public Insertion Cheapest(int slot, int kind, Blinks blinks)
    {
        ref readonly var gaps = ref Table[slot];
        ref readonly var rate = ref rates[kind];
        var priced = prices;
        priced.Pace = rate.Pace;
        priced.PerLength = rate.PerLength;
        if (TMetric.Axes == 0 || terms.WeighsDuration || terms.LimitsDistance)
        {
            priced.Route = gaps;
            priced.PerTime = rate.PerTime;
            priced.SpareDuration = float.MaxNative(rate.MaxDuration - gaps.Duration, 0);
            priced.SpareDistance = float.MaxNative(rate.MaxDistance - gaps.Length, 0);
        }

        if (TMetric.Axes == 0 && terms.HasTimes)
            LookUpTimes(gaps, network.Vehicles[kind]);
        var surcharge = new GapSurcharge<TMetric>(priced);
        return metric.Scan(customer, point, Table.Columns.Path, gaps.First, gaps.Count, blinks, surcharge);
    }

    /// <summary>What <see cref="Cheapest"/> found, in money.</summary>
    [MethodImpl(Compile.Inline)]
    public double PriceOf(Insertion insertion) => step * insertion.Detour;

    /// <summary>A table's times are not in proportion to its lengths.</summary>
    [MethodImpl(Compile.Hot)]
    private void LookUpTimes(in GapHeader gaps, in VehicleLimits vehicle)
    {
        var sites = Table.Columns.Path.Site.AsSpan(gaps.First, gaps.Count + 1);
        for (int gap = 0; gap < gaps.Count; gap++)
        {
            int from = sites[gap];
            int to = sites[gap + 1];
            prices.InwardTimes[gap] = (float)walk.TravelTime(from, customer, metric.Length(from, customer), vehicle);
            prices.OnwardTimes[gap] = (float)walk.TravelTime(customer, to, metric.Length(customer, to), vehicle);
        }
    }

    /// <summary>A kind of vehicle, in floats.</summary>
    private readonly struct Rates(VehicleLimits limits, VehicleCosts costs, double step)
    {
        public readonly float Pace = (float)limits.Pace;
        public readonly float PerLength = (float)(costs.PerLength / step);
        public readonly float PerTime = (float)(costs.PerTime / step);
        public readonly float MaxDuration = GapColumns.Capped(limits.MaxDuration);
        public readonly float MaxDistance = GapColumns.Capped(limits.MaxDistance);
    }
}
