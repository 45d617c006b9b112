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
    private readonly DayTerms terms;
    private readonly GapPrices prices;
    private readonly Rates[] rates;

    // Floats hold money in steps, whatever the problem's own unit.
    private readonly double step;

    // Not readonly: the compiler would copy a generic struct for every call on it.
    private TMetric metric;
    private int customer;
    private Point point;

    // A gap is too early for the visit if it is due before the first, and too late if it is left after the second.
    private float leastDue;
    private float latestLeave;
    private float mostWarp;
    private (float Weight, float Volume) leastRoom;

    public GapScan(Network network, DayWalk<TMetric> walk, TMetric metric, RouteStore<TMetric> store, double step)
    {
        this.network = network;
        this.metric = metric;
        this.step = step;
        terms = walk.Terms;
        Table = new(network, walk, metric, store);
        prices = new(terms, Table.Columns);
        rates = [.. network.Vehicles.Zip(terms.Costs, (limits, costs) => new Rates(limits, costs, step))];
        if (TMetric.Axes != 0)
            return;
        int mostGaps = Table.Columns.Stride * (store.Customers + 2) + 2 * InsertionKernel.Width;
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
        (prices.Earliest, prices.Latest, prices.Stay) = terms.Halts[visited];
        leastDue = -Halt.Far;
        latestLeave = Halt.Far;
        if (terms.HasReadyTimes)
            prices.Ready = (float)(site.Ready - terms.Origin);
        if (!terms.HasCargo)
            return;
        prices.Stay = (float)site.StayFor(share);
        prices.Weight = ((float)(share * site.Weight.Delivery), (float)(share * site.Weight.Pickup));
        prices.Volume = ((float)(share * site.Volume.Delivery), (float)(share * site.Volume.Pickup));
        prices.LeastPart = 1;
    }

    /// <summary>Lets scans pass over the gaps where that visit's own hours would cost more than a price.</summary>
    [MethodImpl(Compile.Inline)]
    public void LimitWarp(double price)
    {
        mostWarp = Halt.Capped(price / (step * prices.PerWarp));
        leastDue = prices.Earliest + prices.Stay - mostWarp;
        latestLeave = prices.Latest + mostWarp;
    }

    /// <summary>Lets <see cref="MayTake"/> refuse the routes that the visit would overload by more.</summary>
    [MethodImpl(Compile.Inline)]
    public void LimitOverload(float overload)
    {
        if (!terms.HasCargo)
            return;
        leastRoom.Weight = prices.LeastPart * prices.Weight.Delivery - overload;
        if (terms.HasVolumes)
            leastRoom.Volume = prices.LeastPart * prices.Volume.Delivery - overload / (float)terms.WeightPerVolume;
    }

    /// <summary>Lets all but a part of that visit go to other routes.</summary>
    [MethodImpl(Compile.Inline)]
    public void AllowLeftOver(double leastPart)
    {
        float weight = float.MaxNative(prices.Weight.Delivery, prices.Weight.Pickup);
        float volume = float.MaxNative(prices.Volume.Delivery, prices.Volume.Pickup);
        float size = weight + (float)terms.WeightPerVolume * volume;
        prices.LeastPart = (float)leastPart;
        prices.PartPerUnit = size > 0 ? 1 / size : 0;
    }

    /// <summary>Whether a route's totals leave some hope for that visit, within the limits set for it.</summary>
    [MethodImpl(Compile.Inline)]
    public bool MayTake(int slot, int kind)
    {
        if (!terms.WeighsDuration && !terms.HasCargo)
            return true;
        ref readonly var gaps = ref Table[slot];
        float overtime = prices.Stay - float.MaxNative(rates[kind].MaxDuration - gaps.Busy, 0);
        return overtime <= mostWarp
            & gaps.MostRoom.Weight >= leastRoom.Weight
            & gaps.MostRoom.Volume >= leastRoom.Volume;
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

        if (TMetric.Axes == 0)
            priced.TimeFactor = rate.TimeFactor;
        var surcharge = new GapSurcharge<TMetric>(priced);
        var (skipped, count) =
            gaps.Count >= InsertionKernel.Width && terms.HasDeadlines ? TimelyGaps(gaps) : (0, gaps.Count);
        if (TMetric.Axes == 0 && terms.HasTimes)
            LookUpTimes(gaps, skipped, count);
        var found = metric.Scan(customer, point, Table.Columns.Path, gaps.First + skipped, count, blinks, surcharge);
        return new(found.Detour, found.Leg + skipped);
    }

    /// <summary>What <see cref="Cheapest"/> found, in money.</summary>
    [MethodImpl(Compile.Inline)]
    public double PriceOf(Insertion insertion) => step * insertion.Detour;

    /// <summary>How many gaps are too early for the visit, and how many after those are not too late.</summary>
    [MethodImpl(Compile.Inline)]
    private (int Skipped, int Count) TimelyGaps(in GapHeader gaps)
    {
        int skipped = ThresholdKernel.CountBelow(Table.Columns.Due, gaps.First, gaps.Count - 1, leastDue);
        int timely = ThresholdKernel.CountBelow(Table.Columns.Leave, gaps.First, gaps.Count, latestLeave);
        return (skipped, Math.Max(1, timely - skipped));
    }

    /// <summary>A table's times are not in proportion to its lengths.</summary>
    [MethodImpl(Compile.Inline)]
    private void LookUpTimes(in GapHeader gaps, int skipped, int count)
    {
        var sites = Table.Columns.Path.Site.AsSpan(gaps.First + skipped, count + 1);
        var inward = prices.InwardTimes.AsSpan(skipped, count);
        var onward = prices.OnwardTimes.AsSpan(skipped, count);
        var times = metric.TimesOf(customer);
        for (int gap = 0; gap < inward.Length; gap++)
        {
            inward[gap] = FloatPair.High(times[sites[gap]]);
            onward[gap] = FloatPair.Low(times[sites[gap + 1]]);
        }
    }

    /// <summary>A kind of vehicle, in floats.</summary>
    private readonly struct Rates(VehicleLimits limits, VehicleCosts costs, double step)
    {
        public readonly float Pace = (float)limits.Pace;
        public readonly float TimeFactor = (float)limits.TimeFactor;
        public readonly float PerLength = (float)(costs.PerLength / step);
        public readonly float PerTime = (float)(costs.PerTime / step);
        public readonly float MaxDuration = Halt.Capped(limits.MaxDuration);
        public readonly float MaxDistance = Halt.Capped(limits.MaxDistance);
    }
}
