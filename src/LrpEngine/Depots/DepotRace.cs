using LrpEngine.Depots.Ranking;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// Chooses depots by a race: many ranked sets get a short chain, and the best of them ever longer ones.
/// </summary>
/// <param name="choice">The whole problem's, or a shortlist that has the first plan's depots.</param>
/// <param name="first">The first plan, which enters too.</param>
internal sealed class DepotRace(RouteChains routeChains, DepotChoice choice, Solution first)
    : Race<RouteUnit, Route[], Solution>(routeChains)
{
    // As a part of the whole budget.
    private const double RankShare = 0.05;

    // A longer race would not choose better, and a long run should show its progress early.
    private const double MostRankingSteps = 500_000;
    private const double MostStepsPerCustomer = 40_000;

    // The first of about four rounds gives each entrant so many steps for each customer, and so many more.
    private const double UsualRounds = 4;
    private const double FirstSteps = 15;
    private const double LeastFirstSteps = 300;

    private const int FewestEntrants = 4;
    private const int MostEntrants = 400;

    // The field shrinks by this factor in each round, down to the finalists. The race hands on so many plans.
    private const double Narrowing = 3;
    private const int Finalists = 2;
    private const int Winners = 4;

    // Hot, because a clustered problem is otherwise judged by how savings happened to split its towns.
    private static readonly Cooling FirstCooling = new(1.2, 0.03);
    private static readonly Cooling LaterCooling = new(1.5, 0.03);

    // Radial costs overstate what long routes gain from a near depot, so a second ranking leans towards fewer depots.
    private static readonly double[] Reaches = [1, 0.7];

    private readonly RouteChains chains = routeChains;
    private readonly double raceShare = Math.Min(
        routeChains.Tuning.RaceShare,
        MostStepsPerCustomer * routeChains.Customers / routeChains.ExpectedSteps
    );
    private readonly int[] customers = [.. Enumerable.Range(0, routeChains.Customers)];
    private readonly VehicleShare share = VehicleShare.From(routeChains.Engine, first.Routes);

    // The widest set has the best chance of being feasible at all. Soft capacities never run out, and their first plan
    // has chosen already, as has that of a shortlist.
    private readonly int[] safest =
        routeChains.Network.DepotCost is IPooledCapacity || choice != routeChains.Choice
            ? first.OpenDepots
            : choice.Widest();

    private int rounds;
    private int roundsDone;

    /// <summary>
    /// The best set may hold just the demand and take long to become feasible, so excess is priced, twice as high in
    /// each round, and not forbidden.
    /// </summary>
    private double ExcessWeight => Math.Pow(2, roundsDone - 1);

    /// <summary>The leading plans, best first.</summary>
    public List<Solution> Run()
    {
        double firstRound = chains.ExpectedSteps * raceShare / UsualRounds;
        int wanted = (int)
            Math.Clamp(firstRound / (FirstSteps * customers.Length + LeastFirstSteps), FewestEntrants, MostEntrants);
        var sets = chains.Run.Phase("rank depot sets", () => Rank(wanted));
        return chains.Run.Phase("race depot sets", () => Leaders(RunHeats(Enter(sets)), Winners));
    }

    /// <summary>A small field fills whole waves of threads, with further chains on its best plans.</summary>
    protected override Heat<Solution>? NextHeat(List<Solution> field)
    {
        if (roundsDone == rounds)
            return null;
        var leaders = Leaders(field, Math.Max(Finalists, (int)Math.Ceiling(field.Count / Narrowing / 2) * 2));
        roundsDone++;
        int lanes = chains.Budget.Lanes;
        int runners =
            leaders.Count > Budget.FewWaves * lanes ? leaders.Count : (leaders.Count + lanes - 1) / lanes * lanes;
        return new(leaders, [.. Enumerable.Range(0, runners).Select(i => i % leaders.Count)], raceShare / rounds);
    }

    protected override RouteUnit Continue(IReadOnlyList<Solution> field, int runner, Effort effort) =>
        chains.NewUnit(field[runner], chains.SharesOf(field[runner].OpenDepots), LaterCooling, effort);

    /// <summary>
    /// A chain returns its start if that is its best feasible state, and an infeasible plan must go on from where it
    /// got to.
    /// </summary>
    protected override bool Replaces(Solution result, Solution runner) => true;

    /// <summary>The best of each ranking, then the second best of each, and so on.</summary>
    private List<DepotSet> Rank(int wanted)
    {
        ulong seed = chains.Random.NextBits();

        // A ranking's steps are not counted, so a budget in iterations pays for fewer.
        int count = Math.Max(Reaches.Length, chains.Budget.Lanes / (chains.Budget.Repeats ? 2 : 1));
        var rankings = chains.Run.Workers.Map(count, (_, lane) => RankOn(lane, wanted, new(seed + (ulong)lane)));
        List<DepotSet> sets = [];
        HashSet<ulong> seen = [];
        for (int rank = 0; rank < wanted && sets.Count < wanted; rank++)
        {
            foreach (var ranking in rankings)
            {
                if (rank < ranking.Count && seen.Add(ranking[rank].Key))
                    sets.Add(ranking[rank]);
            }
        }

        return sets;
    }

    private List<DepotSet> RankOn(int lane, int wanted, Rng random)
    {
        // Nobody knows yet what the limits that depots share will be worth, so the rankings differ in that too.
        double[]? shadowPrices = lane % Reaches.Length == 0 ? first.ShadowPrices : null;
        var estimate = new DepotEstimate(
            chains.Engine,
            choice.Candidates,
            customers,
            share,
            Reaches[lane % Reaches.Length],
            shadowPrices
        );
        double steps = Math.Min(
            MostRankingSteps,
            chains.ExpectedSteps * RankShare / Math.Max(Reaches.Length, chains.Budget.Lanes)
        );
        return new DepotRanking(chains.Network, choice, estimate, wanted).Rank(
            safest,
            steps,
            chains.Budget,
            ref random
        );
    }

    /// <summary>The first round: new routes and a short chain for each set, and a chain on the first plan.</summary>
    private List<Solution> Enter(List<DepotSet> sets)
    {
        rounds = Math.Max(1, (int)Math.Ceiling(Math.Log((sets.Count + 1.0) / Finalists, Narrowing)));
        roundsDone = 1;
        var efforts = chains.Budget.Divide(raceShare / rounds, sets.Count + 1);
        var units = new RouteUnit[efforts.Length];
        for (int i = 0; i < sets.Count; i++)
        {
            var unit = new RouteUnit([], chains.SharesOf(sets[i].Depots)) { ShadowPrices = sets[i].ShadowPrices };
            units[i] = chains.Schedule(unit, FirstCooling, efforts[i]);
        }

        // Pricing may have moved the first plan to another size, and a chain must have every depot of its routes.
        int[] ofFirst = first.OpenDepots.Except(safest).Any() ? first.OpenDepots : safest;
        units[^1] = chains.NewUnit(first, chains.SharesOf(ofFirst), FirstCooling, efforts[^1]);
        var field = chains.Run.Workers.Map(units.Length, (worker, i) =>
            RunEntrant(worker, units[i], i < sets.Count ? sets[i] : null)
        );

        // A site enters in one size, and one that proves too tight must not take the site out of the race.
        List<Solution> entrants = [.. field];
        if (chains.Network.Sizes.HasSizes)
            entrants.AddRange(field.Where(plan => !plan.IsFeasible).Select(chains.Choice.Resize));
        entrants.ForEach(chains.Aggregator.Offer);
        return entrants;
    }

    /// <param name="set">The depots to build its routes for; null if it has routes.</param>
    private Solution RunEntrant(int worker, RouteUnit unit, DepotSet? set)
    {
        if (chains.Budget.MustStop())
            return first;
        if (set is not null)
        {
            var routes = chains.Construction.For(worker, set, customers, share);
            unit = unit with { Routes = routes, Unrouted = OptionalCustomers.Missing(chains.Network, routes) };
        }

        return chains.Price(chains.Execute(worker, unit));
    }

    /// <summary>The best plans with distinct depots. The plan with least excess always stays in.</summary>
    private List<Solution> Leaders(List<Solution> field, int count)
    {
        double excessWeight = ExcessWeight;
        var ranked = field.OrderBy(plan => plan.Cost + excessWeight * plan.Excess);
        List<Solution> leaders = [.. ranked.DistinctBy(plan => DepotSet.KeyOf(plan.OpenDepots)).Take(count)];
        var soundest = field.Best();
        if (!leaders.Contains(soundest))
            leaders[^1] = soundest;
        return leaders;
    }
}
