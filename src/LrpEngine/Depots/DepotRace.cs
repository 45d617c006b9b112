using LrpEngine.Depots.FirstPlans;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// Chooses depots by successive halving: many ranked sets get a short chain, and the best of them ever longer ones.
/// </summary>
internal sealed class DepotRace(Chains chains, Solution first)
{
    // Parts of the whole budget.
    private const double RankShare = 0.05;
    private const double RaceShare = 0.3;

    // For each customer, the steps of an entrant's first chain; and by how much the field shrinks in each round.
    private const double FirstSteps = 15;
    private const double Narrowing = 3;
    private const int MostEntrants = 400;
    private const int Finalists = 2;
    private const int Runners = 4;

    // Depots that cost less than this part of a route need no race: chains open and close them. A route's stock is no
    // yardstick.
    private const double Trifling = 0.3;

    // Hot, because a clustered problem is otherwise judged by how savings happened to split its towns.
    private static readonly Cooling FirstCooling = new(1.2, 0.03);
    private static readonly Cooling LaterCooling = new(1.5, 0.03);

    // Radial costs overstate what long routes gain from a near depot, so a second ranking leans towards fewer depots.
    private static readonly double[] Reaches = [1, 0.7];

    // A longer race would not choose better, and a long run should show its progress early.
    private const double MostRankingSteps = 500_000;
    private const double MostStepsPerCustomer = 40_000;

    private readonly double raceShare = Math.Min(
        RaceShare,
        MostStepsPerCustomer * chains.Network.Customers / chains.Budget.ExpectedSteps
    );
    private readonly int[] customers = [.. Enumerable.Range(0, chains.Network.Customers)];
    private readonly VehicleShare share = VehicleShare.From(chains.Engine, first.Routes);

    // The widest set has the best chance of being feasible at all. Goods never run out of room, and their first plan
    // has chosen already.
    private readonly int[] safest = chains.Network.Goods is null ? chains.Choice.Widest() : first.OpenDepots;

    /// <summary>The leading plans, best first.</summary>
    public List<Solution> Run()
    {
        var network = chains.Network;
        if (
            network.AllowsAnyDepotCount
            && !network.HoldsStock
            && network.OpeningCost.Max() < Trifling * first.MeanRouteCost
        )
            return [first];
        int wanted = (int)
            Math.Clamp(
                chains.Budget.ExpectedSteps * raceShare / 4 / (FirstSteps * customers.Length + 300),
                4,
                MostEntrants
            );
        var sets = chains.Run.Phase("rank depot sets", () => Rank(wanted));
        return chains.Run.Phase("race depot sets", () => Race(sets));
    }

    private List<DepotSet> Rank(int wanted)
    {
        ulong seed = chains.Random.NextBits();
        var rankings = chains.Run.Workers.Map(Reaches.Length, (_, lane) =>
        {
            var random = new Rng(seed + (ulong)lane);

            // Nobody knows yet what the plants' capacity will be worth, so the rankings differ in that too.
            double[]? plantPrices = lane == 0 ? first.PlantPrices : null;
            var estimate = new DepotEstimate(
                chains.Engine,
                chains.Choice.Candidates,
                customers,
                share,
                Reaches[lane],
                plantPrices
            );
            double steps = Math.Min(
                MostRankingSteps,
                chains.Budget.ExpectedSteps * RankShare / Math.Max(Reaches.Length, chains.Budget.Lanes)
            );
            return new DepotRanking(chains.Network, chains.Choice, estimate, wanted).Rank(
                safest,
                steps,
                chains.Budget,
                ref random
            );
        });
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

    private List<Solution> Race(List<DepotSet> sets)
    {
        var budget = chains.Budget;
        int rounds = Math.Max(1, (int)Math.Ceiling(Math.Log((sets.Count + 1.0) / Finalists, Narrowing)));
        var efforts = budget.Divide(raceShare / rounds, sets.Count + 1);
        var units = new RouteUnit[efforts.Length];
        for (int i = 0; i < sets.Count; i++)
            units[i] = chains.NewUnit(
                [],
                chains.SharesOf(sets[i].Depots),
                FirstCooling,
                efforts[i],
                sets[i].PlantPrices
            );
        units[^1] = chains.NewUnit(first.Routes, chains.SharesOf(safest), FirstCooling, efforts[^1], first.PlantPrices);
        List<Solution> field = [.. chains.Run.Workers.Map(units.Length, (worker, i) =>
            {
                if (budget.MustStop())
                    return first;
                var unit =
                    i < sets.Count
                        ? units[i] with
                        {
                            Routes = chains.Construction.For(worker, sets[i], customers, share),
                        }
                        : units[i];
                return chains.Choice.Price(chains.Execute(worker, unit));
            })];
        foreach (var plan in field)
            chains.Aggregator.Offer(plan);

        for (int round = 1; ; round++)
        {
            double penaltyFactor = Math.Pow(2, round - 1);
            if (round == rounds || budget.IsOver)
                return Leaders(field, Runners, penaltyFactor);
            field = Leaders(
                field,
                Math.Max(Finalists, (int)Math.Ceiling(field.Count / Narrowing / 2) * 2),
                penaltyFactor
            );
            efforts = budget.Divide(raceShare / rounds, field.Count);
            field =
            [
                .. chains.ExecuteAll([
                    .. field.Select(
                        (plan, i) =>
                            chains.NewUnit(
                                plan.Routes,
                                chains.SharesOf(plan.OpenDepots),
                                LaterCooling,
                                efforts[i],
                                plan.PlantPrices
                            )
                    ),
                ]),
            ];
        }
    }

    /// <summary>
    /// The best plans with distinct depots. The best set may hold just the demand and take long to become feasible, so
    /// excess is priced, ever more sternly, and not forbidden; but the plan with least excess always stays in.
    /// </summary>
    private static List<Solution> Leaders(List<Solution> field, int count, double penaltyFactor)
    {
        List<Solution> leaders =
        [
            .. field
                .OrderBy(plan => plan.Cost + penaltyFactor * plan.Excess)
                .DistinctBy(plan => DepotSet.KeyOf(plan.OpenDepots))
                .Take(count),
        ];
        var soundest = field.Best();
        if (!leaders.Contains(soundest))
            leaders[^1] = soundest;
        return leaders;
    }
}
