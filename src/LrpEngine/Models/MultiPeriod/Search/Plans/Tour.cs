using LrpEngine.Routing.Chains;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>One period's route outside any chain. It is never changed, so that plans can share it.</summary>
/// <param name="Length">Of the legs that can be driven.</param>
internal sealed record Tour(int Depot, int Period, int[] Stops, double[] Quantities, double Length, int BlockedLegs)
{
    public double Load => Quantities.Sum();

    public static Tour Of(RouteEngine engine, int depot, int period, int[] stops, double[] quantities)
    {
        int home = engine.Network.SiteOf(depot);
        int blocked = 0;
        double length = 0;
        for (int i = 0; i <= stops.Length; i++)
        {
            int from = i == 0 ? home : stops[i - 1];
            int to = i < stops.Length ? stops[i] : home;
            double leg = engine.Length(from, to);
            if (leg < engine.Blocked)
                length += leg;
            else
                blocked++;
        }

        return new(depot, period, stops, quantities, length, blocked);
    }
}
