using System.Numerics;
using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// Finds when one customer should get how much, by dynamic programming over its levels (after Zhao, Archetti, Pham and
/// Vidal's HGS-IRP). It tries only the levels at which some cost bends: enough for a later period, full, or all that a
/// route has room for.
/// </summary>
internal sealed class SchedulePlanner(Horizon horizon)
{
    // The most labels of one period. A word has a bit for each.
    private const int MostLabels = 56;

    // From so many on, those that only fill a route are dropped.
    private const int PlentyOfLabels = LabelKernel.Few;

    // Only so many of a period's labels get a route's load added, so that one word holds them for all three routes.
    private const int LoadedLabels = 16;

    // A delivery seldom lasts longer, so these periods are looked at without a branch.
    private const int UsualReach = 4;

    // Far ahead, a delivery's reach is tried in ever longer strides: so many for each doubling of the distance.
    private const int StridesPerDoubling = 4;

    // The label that every schedule starts from. The place before it is written to for a label that is dropped.
    private const int Start = 1;

    /// <summary>By period. Like those of <see cref="Visits"/>, they count from the first of the corridor.</summary>
    public readonly VisitTerms[] Terms = new VisitTerms[horizon.Periods];

    // The last schedule found lies at the end.
    private readonly (int Period, double Quantity)[] visits = new (int, double)[horizon.Periods];
    private int firstVisit;

    private readonly LabelKernel labels = new((horizon.Periods + 1) * MostLabels);
    private readonly DeliveryRule rule = horizon.Rule;

    // Where the last period's labels begin, and where this period's lie.
    private int previous;
    private int first;
    private int end;

    /// <summary>The price of a unit that does not fit a vehicle.</summary>
    public double OverloadPrice { get; set; }

    /// <summary>The price of a unit beyond a depot's limits.</summary>
    public double DepotPrice { get; set; }

    /// <summary>Whether the terms' levels count.</summary>
    public bool HasLevelLimits { get; set; }

    /// <summary>The highest level to reach just to save holding cost: at least all that is needed.</summary>
    public double Ration { get; set; }

    /// <summary>The last schedule found.</summary>
    public ReadOnlySpan<(int Period, double Quantity)> Visits
    {
        [MethodImpl(Compile.Inline)]
        get => visits.AsSpan(firstVisit);
    }

    /// <summary>
    /// The least cost of a schedule on <see cref="Terms"/>, or at least <see cref="Place.Never"/> if it finds none.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public double Plan(in Corridor corridor)
    {
        var needed = corridor.Needed;
        var full = corridor.Full;
        var slack = corridor.Slack;
        labels.Levels[Start] = corridor.Start;
        first = Start;
        end = Start + 1;
        for (int t = 0; t < needed.Length; t++)
        {
            previous = first;
            first = end;
            ref readonly var terms = ref Terms[t];
            var bounds = new LevelBounds(needed[t] - slack[t], full[t], full[t] + slack[t]);
            ulong lasting = labels.Between(previous, first, bounds.Lowest, double.PositiveInfinity);
            if (terms.LeastFixed >= Place.Never)
                Stay(lasting);
            else if (rule.FillsUp)
            {
                Aim(bounds.Full);
                Stay(lasting & ~Reach(terms));
            }
            else
            {
                double useful = AimAtBends(terms, needed, t, bounds, corridor.Latest[t]);
                Stay(lasting & ~Reach(terms));
                BringLeast(terms, bounds);
                BringRouteLoads(terms, bounds.Lowest, useful);
            }

            if (end == first)
                return Place.Never;
            if (HasLevelLimits)
                ChargeLevelLimits(terms);
        }

        return Trace(corridor);
    }

    /// <summary>Takes the schedule that delivers as late as it can, which needs no search.</summary>
    public void PlanLatest(int customer)
    {
        var levels = horizon.Bounds.Latest[customer];
        firstVisit = visits.Length;
        for (int t = levels.Length - 1; t >= 0; t--)
        {
            double quantity = levels[t] - (t > 0 ? levels[t - 1] : 0);
            if (quantity > 0)
                visits[--firstVisit] = (t, quantity);
        }
    }

    /// <summary>
    /// The next period that a delivery might last until. Strides end on multiples of themselves, so a level that was
    /// tried from afar is tried again as it comes nearer.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private static int NextReach(int period, int until)
    {
        int stride = 1 << BitOperations.Log2((uint)(until - period) / StridesPerDoubling);
        return (until + stride) & -stride;
    }

    /// <summary>Adds a level that a visit may end at. <see cref="Reach"/> then finds the way there.</summary>
    [MethodImpl(Compile.Inline)]
    private void Aim(double level) => labels.Levels[end++] = level;

    /// <summary>
    /// Adds the levels that a visit of free quantity is likely to end at. Returns the highest of any use.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private double AimAtBends(
        in VisitTerms terms,
        ReadOnlySpan<double> needed,
        int period,
        LevelBounds bounds,
        double latest
    )
    {
        double reachable = double.MinNative(labels.Highest(previous, first) + rule.MostAllowed, bounds.Highest);
        AimAtNeeds(needed, period, reachable);

        // More than the whole horizon needs pays only where the depot's stock is the dearer, or overflows.
        double most = double.MinNative(bounds.Full, Ration);
        double useful = terms.PerUnit < 0 | HasLevelLimits ? most : double.MinNative(bounds.Full, needed[^1]);
        labels.Levels[end] = most;
        int isNew = (end == first ? 1 : 0) | (most > labels.Levels[end - 1] ? 1 : 0);
        end += isNew & (useful >= most ? 1 : 0) & (most <= reachable ? 1 : 0);
        if (HasLevelLimits)
        {
            if (terms.MostLevel > bounds.Lowest && terms.MostLevel < most)
                Aim(terms.MostLevel);
            if (terms.LeastLevel > bounds.Lowest && terms.LeastLevel < bounds.Full)
                Aim(terms.LeastLevel);
        }

        if (rule.Least > 0 && latest != needed[period])
            Aim(latest);
        return useful;
    }

    /// <summary>Adds the levels that just last until some period.</summary>
    [MethodImpl(Compile.Inline)]
    private void AimAtNeeds(ReadOnlySpan<double> needed, int period, double reachable)
    {
        double last = labels.Levels[Start];
        int count = end;
        int until = Math.Min(period + UsualReach, needed.Length) - 1;
        foreach (double level in needed[period..(until + 1)])
        {
            labels.Levels[count] = level;
            count += (level > last ? 1 : 0) & (level <= reachable ? 1 : 0);
            last = double.MaxNative(last, level);
        }

        end = count;
        while (until < needed.Length - 1)
        {
            until = Math.Min(NextReach(period, until), needed.Length - 1);
            if (needed[until] > reachable)
                break;
            if (needed[until] > last)
                Aim(needed[until]);
            last = double.MaxNative(last, needed[until]);
        }
    }

    /// <summary>Prices the levels aimed at, and returns the earlier labels that are among them.</summary>
    [MethodImpl(Compile.Hot)]
    private ulong Reach(in VisitTerms terms) => labels.Reach(previous, first, end, CostOn(terms), rule);

    [MethodImpl(Compile.Inline)]
    private DeliveryCost CostOn(in VisitTerms terms) => new(in terms, OverloadPrice, DepotPrice);

    /// <summary>Carries some of the earlier labels on without a visit. If there are too many, the oldest.</summary>
    [MethodImpl(Compile.Inline)]
    private void Stay(ulong earlier)
    {
        while (BitOperations.PopCount(earlier) > MostLabels - (end - first))
            earlier &= earlier - 1;
        for (; earlier != 0; earlier &= earlier - 1)
        {
            int parent = previous + BitOperations.TrailingZeroCount(earlier);
            Write(end++, labels.Levels[parent], labels.Costs[parent], ~parent);
        }
    }

    [MethodImpl(Compile.Inline)]
    private void ChargeLevelLimits(in VisitTerms terms)
    {
        for (int i = first; i < end; i++)
        {
            double shortage = double.MaxNative(labels.Levels[i] - terms.MostLevel, 0);
            double overflow = double.MaxNative(terms.LeastLevel - labels.Levels[i], 0);
            labels.Costs[i] += DepotPrice * (shortage + overflow);
        }
    }

    /// <summary>Adds the least delivery to the earlier labels that need no more, or to all if a visit pays.</summary>
    [MethodImpl(Compile.Inline)]
    private void BringLeast(in VisitTerms terms, LevelBounds bounds)
    {
        double below = terms.LeastFixed < 0 ? double.PositiveInfinity : bounds.Lowest;
        ulong wanting = labels.Between(previous, first, bounds.Lowest - rule.Least, below);
        for (; wanting != 0; wanting &= wanting - 1)
        {
            int parent = previous + BitOperations.TrailingZeroCount(wanting);
            double level = labels.Levels[parent] + rule.Least;
            if (level <= bounds.Highest)
                Keep(level, labels.Costs[parent] + CostOn(terms).Of(rule.Least), parent);
        }
    }

    /// <summary>Adds to the earlier labels all that each route has room for.</summary>
    [MethodImpl(Compile.Hot)]
    private void BringRouteLoads(in VisitTerms terms, double lowest, double useful)
    {
        double nearest = double.MinNative(terms.Nearest.Room, terms.DepotRoom);
        double roomy = double.MinNative(terms.Roomy.Room, terms.DepotRoom);
        double alone = double.MinNative(rule.Most, terms.DepotRoom);
        ulong landing =
            Landing(nearest, nearest > rule.Least, lowest, useful)
            | Landing(roomy, roomy > rule.Least & roomy > nearest, lowest, useful) << LoadedLabels
            | Landing(alone, alone > rule.Least & alone > roomy & terms.Alone < Place.Never, lowest, useful)
                << (2 * LoadedLabels);
        ReadOnlySpan<double> loads = [nearest, roomy, alone];
        for (; landing != 0 && end - first < PlentyOfLabels; landing &= landing - 1)
        {
            var (route, earlier) = Math.DivRem((uint)BitOperations.TrailingZeroCount(landing), LoadedLabels);
            int parent = previous + (int)earlier;
            double level = labels.Levels[parent] + loads[(int)route];
            double cost = labels.Costs[parent] + CostOn(terms).Of(loads[(int)route]);
            int at = labels.PlaceOf(first, end, level, cost, terms.PerUnit);
            Write(at, level, cost, parent);
            end += at == end ? 1 : 0;
        }
    }

    /// <summary>The earlier labels that a load takes to a useful level; none unless the load is worth trying.</summary>
    [MethodImpl(Compile.Inline)]
    private ulong Landing(double load, bool isTried, double lowest, double useful)
    {
        ulong allowed = (isTried ? 1UL : 0) * ((1UL << LoadedLabels) - 1);
        return labels.Between(previous, first, lowest - load, useful - load) & allowed;
    }

    /// <summary>Replaces a dearer label of the same level, or adds a new level while there is room.</summary>
    [MethodImpl(Compile.Inline)]
    private void Keep(double level, double cost, int parent)
    {
        int at = first;
        while (at < end && labels.Levels[at] != level)
            at++;
        if (at < end)
        {
            if (cost < labels.Costs[at])
                Write(at, level, cost, parent);
        }
        else if (end - first < MostLabels)
            Write(end++, level, cost, parent);
    }

    [MethodImpl(Compile.Inline)]
    private void Write(int at, double level, double cost, int parent)
    {
        labels.Levels[at] = level;
        labels.Costs[at] = cost;
        labels.Parents[at] = parent;
    }

    /// <summary>Follows the cheapest last label back, to set the visits. Returns its cost.</summary>
    [MethodImpl(Compile.Inline)]
    private double Trace(in Corridor corridor)
    {
        int best = first;
        for (int i = first + 1; i < end; i++)
            best = labels.Costs[i] < labels.Costs[best] ? i : best;
        if (labels.Costs[best] >= Place.Never)
            return Place.Never;
        int label = best;
        firstVisit = visits.Length;
        for (int t = corridor.Window.Count - 1; t >= 0; t--)
        {
            int way = (int)labels.Parents[label];
            int parent = way ^ (way >> 31);
            visits[firstVisit - 1] = (t, double.MaxNative(labels.Levels[label] - labels.Levels[parent], rule.Least));
            firstVisit -= way >= 0 ? 1 : 0;
            label = parent;
        }

        // What rounding takes from a fixed end would add up from step to step.
        if (corridor.HasFixedEnd && firstVisit < visits.Length)
        {
            double missing = corridor.Needed[^1] - labels.Levels[best];
            visits[^1].Quantity = double.MaxNative(visits[^1].Quantity + missing, rule.Least);
        }

        return labels.Costs[best];
    }

    /// <param name="Lowest">The needed level, less what rounding may take.</param>
    /// <param name="Highest">The full level, with what rounding may add.</param>
    [method: MethodImpl(Compile.Inline)]
    private readonly record struct LevelBounds(double Lowest, double Full, double Highest);
}
