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

    // Labels of one period: the most in all, and the number from which those that only fill a route are dropped.
    private const int MostLabels = 40;
    private const int PlentyOfLabels = 12;

    // Further ahead than this many periods, a delivery's reach is tried in ever longer strides.
    private const int FineReach = 8;

    public readonly PeriodTerms[] Terms = new PeriodTerms[horizon.Periods];

    /// <summary>The last schedule found, with <see cref="NoVisit"/> in the periods without one.</summary>
    public readonly double[] Quantities = new double[horizon.Periods];

    private readonly Label[] labels = new Label[(horizon.Periods + 1) * MostLabels];
    private readonly DeliveryRule rule = horizon.Rule;

    // Where this period's labels and the last one's lie.
    private int first;
    private int end;
    private int previous;
    private int previousEnd;

    /// <summary>The prices of a unit that does not fit a vehicle, and a depot.</summary>
    public double OverloadPrice { get; set; }

    public double DepotPrice { get; set; }

    /// <summary>Whether the terms' levels count.</summary>
    public bool HasLevelLimits { get; set; }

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
            for (int i = previous; i < previousEnd; i++)
            {
                if (labels[i].Level >= lowest)
                    labels[end++] = labels[i] with { Parent = i, IsVisit = false };
            }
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
            for (int i = first; HasLevelLimits && i < end; i++)
                labels[i].Cost +=
                    DepotPrice
                    * (
                        Math.Max(labels[i].Level - terms.MostLevel, 0) + Math.Max(terms.LeastLevel - labels[i].Level, 0)
                    );
        }
        return Trace();
    }

    /// <summary>Takes the schedule that delivers as late as it can, which needs no search.</summary>
    public void PlanLatest(int customer)
    {
        var levels = horizon.Bounds.Latest[customer];
        for (int t = 0; t < levels.Length; t++)
            Quantities[t] = levels[t] - (t > 0 ? levels[t - 1] : 0) is > 0 and var more ? more : NoVisit;
    }

    [MethodImpl(Compile.Inline)]
    private void Deliver(in PeriodTerms terms, ReadOnlySpan<double> needed, double lowest, double full, double highest)
    {
        double last = 0;
        for (
            int ahead = 0;
            needed[ahead] <= highest;
            ahead = Math.Min(ahead + 1 + ahead / FineReach, needed.Length - 1)
        )
        {
            if (needed[ahead] > last && !Reach(terms, last = needed[ahead]))
                break;
            if (ahead == needed.Length - 1)
                break;
        }

        // More than the whole horizon needs pays only where the depot's stock is the dearer, or overflows.
        double useful = terms.PerUnit < 0 || HasLevelLimits ? full : Math.Min(full, needed[^1]);
        if (useful > last && useful == full)
            Reach(terms, full);
        if (HasLevelLimits)
        {
            if (terms.MostLevel > lowest && terms.MostLevel < full)
                Reach(terms, terms.MostLevel);
            if (terms.LeastLevel > lowest && terms.LeastLevel < full)
                Reach(terms, terms.LeastLevel);
        }
        double nearest = Math.Min(terms.Nearest.Room, terms.DepotRoom);
        double roomy = Math.Min(terms.Roomy.Room, terms.DepotRoom);
        double alone = terms.Alone < Place.Never ? Math.Min(rule.Most, terms.DepotRoom) : 0;
        for (int i = previous; i < previousEnd; i++)
        {
            double level = labels[i].Level;
            if (
                (level < lowest || terms.LeastFixed < 0)
                && level + rule.Least >= lowest
                && level + rule.Least <= highest
            )
                Bring(terms, i, rule.Least, mayBeOutdone: false);
            if (Lands(level, nearest))
                Bring(terms, i, nearest, mayBeOutdone: true);
            if (roomy > nearest && Lands(level, roomy))
                Bring(terms, i, roomy, mayBeOutdone: true);
            if (alone > roomy && Lands(level, alone))
                Bring(terms, i, alone, mayBeOutdone: true);
        }

        bool Lands(double level, double quantity) =>
            quantity > rule.Least && level + quantity > lowest && level + quantity < useful;
    }

    [MethodImpl(Compile.Inline)]
    private double CostOf(in PeriodTerms terms, double quantity) =>
        double.MinNative(
            double.MinNative(
                terms.Nearest.CostOf(quantity, OverloadPrice),
                terms.Roomy.CostOf(quantity, OverloadPrice)
            ),
            terms.Alone
        )
        + terms.PerUnit * quantity
        + DepotPrice * double.MaxNative(quantity - terms.DepotRoom, 0);

    /// <summary>Labels a level with the cheapest visit that ends there. False if it is beyond every vehicle.</summary>
    [MethodImpl(Compile.Hot)]
    private bool Reach(in PeriodTerms terms, double level)
    {
        double least = Place.Never;
        int parent = 0;
        double smallest = double.PositiveInfinity;
        for (int i = previous; i < previousEnd; i++)
        {
            double quantity = level - labels[i].Level;
            double cost = labels[i].Cost + CostOf(terms, quantity);
            smallest = double.MinNative(smallest, quantity);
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
    private void Bring(in PeriodTerms terms, int parent, double quantity, bool mayBeOutdone)
    {
        var label = new Label(
            labels[parent].Level + quantity,
            labels[parent].Cost + CostOf(terms, quantity),
            parent,
            true
        );
        if (mayBeOutdone && end - first >= PlentyOfLabels)
            return;
        for (int i = first; mayBeOutdone && i < end; i++)
        {
            double more = labels[i].Level - label.Level;
            if (more >= 0 && labels[i].Cost - terms.PerUnit * more <= label.Cost)
                return;
        }
        Keep(label);
    }

    [MethodImpl(Compile.Inline)]
    private void Keep(in Label label)
    {
        int at = first;
        while (at < end && labels[at].Level != label.Level)
            at++;
        if (at < end ? label.Cost >= labels[at].Cost : end - first == MostLabels)
            return;
        labels[at] = label;
        end = Math.Max(end, at + 1);
    }

    [MethodImpl(Compile.Inline)]
    private double Trace()
    {
        int best = first;
        for (int i = first + 1; i < end; i++)
            best = labels[i].Cost < labels[best].Cost ? i : best;
        for (int t = Quantities.Length - 1, at = best; t >= 0; t--, at = labels[at].Parent)
            Quantities[t] = labels[at].IsVisit
                ? Math.Max(labels[at].Level - labels[labels[at].Parent].Level, rule.Least)
                : NoVisit;
        return labels[best].Cost;
    }

    /// <summary>A level at the end of a period, and the cheapest way there.</summary>
    private record struct Label(double Level, double Cost, int Parent, bool IsVisit);
}
