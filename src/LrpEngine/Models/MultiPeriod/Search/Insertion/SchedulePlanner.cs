using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// Finds when one customer should get how much, by dynamic programming over its levels (after Zhao, Archetti, Pham and
/// Vidal's HGS-IRP). It tries only the levels at which some cost bends: enough for a later period, full, or all that a
/// route has room for.
/// </summary>
internal sealed class SchedulePlanner(Horizon horizon)
{
    public const double NoVisit = -1;

    // The most labels of one period.
    private const int MostLabels = 40;

    // From so many on, those that only fill a route are dropped.
    private const int PlentyOfLabels = 12;

    // Further ahead than this many periods, a delivery's reach is tried in ever longer strides.
    private const int FineReach = 8;

    public readonly VisitTerms[] Terms = new VisitTerms[horizon.Periods];

    /// <summary>The last schedule found, with <see cref="NoVisit"/> in the periods without one.</summary>
    public readonly double[] Quantities = new double[horizon.Periods];

    private readonly Label[] labels = new Label[(horizon.Periods + 1) * MostLabels];
    private readonly DeliveryRule rule = horizon.Rule;

    // Where this period's labels and the last one's lie.
    private int first;
    private int end;
    private int previous;
    private int previousEnd;

    /// <summary>The price of a unit that does not fit a vehicle.</summary>
    public double OverloadPrice { get; set; }

    /// <summary>The price of a unit beyond a depot's limits.</summary>
    public double DepotPrice { get; set; }

    /// <summary>Whether the terms' levels count.</summary>
    public bool HasLevelLimits { get; set; }

    /// <summary>The highest level to reach just to save holding cost: at least all that is needed.</summary>
    public double Ration { get; set; }

    public bool HasVisits => Quantities.AsSpan().ContainsAnyExcept(NoVisit);

    /// <summary>
    /// The least cost of a schedule on <see cref="Terms"/>, or at least <see cref="Place.Never"/> if it finds none.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public double Plan(int customer)
    {
        ReadOnlySpan<double> needed = horizon.Bounds.Needed[customer];
        ReadOnlySpan<double> full = horizon.Bounds.Full[customer];
        ReadOnlySpan<double> slack = horizon.Bounds.Slack[customer];
        labels[0] = new(0, 0, 0, false);
        first = 0;
        end = 1;
        for (int t = 0; t < needed.Length; t++)
        {
            previous = first;
            previousEnd = end;
            first = end;
            double lowest = needed[t] - slack[t];
            StayWithoutVisit(lowest);
            ref readonly var terms = ref Terms[t];
            if (terms.LeastFixed < Place.Never)
            {
                if (rule.FillsUp)
                    Reach(terms, full[t]);
                else
                    Deliver(terms, needed[t..], lowest, full[t], full[t] + slack[t]);
                if (rule.Least > 0 && !rule.FillsUp)
                    Reach(terms, horizon.Bounds.Latest[customer][t]);
            }

            if (end == first)
                return Place.Never;
            if (HasLevelLimits)
                ChargeLevelLimits(terms);
        }

        return Trace();
    }

    /// <summary>Takes the schedule that delivers as late as it can, which needs no search.</summary>
    public void PlanLatest(int customer)
    {
        var levels = horizon.Bounds.Latest[customer];
        for (int t = 0; t < levels.Length; t++)
        {
            double quantity = levels[t] - (t > 0 ? levels[t - 1] : 0);
            Quantities[t] = quantity > 0 ? quantity : NoVisit;
        }
    }

    /// <summary>Carries on the labels whose stock lasts through this period.</summary>
    [MethodImpl(Compile.Inline)]
    private void StayWithoutVisit(double lowest)
    {
        for (int i = previous; i < previousEnd; i++)
        {
            if (labels[i].Level >= lowest)
                labels[end++] = labels[i] with { Parent = i, IsVisit = false };
        }
    }

    [MethodImpl(Compile.Inline)]
    private void ChargeLevelLimits(in VisitTerms terms)
    {
        for (int i = first; i < end; i++)
        {
            double shortage = Math.Max(labels[i].Level - terms.MostLevel, 0);
            double overflow = Math.Max(terms.LeastLevel - labels[i].Level, 0);
            labels[i].Cost += DepotPrice * (shortage + overflow);
        }
    }

    /// <summary>Labels the levels that a visit of free quantity is likely to end at.</summary>
    /// <param name="needed">From this period on.</param>
    /// <param name="lowest">The needed level, less what rounding may take.</param>
    /// <param name="highest">The full level, with what rounding may add.</param>
    [MethodImpl(Compile.Inline)]
    private void Deliver(in VisitTerms terms, ReadOnlySpan<double> needed, double lowest, double full, double highest)
    {
        double last = ReachNeeds(terms, needed, highest);

        // More than the whole horizon needs pays only where the depot's stock is the dearer, or overflows.
        double most = double.MinNative(full, Ration);
        double useful = terms.PerUnit < 0 || HasLevelLimits ? most : Math.Min(full, needed[^1]);
        if (useful > last && useful == most)
            Reach(terms, most);
        if (HasLevelLimits)
        {
            if (terms.MostLevel > lowest && terms.MostLevel < most)
                Reach(terms, terms.MostLevel);
            if (terms.LeastLevel > lowest && terms.LeastLevel < full)
                Reach(terms, terms.LeastLevel);
        }

        BringRouteLoads(terms, lowest, useful, highest);
    }

    /// <summary>Labels the levels that just last until some period, and returns the highest that it tried.</summary>
    [MethodImpl(Compile.Inline)]
    private double ReachNeeds(in VisitTerms terms, ReadOnlySpan<double> needed, double highest)
    {
        double last = 0;
        int ahead = 0;
        while (needed[ahead] <= highest)
        {
            if (needed[ahead] > last)
            {
                last = needed[ahead];
                if (!Reach(terms, last))
                    break;
            }

            if (ahead == needed.Length - 1)
                break;
            int stride = 1 + ahead / FineReach;
            ahead = Math.Min(ahead + stride, needed.Length - 1);
        }

        return last;
    }

    /// <summary>Adds to each earlier label the least delivery, and all that each route has room for.</summary>
    [MethodImpl(Compile.Inline)]
    private void BringRouteLoads(in VisitTerms terms, double lowest, double useful, double highest)
    {
        double nearest = Math.Min(terms.Nearest.Room, terms.DepotRoom);
        double roomy = Math.Min(terms.Roomy.Room, terms.DepotRoom);
        double alone = terms.Alone < Place.Never ? Math.Min(rule.Most, terms.DepotRoom) : 0;
        for (int i = previous; i < previousEnd; i++)
        {
            double level = labels[i].Level;
            bool wantsVisit = level < lowest || terms.LeastFixed < 0;
            if (wantsVisit && level + rule.Least >= lowest && level + rule.Least <= highest)
                Bring(terms, i, rule.Least, isOptional: false);
            if (Lands(level, nearest))
                Bring(terms, i, nearest, isOptional: true);
            if (roomy > nearest && Lands(level, roomy))
                Bring(terms, i, roomy, isOptional: true);
            if (alone > roomy && Lands(level, alone))
                Bring(terms, i, alone, isOptional: true);
        }

        [MethodImpl(Compile.Inline)]
        bool Lands(double level, double quantity) =>
            quantity > rule.Least && level + quantity > lowest && level + quantity < useful;
    }

    [MethodImpl(Compile.Inline)]
    private double CostOf(in VisitTerms terms, double quantity)
    {
        double nearest = terms.Nearest.CostOf(quantity, OverloadPrice);
        double roomy = terms.Roomy.CostOf(quantity, OverloadPrice);
        double routing = double.MinNative(double.MinNative(nearest, roomy), terms.Alone);
        return routing + terms.PerUnit * quantity + DepotPrice * double.MaxNative(quantity - terms.DepotRoom, 0);
    }

    /// <summary>Labels a level with the cheapest visit that ends there. False if it is beyond every vehicle.</summary>
    [MethodImpl(Compile.Hot)]
    private bool Reach(in VisitTerms terms, double level)
    {
        double least = Place.Never;
        int parent = 0;
        double smallest = double.PositiveInfinity;
        for (int i = previous; i < previousEnd; i++)
        {
            double quantity = level - labels[i].Level;
            double cost = labels[i].Cost + CostOf(terms, quantity);
            smallest = double.MinNative(smallest, quantity);

            // One branch, as three would be hard to predict.
            if (cost < least & quantity >= rule.LeastAllowed & quantity <= rule.MostAllowed)
            {
                least = cost;
                parent = i;
            }
        }

        if (least < Place.Never)
            Keep(new(level, least, parent, true));
        return smallest <= rule.Most;
    }

    [MethodImpl(Compile.Hot)]
    private void Bring(in VisitTerms terms, int parent, double quantity, bool isOptional)
    {
        if (isOptional && end - first >= PlentyOfLabels)
            return;
        var from = labels[parent];
        var label = new Label(from.Level + quantity, from.Cost + CostOf(terms, quantity), parent, IsVisit: true);
        if (!isOptional || !IsDominated(label, terms.PerUnit))
            Keep(label);
    }

    /// <summary>Whether a level at least as high costs no more, apart from holding its further units.</summary>
    [MethodImpl(Compile.Inline)]
    private bool IsDominated(in Label label, double perUnit)
    {
        for (int i = first; i < end; i++)
        {
            double more = labels[i].Level - label.Level;
            if (more >= 0 && labels[i].Cost - perUnit * more <= label.Cost)
                return true;
        }

        return false;
    }

    /// <summary>Replaces a dearer label of the same level, or adds a new level while there is room.</summary>
    [MethodImpl(Compile.Inline)]
    private void Keep(in Label label)
    {
        int at = first;
        while (at < end && labels[at].Level != label.Level)
            at++;
        if (at < end)
        {
            if (label.Cost < labels[at].Cost)
                labels[at] = label;
        }
        else if (end - first < MostLabels)
            labels[end++] = label;
    }

    /// <summary>Follows the cheapest last label back, to set the quantities. Returns its cost.</summary>
    [MethodImpl(Compile.Inline)]
    private double Trace()
    {
        int best = first;
        for (int i = first + 1; i < end; i++)
            best = labels[i].Cost < labels[best].Cost ? i : best;
        var label = labels[best];
        for (int t = Quantities.Length - 1; t >= 0; t--)
        {
            var parent = labels[label.Parent];
            Quantities[t] = label.IsVisit ? Math.Max(label.Level - parent.Level, rule.Least) : NoVisit;
            label = parent;
        }

        return labels[best].Cost;
    }

    /// <summary>A level at the end of a period, and the cheapest way there.</summary>
    private record struct Label(double Level, double Cost, int Parent, bool IsVisit);
}
