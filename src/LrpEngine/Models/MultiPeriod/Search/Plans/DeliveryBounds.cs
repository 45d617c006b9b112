using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>The levels that keep each customer's stock between empty and full, period by period.</summary>
internal sealed class DeliveryBounds(int customers, int periods)
{
    /// <summary>
    /// The least level by the end of a period. It looks ahead to demands that one vehicle could not bring in time.
    /// </summary>
    public readonly Rows Needed = new(customers, periods);

    /// <summary>The level that fills the customer.</summary>
    public readonly Rows Full = new(customers, periods);

    /// <summary>By how much rounding may pass either.</summary>
    public readonly Rows Slack = new(customers, periods);

    /// <summary>
    /// The levels of a schedule that keeps every rule of the customer's, and delivers as late as it can.
    /// </summary>
    public readonly Rows Latest = new(customers, periods);

    // The levels that can be reached after 0, 1, 2, ... periods, each as intervals in order.
    private readonly List<(double Low, double High)> reached = [];

    // By the number of periods past: where its intervals begin.
    private readonly int[] starts = new int[periods + 2];

    // The next period's intervals, before those that overlap are merged.
    private readonly List<(double Low, double High)> next = [];

    /// <summary>
    /// Fills a customer's rows. Returns the first period that no schedule gets it through, if there is one.
    /// </summary>
    public int? Set(int customer, ReadOnlySpan<double> demands, double initialStock, double capacity, DeliveryRule rule)
    {
        Span<double> needed = Needed[customer];
        Span<double> full = Full[customer];
        Span<double> slack = Slack[customer];
        double used = 0;
        for (int t = 0; t < periods; t++)
        {
            full[t] = Math.Max(0, used + capacity - initialStock);
            used += demands[t];
            slack[t] = Horizon.Tolerance * used;
            needed[t] = used - initialStock > slack[t] ? used - initialStock : 0;
        }

        reached.Clear();
        reached.Add((0, 0));
        starts[1] = 1;
        for (int t = 0; t < periods; t++)
        {
            if (!Advance(t, needed[t], full[t], slack[t], rule))
                return t;
        }

        TraceLatest(Latest[customer], full, slack, rule);
        PullNeedsForward(needed, slack, rule);
        return null;
    }

    /// <summary>What one vehicle cannot bring in a period must be there before it.</summary>
    private void PullNeedsForward(Span<double> needed, ReadOnlySpan<double> slack, DeliveryRule rule)
    {
        for (int t = periods - 2; t >= 0; t--)
        {
            if (needed[t + 1] - rule.Most > needed[t] + slack[t + 1])
                needed[t] = needed[t + 1] - rule.Most;
        }
    }

    /// <summary>
    /// Adds the levels that one more period reaches, with or without a visit. False if there are none.
    /// </summary>
    private bool Advance(int period, double needed, double full, double slack, DeliveryRule rule)
    {
        next.Clear();
        for (int i = starts[period]; i < starts[period + 1]; i++)
        {
            var (low, high) = reached[i];
            Add(low, high);
            if (!rule.FillsUp)
                Add(low + rule.Least, high + rule.Most);
            else if (rule.Allows(full - low))
                Add(full, full);
        }

        AppendMerged(starts[period + 1]);
        starts[period + 2] = reached.Count;
        return next.Count > 0;

        void Add(double low, double high)
        {
            if (low > high || high < needed - slack || low > full + slack || needed > full + slack)
                return;
            next.Add((Math.Clamp(needed, low, high), Math.Clamp(Math.Max(full, needed), low, high)));
        }
    }

    private void AppendMerged(int start)
    {
        next.Sort();
        foreach (var (low, high) in next)
        {
            bool overlaps = reached.Count > start && low <= reached[^1].High;
            if (overlaps)
                reached[^1] = (reached[^1].Low, Math.Max(high, reached[^1].High));
            else
                reached.Add((low, high));
        }
    }

    /// <summary>Goes back from the lowest last level, and lets each period bring as much as it can.</summary>
    private void TraceLatest(
        Span<double> levels,
        ReadOnlySpan<double> full,
        ReadOnlySpan<double> slack,
        DeliveryRule rule
    )
    {
        levels[^1] = reached[starts[periods]].Low;
        for (int t = periods - 1; t > 0; t--)
        {
            double level = levels[t];
            levels[t - 1] = level;
            if (rule.FillsUp && level != full[t])
                continue;
            for (int i = starts[t]; i < starts[t + 1]; i++)
            {
                double before = Math.Clamp(level - rule.Most, reached[i].Low, reached[i].High);
                double brought = level - before;
                if (brought <= slack[t] / 2 || !rule.Allows(brought))
                    continue;
                levels[t - 1] = before;
                break;
            }
        }
    }
}
