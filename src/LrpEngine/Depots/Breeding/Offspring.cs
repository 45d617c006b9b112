using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots.Breeding;

/// <summary>Makes one child of a population's member, on any thread. It changes nothing that others read.</summary>
internal sealed class Offspring(RouteChains chains, Population<Solution> population, ulong seed)
{
    // Shadow prices hold only near the plan that they come from, so half of the chains scale them by a log-normal
    // factor.
    private const double SamePricesChance = 0.5;
    private const double PriceSpread = 0.5;

    private Rng random = Rng.FromSeed((long)seed);

    public static double[]? Vary(double[]? shadowPrices, ref Rng random)
    {
        if (shadowPrices is null || random.Chance(SamePricesChance))
            return shadowPrices;
        double factor = Math.Exp(PriceSpread * random.NextGaussian());
        return Array.ConvertAll(shadowPrices, price => factor * price);
    }

    /// <summary>A member on other depots, or with some routes of another member, as a start for a chain.</summary>
    /// <param name="blank">A scheduled unit, with the depots that the member may use.</param>
    public RouteUnit Conceive(int rank, RouteUnit blank, bool triesDepots)
    {
        var host = population[rank];
        blank = blank with { ShadowPrices = Vary(host.ShadowPrices ?? population[0].ShadowPrices, ref random) };
        if (triesDepots && DepotVariant.Draw(chains.Engine, chains.Choice, host, ref random) is { } variant)
        {
            var moved = new Refit(chains.Engine, variant, blank.ShadowPrices);
            foreach (var route in host.Routes)
                moved.Reroot(route);
            return moved.Fill(blank with { Depots = chains.SharesOf(variant) });
        }

        var donor = population[random.OtherThan(rank, population.Count)];
        int[] depots = Array.ConvertAll(blank.Depots, share => share.Depot);
        var unit = Crossover
            .Exchange(chains.Engine, host, donor, depots, chains.Tuning.CrossedCustomers, ref random)
            .Fill(blank);

        // A lone member has nothing to cross with, and founds another.
        if (ReferenceEquals(donor, host))
            return unit with { Cooling = chains.Tuning.Founding };
        return chains.Customers > chains.Tuning.CrossedCustomers ? unit with { Focus = Changed(unit, host) } : unit;
    }

    /// <summary>
    /// The customers whose routes the host does not have. The rest of it is as good as a short chain gets.
    /// </summary>
    private static int[] Changed(RouteUnit unit, Solution host)
    {
        HashSet<Route> own = new(host.Routes, ReferenceEqualityComparer.Instance);
        return [.. unit.Routes.Where(route => !own.Contains(route)).SelectMany(route => route.Stops), .. unit.Unrouted];
    }
}
