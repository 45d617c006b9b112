using LrpEngine.Models.MultiPeriod.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>A supply chain without its routes.</summary>
/// <param name="Depots">By customer; <see cref="None"/> for one without a visit.</param>
/// <param name="Quantities">By customer and period; null without a visit.</param>
internal sealed record Design(int[] Depots, double?[][] Quantities)
{
    public const int None = -1;

    /// <summary>By depot and period, in a design from the MIP.</summary>
    public double[][]? Receipts { get; init; }

    public static Design Empty(Horizon horizon)
    {
        int[] depots = [.. Enumerable.Repeat(None, horizon.Network.Customers)];
        return new(depots, Array.ConvertAll(depots, _ => new double?[horizon.Periods]));
    }

    public static Design Of(Horizon horizon, IEnumerable<Tour> tours)
    {
        var design = Empty(horizon);
        foreach (var tour in tours)
        {
            foreach (var (i, stop) in tour.Stops.Index())
            {
                design.Depots[stop] = tour.Depot;
                design.Quantities[stop][tour.Period] = tour.Quantities[i];
            }
        }
        return design;
    }

    /// <summary>The customers who have a depot.</summary>
    public static int[] Served(int[] depots) =>
        [.. Enumerable.Range(0, depots.Length).Where(customer => depots[customer] != None)];

    public IEnumerable<int> VisitPeriods(int customer) =>
        Enumerable.Range(0, Quantities[customer].Length).Where(period => Quantities[customer][period] is not null);

    /// <summary>The schedule that delivers as late as it can.</summary>
    public static double?[] Latest(Horizon horizon, int customer)
    {
        var quantities = new double?[horizon.Periods];
        double delivered = 0;
        for (int t = 0; t < quantities.Length; t++)
        {
            double due = horizon.Bounds.Latest[customer][t];
            if (due > delivered)
                quantities[t] = due - delivered;
            delivered = due;
        }
        return quantities;
    }

    /// <summary>Whether a schedule keeps a customer's own rules.</summary>
    public static bool Suits(Horizon horizon, int customer, double?[] quantities)
    {
        var bounds = horizon.Bounds;
        var rule = horizon.Rule;
        double delivered = 0;
        for (int t = 0; t < quantities.Length; t++)
        {
            delivered += quantities[t] ?? 0;
            double full = bounds.Full[customer][t];
            double slack = bounds.Slack[customer][t];
            bool mustBeFull = rule.FillsUp && quantities[t] is not null;
            double least = mustBeFull ? full : bounds.Needed[customer][t];
            if (delivered < least - slack || delivered > full + slack)
                return false;
            if (quantities[t] < rule.LeastAllowed || quantities[t] > rule.MostAllowed)
                return false;
        }
        return true;
    }
}
