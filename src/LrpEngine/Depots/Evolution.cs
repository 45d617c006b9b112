using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// For a budget in which one chain would settle many times over: independent chains found a population, and short
/// chains then improve its crosses and its variants with other depots.
/// </summary>
internal sealed class Evolution(Chains chains)
{
    // A founder melts its start, so that founders differ. A child is only warmed, so that it keeps what its parents
    // gave it.
    private static readonly Cooling Founding = new(1.5, 0.02);
    private static readonly Cooling Raising = new(0.15, 0.015);

    // The founders' part of the budget, and steps for each customer: the fewest for a founder, the most for all of
    // them, and a child's.
    private const double FoundingShare = 0.3;
    private const double FounderSteps = 300;
    private const double MostFoundingSteps = 20_000;
    private const double ChildSteps = 30;

    // A population of n takes about n² times this many steps for each customer to converge.
    private const double MemberSteps = 60;
    private const int FewestMembers = 4;
    private const int MostMembers = 64;

    // The part of the children that try other depots, and how unlike each other members are kept at first.
    private const double VariantChance = 0.2;
    private const double Spacing = 0.25;

    // The deviation of the logarithm of a chain's plant prices.
    private const double PriceSpread = 0.5;

    private readonly Network network = chains.Network;

    /// <summary>Runs until the budget's progress is <paramref name="until"/>.</summary>
    public void Run(List<Solution> leaders, double until)
    {
        var budget = chains.Budget;
        double start = budget.Progress;
        double span = until - start;
        if (span <= 0)
            return;
        double foundingShare = Math.Min(
            span * FoundingShare,
            MostFoundingSteps * network.Customers / budget.ExpectedSteps
        );
        double stepsPerCustomer = budget.ExpectedSteps * span / network.Customers;
        int size = (int)
            Math.Clamp(
                Math.Min(stepsPerCustomer * FoundingShare / FounderSteps, Math.Sqrt(stepsPerCustomer / MemberSteps)),
                FewestMembers,
                MostMembers
            );
        size = (size + budget.Lanes - 1) / budget.Lanes * budget.Lanes;
        var population = new Population(network.Customers, size);
        var efforts = budget.Divide(foundingShare, size);
        var founders = new RouteUnit[size];
        for (int i = 0; i < size; i++)
        {
            // The leader founds half.
            var leader = leaders[i % 2 == 0 ? 0 : (i + 1) / 2 % leaders.Count];
            founders[i] = chains.NewUnit(
                leader.Routes,
                chains.UsableDepots(leader),
                Founding,
                efforts[i],
                Vary(leader.PlantPrices)
            );
        }
        foreach (var founder in chains.ExecuteAll(founders))
            population.Add(founder, Spacing);

        while (!budget.IsOver && budget.Progress < until)
        {
            int brood = 2 * budget.Lanes;
            double left = (until - budget.Progress) / span;
            double share = Math.Min(left * span, brood * (ChildSteps * network.Customers + 500) / budget.ExpectedSteps);
            if (chains.Repack(population[0], share) is { } packed)
                population.Add(packed, Spacing * left);
            efforts = budget.Divide(share, brood);
            var units = new RouteUnit[brood];
            var hosts = new Solution[brood];
            for (int i = 0; i < brood; i++)
                units[i] = Conceive(population, efforts[i], out hosts[i]);
            var children = chains.ExecuteAll(units);
            for (int i = 0; i < brood; i++)
            {
                population.Add(Crossover.Partition(network, chains.Choice, children[i], hosts[i]), Spacing * left);
                chains.Aggregator.Offer(population[0]);
                var best = Crossover.Partition(network, chains.Choice, population[0], children[i]);
                if (ReferenceEquals(best, population[0]))
                    continue;
                population.Add(best, Spacing * left);
                chains.Aggregator.Offer(best);
            }
        }
    }

    private RouteUnit Conceive(Population population, Effort effort, out Solution host)
    {
        ref var random = ref chains.Random;
        int rank = population.Tournament(ref random);
        host = population[rank];
        double[]? prices = Vary(host.PlantPrices ?? population[0].PlantPrices);
        if (
            chains.ChoosesDepots
            && random.Chance(VariantChance)
            && DepotVariant.Draw(chains.Engine, chains.Choice, host, ref random) is { } variant
        )
        {
            var moved = new Refit(chains.Engine, variant, prices);
            foreach (var route in host.Routes)
                moved.Reroot(route);
            return chains.NewUnit([.. moved.Routes], chains.SharesOf(variant), Raising, effort, prices) with
            {
                Unrouted = [.. moved.Unrouted],
            };
        }
        var shares = chains.UsableDepots(host);
        var donor = population[(rank + 1 + random.Below(population.Count - 1)) % population.Count];
        var child = Crossover.Exchange(
            chains.Engine,
            host,
            donor,
            Array.ConvertAll(shares, share => share.Depot),
            ref random
        );

        // A lone member has nothing to cross with, and founds another.
        var cooling = ReferenceEquals(donor, host) ? Founding : Raising;
        return chains.NewUnit([.. child.Routes], shares, cooling, effort, prices) with
        {
            Unrouted = [.. child.Unrouted],
        };
    }

    /// <summary>
    /// A plant's price holds only near the plan that it comes from, so chains try higher and lower ones.
    /// </summary>
    private double[]? Vary(double[]? plantPrices)
    {
        if (plantPrices is null || chains.Random.Chance(0.5))
            return plantPrices;
        double factor = Math.Exp(PriceSpread * chains.Random.NextGaussian());
        return Array.ConvertAll(plantPrices, price => factor * price);
    }
}
