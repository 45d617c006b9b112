using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// What one of several days pays for the vehicles that it uses. The other days keep some at each home already, so the
/// price of a route depends on how many its home has.
/// </summary>
/// <param name="prices">
/// By depot and then by kind, the price of the first route, of the second and so on. The last holds for all further.
/// </param>
internal sealed class OwnershipPrices(double[][] prices, int kinds)
{
    public int Homes => prices.Length;

    public double Dearest => prices.Select(ofHome => ofHome.Max()).DefaultIfEmpty().Max();

    [MethodImpl(Compile.Inline)]
    public int NumberOf(Home home) => home.Depot * kinds + home.Vehicle;

    /// <summary>What it adds to go from one number of routes at a home to another.</summary>
    [MethodImpl(Compile.Inline)]
    public double Between(int home, int before, int after)
    {
        double[] ofHome = prices[home];
        double sum = 0;
        for (int route = Math.Min(before, after); route < Math.Max(before, after); route++)
            sum += ofHome[Math.Min(route, ofHome.Length - 1)];
        return after > before ? sum : -sum;
    }

    /// <summary>For each home, how many of some routes it has.</summary>
    public int[] Count(Route[] routes)
    {
        var counts = new int[Homes];
        foreach (var route in routes)
            counts[NumberOf(route.Home)]++;
        return counts;
    }

    /// <param name="otherRoutes">For a part of a plan, how many routes the rest has at each home.</param>
    public double Of(Route[] routes, int[]? otherRoutes = null)
    {
        int[] counts = Count(routes);
        double sum = 0;
        for (int home = 0; home < counts.Length; home++)
        {
            int others = otherRoutes?[home] ?? 0;
            sum += Between(home, others, others + counts[home]);
        }

        return sum;
    }
}
