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

    // A tabu chain settles in this part of the time.
    private const double TabuChildShare = 0.5;

    // A population of n takes about n² times this many children to converge.
    private const double ChildrenPerMember = 2;
    private const int FewestMembers = 4;
    private const int MostMembers = 64;

    // The part of the generations that try other depots.
    private const double VariantChance = 0.2;

    // The part of the customers in which members must differ at first. It falls to nothing by the end.
    private const double Spacing = 0.18;

    private readonly RouteTuning tuning = chains.Tuning;
    private readonly Network network = chains.Network;
    private readonly KindShares kinds = new();
    private readonly Budget budget = chains.Budget;

    private double Crossed => Math.Min(network.Customers, tuning.CrossedCustomers);

    /// <summary>Runs until the budget's progress is <paramref name="until"/>.</summary>
    public void Run(List<Solution> leaders, double until)
    {
        double span = until - budget.Progress;
        if (span <= 0)
            return;
        var population = Found(leaders, span);
        while (!budget.IsOver && budget.Progress < until)
        {
            // A generation is of one kind, so that its chains are equally long.
            bool triesDepots = chains.ChoosesDepots && chains.Random.Chance(VariantChance);
            int children = 2 * budget.Lanes;
            double left = (until - budget.Progress) / span;
            double each = tuning.ChildSteps * (triesDepots ? network.Customers : Crossed) + LeastChildSteps;
            double steps = children * each * (chains.IsTabu ? TabuChildShare : 1);
            double share = Math.Min(left * span, steps / chains.ExpectedSteps);
            if (chains.Repack(population[0], share) is { } packed)
                population.Add(packed, Spacing * left);
            Breed(population, budget.Divide(share, children), triesDepots, Spacing * left);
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
            leader = leader with { ShadowPrices = Offspring.Vary(leader.ShadowPrices, ref chains.Random) };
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
    private void Breed(Population<Solution> population, Effort[] efforts, bool triesDepots, double spacing)
    {
        bool isShared = chains.Run.Options.Search == SearchKind.Both && !triesDepots;
        bool isTabu = isShared ? kinds.NextIsTabu() : chains.IsTabu;
        var blanks = new (int Rank, RouteUnit Unit)[efforts.Length];
        for (int i = 0; i < blanks.Length; i++)
        {
            int rank = population.Select(ref chains.Random);
            var unit = new RouteUnit([], chains.UsableDepots(population[rank]));
            blanks[i] = (rank, chains.Schedule(unit, tuning.Rewarming, efforts[i]) with { IsTabu = isTabu });
        }

        var children = chains.Run.Workers.Map(blanks.Length, (worker, i) =>
            Raise(worker, population, blanks[i].Rank, blanks[i].Unit, triesDepots)
        );
        if (isShared)
            kinds.Record(isTabu, children.Sum(child => child.Gain));
        foreach (var child in children)
        {
            chains.Aggregator.Offer(child.Member.Plan);
            population.Admit(child.Member, spacing);
            var best = child.HelpsBest ? Mix(population[0], child.Member.Plan) : population[0];
            if (ReferenceEquals(best, population[0]))
                continue;
            population.Add(best, spacing);
            chains.Aggregator.Offer(best);
        }
    }

    /// <summary>All the work on a child that leaves the population as it is, and so runs on any thread.</summary>
    private Child Raise(int worker, Population<Solution> population, int rank, RouteUnit blank, bool triesDepots)
    {
        var host = population[rank];
        var unit = new Offspring(chains, population, blank.Seed).Conceive(rank, blank, triesDepots);
        var plan = Mix(chains.Price(chains.Execute(worker, unit)), host);
        double gain = plan.IsFeasible ? Math.Max(0, host.Cost - plan.Cost) : 0;
        return new(population.Describe(plan), gain, Mix(population[0], plan).Beats(population[0]));
    }

    private Solution Mix(Solution host, Solution donor) => Crossover.Partition(network, chains.Choice, host, donor);

    /// <param name="Gain">What it saves against its host.</param>
    /// <param name="HelpsBest">Whether some of its routes would make the best plan cheaper.</param>
    private sealed record Child(Population<Solution>.Member Member, double Gain, bool HelpsBest);
}
