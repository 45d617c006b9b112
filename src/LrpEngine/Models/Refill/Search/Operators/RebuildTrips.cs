using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// Removes a string from each of a few trips and inserts the customers again greedily (Christiaens and Vanden Berghe
/// 2020). Between the two it may add a refill or take one away, which no single insertion would pay for.
/// </summary>
internal sealed class RebuildTrips<TMetric>(WorkingRotations<TMetric> plan) : IRefillOperator
    where TMetric : struct, IMetric
{
    private const int MostRemoved = 32;
    private const int NearNeighbours = 32;
    private const int NearFacilities = 3;
    private const double MeanRemoved = 9;
    private const double LongestString = 10;
    private const double SplitChance = 0.3;
    private const double AddChance = 0.25;
    private const double DropChance = 0.15;
    private const double WaiverChance = 0.1;

    private readonly RefillNetwork network = plan.Network;
    private readonly float[] blinks = Blinks.NewUsualPattern();
    private readonly float[] remoteness =
    [
        .. Enumerable
            .Range(0, plan.Network.Customers)
            .Select(customer =>
                plan.Network.Points[customer]
                    .DistanceTo(
                        plan.Network.Points[plan.Network.NearFacilities[customer].FirstOrDefault(plan.Network.Depot)]
                    )
            ),
    ];

    // The last step that ruined a customer's trip, and that counted a slot as near.
    private readonly long[] ruinedIn = new long[plan.Network.Customers];
    private long[] nearIn = [];
    private int[] nearSlots = [];
    private long step;
    private int nearCount;
    private double longest;
    private double mostStrings;

    public void Reset(double customersPerTrip)
    {
        if (nearIn.Length < plan.Blocks.Headers.Length)
        {
            nearIn = new long[plan.Blocks.Headers.Length];
            nearSlots = new int[plan.Blocks.Headers.Length];
        }
        longest = Math.Clamp(customersPerTrip, 1, LongestString);
        mostStrings = 4 * MeanRemoved / (1 + longest) - 1;
    }

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        Span<int> removed = stackalloc int[MostRemoved];
        step = step + 1;
        nearCount = 0;
        double draw = random.NextDouble();
        if (draw < DropChance)
            DropRefill(customer, ref random);
        else if (draw < DropChance + AddChance)
            AddRefill(customer, ref random);
        int strings = (int)(1 + random.NextDouble() * mostStrings);
        int count = RemoveString(customer, removed, ref threshold, ref random);
        var neighbours = network.Neighbours[customer];
        for (int i = 0; i < neighbours.Length && (strings > 1 || i < NearNeighbours); i++)
        {
            int neighbour = neighbours[i];
            int slot = plan.SlotOf[neighbour];
            if (slot < 0)
                continue;
            AddNear(slot);
            if (strings <= 1 || ruinedIn[neighbour] == step || count == MostRemoved || !plan.Blocks.MayTouch(slot))
                continue;
            count = count + RemoveString(neighbour, removed[count..], ref threshold, ref random);
            strings = strings - 1;
        }
        AddNear(plan.SlotOf[customer]);
        if (network.Vehicles > 1)
            AddOthers(ref random);
        InsertionOrder.Draw(removed[..count], network.Demand, remoteness, ref random);
        bool waivesFixed = random.Chance(WaiverChance);
        foreach (int each in removed[..count])
        {
            if (
                (plan.Change > threshold && !network.HasTable)
                || !TryInsert(each, waivesFixed, new(blinks, random.Below(Blinks.Period)))
            )
                return false;
        }
        return true;
    }

    [MethodImpl(Compile.Inline)]
    private void AddNear(int slot)
    {
        if (nearIn[slot] != step)
            (nearIn[slot], nearSlots[nearCount++]) = (step, slot);
    }

    /// <summary>A far rotation may have the time to spare, and so may a vehicle that is not yet used.</summary>
    private void AddOthers(ref Rng random)
    {
        var headers = plan.Blocks.Headers;
        if (random.Below(headers.Length) is var far && !headers[far].IsIdle)
            AddNear(far);
        int idle = 0;
        while (idle < headers.Length && !headers[idle].IsIdle)
            idle++;
        if (idle < headers.Length)
            AddNear(idle);
    }

    /// <summary>
    /// A trip that it empties may lose its refill later, so the threshold grows by what that could save.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private int RemoveString(int customer, Span<int> removed, ref double threshold, ref Rng random)
    {
        int slot = plan.SlotOf[customer];
        var sites = plan.SitesOf(slot);
        int at = sites.IndexOf(customer);
        int from = at;
        int to = at;
        for (; !network.IsLoading(sites[from]); from--)
            ruinedIn[sites[from]] = step;
        for (; !network.IsLoading(sites[to]); to++)
            ruinedIn[sites[to]] = step;
        int size = to - from - 1;
        int length = Math.Min((int)(1 + random.NextDouble() * double.MinNative(size, longest)), removed.Length);
        int kept = 0;
        int head = length;
        if (length > 1 && length < size && random.Chance(SplitChance))
        {
            kept = 1 + random.Below(size - length);
            head = 1 + random.Below(length - 1);
        }
        int earliest = Math.Max(from + 1, at - length - kept + 1);
        int latest = Math.Min(at, to - length - kept);
        int first = earliest + random.Below(latest - earliest + 1);
        for (int i = 0; i < length; i++)
            removed[i] = sites[first + i + (i < head ? 0 : kept)];
        if (length == size)
            threshold += Math.Max(network.UseCost[sites[from]], network.UseCost[sites[to]]) + network.Scales.Step;
        if (kept > 0)
            plan.Splice(slot, first + head + kept, length - head, []);
        plan.Splice(slot, first, head, []);
        return length;
    }

    private void DropRefill(int customer, ref Rng random)
    {
        int slot = plan.SlotOf[customer];
        var sites = plan.SitesOf(slot);
        int at = sites.IndexOf(customer);
        int refill = (random.Chance(0.5) ? plan.LoadingBefore(sites, at) : plan.LoadingAfter(sites, at)).Position;
        if (refill > 0 && refill < sites.Length - 1)
            plan.Splice(slot, refill, 1, []);
    }

    /// <summary>
    /// Next to the customer, which splits its trip; or next to one end of the trip, which makes an empty one.
    /// </summary>
    private void AddRefill(int customer, ref Rng random)
    {
        int slot = plan.SlotOf[customer];
        if (network.NearFacilities[customer] is not { Length: > 0 } near || !plan.MayGrow(slot, 1))
            return;
        var sites = plan.SitesOf(slot);
        int at = sites.IndexOf(customer);
        int facility = near[random.Below(Math.Min(near.Length, random.Chance(0.8) ? NearFacilities : near.Length))];
        int position = random.Below(4) switch
        {
            0 => at,
            1 => at + 1,
            2 => plan.LoadingBefore(sites, at).Position + 1,
            _ => plan.LoadingAfter(sites, at).Position,
        };
        plan.Splice(slot, position, 0, [facility]);
    }

    [MethodImpl(Compile.Hot)]
    private bool TryInsert(int customer, bool waivesFixed, Blinks skipped)
    {
        // Where driving is free, length still has to count for a little, or the scan could not weigh it against the
        // load.
        double perLength = double.MaxNative(network.PerLength, 1e-6 * network.Scales.Step / (1 + remoteness[customer]));
        double least = double.PositiveInfinity;
        var overload = new OverloadSurcharge(
            plan.Room,
            (float)network.Demand[customer],
            (float)double.MinNative(plan.Overload.Weight / perLength, 1e20 / (1 + network.Demand[customer]))
        );
        int bestSlot = -1;
        int bestLeg = 0;
        foreach (int slot in nearSlots.AsSpan(0, nearCount))
        {
            ref readonly var header = ref plan.Blocks.Headers[slot];
            int start = plan.Blocks.Starts[slot];
            var found = plan.Metric.Scan(
                customer,
                network.Points[customer],
                plan.Stops,
                start,
                header.Count + 1,
                skipped,
                overload
            );
            double price = perLength * found.Detour + (header.IsIdle && !waivesFixed ? network.FixedCost : 0);
            if (!found.Found || price >= least || !plan.MayGrow(slot, 1))
                continue;
            if (network.IsTimed)
            {
                int from = plan.Stops.Site[start + found.Leg];
                int to = plan.Stops.Site[start + found.Leg + 1];
                double added =
                    Time(from, customer) + network.ServiceTime[customer] + Time(customer, to) - Time(from, to);
                price += plan.Overtime.Weight * Penalty.Overflow(header.Duration, added, header.MaxDuration);
            }
            if (price < least)
            {
                least = price;
                bestSlot = slot;
                bestLeg = found.Leg;
            }
        }
        if (bestSlot >= 0)
            plan.Splice(bestSlot, bestLeg + 1, 0, [customer]);
        return bestSlot >= 0;
    }

    [MethodImpl(Compile.Inline)]
    private double Time(int from, int to) => plan.Metric.Time(from, to, plan.Metric.Length(from, to));
}
