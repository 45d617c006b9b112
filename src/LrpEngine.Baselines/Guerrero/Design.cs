using LrpEngine.Models.MultiPeriod.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>A supply chain without its routes.</summary>
/// <param name="Depots">By customer; <see cref="None"/> for one without a visit.</param>
/// <param name="Quantities">By customer and period; null without a visit.</param>
internal sealed record Design(int[] Depots, double?[][] Quantities)
{
    public const int None = -1;

    public static Design Of(Horizon horizon, IEnumerable<Tour> tours)
    {
        var design = new Design(
            [.. Enumerable.Repeat(None, horizon.Network.Customers)],
            new double?[horizon.Network.Customers][]
        );
        for (int customer = 0; customer < design.Depots.Length; customer++)
            design.Quantities[customer] = new double?[horizon.Periods];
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

    /// <summary>The schedule that delivers as late as it can.</summary>
    public static double?[] Latest(Horizon horizon, int customer)
    {
        double[] levels = [.. horizon.Bounds.Latest[customer]];
        return
        [
            .. levels.Select(
                (level, t) => level - (t > 0 ? levels[t - 1] : 0) is > 0 and var more ? more : (double?)null
            ),
        ];
    }

    /// <summary>Whether a schedule keeps a customer's own rules.</summary>
    public static bool Suits(Horizon horizon, int customer, double?[] quantities)
    {
        var bounds = horizon.Bounds;
        var rule = horizon.Rule;
        double level = 0.0;
        for (int t = 0; t < quantities.Length; t++)
        {
            level += quantities[t] ?? 0;
            double least =
                rule.FillsUp && quantities[t] is not null ? bounds.Full[customer][t] : bounds.Needed[customer][t];
            if (
                level < least - bounds.Slack[customer][t]
                || level > bounds.Full[customer][t] + bounds.Slack[customer][t]
            )
                return false;
            if (quantities[t] < rule.LeastAllowed || quantities[t] > rule.MostAllowed)
                return false;
        }
        return true;
    }
}
