using System.Runtime.CompilerServices;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Depots.Breeding;

/// <summary>
/// For a budget in which one chain would settle many times over: independent chains found a population, and short
/// chains then improve its crosses and its variants with other depots.
/// </summary>
internal sealed class Evolution(RouteChains chains)
{
    // For each customer, the most steps for all founders.
    private const double MostFoundingSteps = 20_000;

    // A child's chain takes so many steps, beside those for each customer.
    private const double LeastChildSteps = 500;

    // A population of n takes about n² times this many children to converge.
    private const double ChildrenPerMember = 2;
    private const int FewestMembers = 4;
    private const int MostMembers = 64;

    // The part of the children that try other depots.
    private const double VariantChance = 0.2;

    // The part of the customers in which members must differ at first. It falls to nothing by the end.
    private const double Spacing = 0.25;

    // Shadow prices hold only near the plan that they come from, so half of the chains scale them by a log-normal
    // factor.
    private const double SamePricesChance = 0.5;
    private const double PriceSpread = 0.5;

    private readonly RouteTuning tuning = chains.Tuning;
    private readonly Network network = chains.Network;
    private readonly Budget budget = chains.Budget;

    /// <summary>Runs until the budget's progress is <paramref name="until"/>.</summary>
    public void Run(List<Solution> leaders, double until)
    {
        double span = until - budget.Progress;
        if (span <= 0)
            return;
        var population = Found(leaders, span);
        while (!budget.IsOver && budget.Progress < until)
        {
            int children = 2 * budget.Lanes;
            double left = (until - budget.Progress) / span;
            double steps = children * (tuning.ChildSteps * network.Customers + LeastChildSteps);
            double share = Math.Min(left * span, steps / chains.ExpectedSteps);
            if (chains.Repack(population[0], share) is { } packed)
                population.Add(packed, Spacing * left);
            Breed(population, budget.Divide(share, children), Spacing * left);
        }
    }

    /// <summary>
    /// For each customer, one number for the two sites next to it, whichever way the route is driven.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static int[] LinksOf(Solution plan, int customers)
    {
        var links = new int[customers];
        foreach (var route in plan.Routes)
        {
            int[] stops = route.Stops;
            int depot = customers + route.Depot;
            for (int i = 0; i < stops.Length; i++)
            {
                int before = i > 0 ? stops[i - 1] : depot;
                int after = i + 1 < stops.Length ? stops[i + 1] : depot;
                links[stops[i]] = (Math.Min(before, after) << 16) ^ Math.Max(before, after);
            }
        }

        return links;
    }

    private Population<Solution> Found(List<Solution> leaders, double span)
    {
        double stepsPerCustomer = chains.ExpectedSteps * span / network.Customers;
        double affordable = Math.Min(
            stepsPerCustomer * tuning.FoundingShare / tuning.FounderSteps,
            Math.Sqrt(stepsPerCustomer / (ChildrenPerMember * tuning.ChildSteps))
        );
        int waves = ((int)Math.Clamp(affordable, FewestMembers, MostMembers) + budget.Lanes - 1) / budget.Lanes;
        var founders = new RouteUnit[waves * budget.Lanes];
        double share = Math.Min(
            span * tuning.FoundingShare,
            MostFoundingSteps * network.Customers / chains.ExpectedSteps
        );
        var efforts = budget.Divide(share, founders.Length);
        for (int i = 0; i < founders.Length; i++)
        {
            // The best leader founds every second member, and all take turns at the others.
            var leader = leaders[i % 2 == 0 ? 0 : (i + 1) / 2 % leaders.Count];
            leader = leader with { ShadowPrices = Vary(leader.ShadowPrices) };
            founders[i] = chains.NewUnit(leader, chains.UsableDepots(leader), tuning.Founding, efforts[i]);
        }

        var population = new Population<Solution>(founders.Length, plan => LinksOf(plan, network.Customers));
        foreach (var founder in chains.ExecuteAll(founders))
            population.Add(founder, Spacing);
        return population;
    }

    /// <summary>
    /// One generation. A child takes back what its host did better, and gives the best plan what it does better.
    /// </summary>
    private void Breed(Population<Solution> population, Effort[] efforts, double spacing)
    {
        var units = new RouteUnit[efforts.Length];
        var hosts = new Solution[efforts.Length];
        for (int i = 0; i < units.Length; i++)
        {
            int rank = population.Select(ref chains.Random);
            hosts[i] = population[rank];
            units[i] = Conceive(population, rank, efforts[i]);
        }

        var children = chains.ExecuteAll(units);
        for (int i = 0; i < children.Length; i++)
        {
            population.Add(Crossover.Partition(network, chains.Choice, children[i], hosts[i]), spacing);
            chains.Aggregator.Offer(population[0]);
            var best = Crossover.Partition(network, chains.Choice, population[0], children[i]);
            if (ReferenceEquals(best, population[0]))
                continue;
            population.Add(best, spacing);
            chains.Aggregator.Offer(best);
        }
    }

    /// <summary>A member on other depots, or a cross of it with another member.</summary>
    private RouteUnit Conceive(Population<Solution> population, int rank, Effort effort)
    {
        ref var random = ref chains.Random;
        var host = population[rank];
        double[]? prices = Vary(host.ShadowPrices ?? population[0].ShadowPrices);
        bool triesDepots = chains.ChoosesDepots && random.Chance(VariantChance);
        if (triesDepots && DepotVariant.Draw(chains.Engine, chains.Choice, host, ref random) is { } variant)
        {
            var moved = new Refit(chains.Engine, variant, prices);
            foreach (var route in host.Routes)
                moved.Reroot(route);
            return chains.Schedule(moved.ToUnit(chains.SharesOf(variant), prices), tuning.Rewarming, effort);
        }

        var shares = chains.UsableDepots(host);
        var donor = population[random.OtherThan(rank, population.Count)];
        var child = Crossover.Exchange(
            chains.Engine,
            host,
            donor,
            Array.ConvertAll(shares, share => share.Depot),
            ref random
        );

        // A lone member has nothing to cross with, and founds another.
        return chains.Schedule(
            child.ToUnit(shares, prices),
            ReferenceEquals(donor, host) ? tuning.Founding : tuning.Rewarming,
            effort
        );
    }

    private double[]? Vary(double[]? shadowPrices)
    {
        if (shadowPrices is null || chains.Random.Chance(SamePricesChance))
            return shadowPrices;
        double factor = Math.Exp(PriceSpread * chains.Random.NextGaussian());
        return Array.ConvertAll(shadowPrices, price => factor * price);
    }
}
