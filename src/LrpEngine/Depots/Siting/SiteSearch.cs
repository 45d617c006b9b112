using LrpEngine.Depots.Ranking;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Depots.Siting;

/// <summary>
/// Chooses depots on the whole map at once. Each thread anneals an estimate that leans its own way, and real routes
/// then judge between their sets. A very large problem is cut into parts first.
/// </summary>
internal sealed class SiteSearch(RouteChains chains, Solution first)
{
    // Parts of the whole budget: for the annealing, and for the routes of each set.
    private const double AnnealingShare = 0.16;
    private const double TrialShare = 0.015;

    // Many threads with less time than the first share the map. With more than the second, they find the same sets.
    private const double EnoughStepsPerCandidate = 600;
    private const double MostStepsPerCandidate = 5000;

    // A path of flow may cross a whole part, so a part has at most so many candidates; for spare threads, no fewer.
    private const int LargestPart = 600;
    private const int SmallestPart = 100;

    // The estimate is blind to packing, and overstates what long routes gain from a near depot.
    private static readonly (double Reach, double Reserve)[] Leanings = [(1, 1), (0.75, 2), (0.85, 0), (1, 8)];

    // Cool, since a short chain has no time to undo what heat does to savings routes.
    private static readonly Cooling Trial = new(0.3, 0.03);

    private readonly Network network = chains.Network;
    private readonly Budget budget = chains.Budget;

    /// <summary>After <see cref="Run"/>: the candidates that came nearest to opening, the nearest first.</summary>
    public int[] Promising { get; private set; } = [];

    /// <summary>Soft capacities have no flow, and a flow needs demand and a depot.</summary>
    public static bool Suits(Network network, Solution first) =>
        network.DepotCost is not IPooledCapacity && first.Routes.Any(route => route.Load > 0);

    /// <summary>The best plan of all sets, and of a <paramref name="rival"/> from elsewhere.</summary>
    public Solution Run(Solution? rival)
    {
        var parts = Cut();
        int tries = Math.Max(1, budget.Lanes / parts.Length);
        double wanted = MostStepsPerCandidate * network.Depots.Length * tries / chains.ExpectedSteps;
        var efforts = budget.Divide(Math.Min(AnnealingShare, wanted), parts.Length * tries);
        ulong seed = chains.Random.NextBits();
        var found = chains.Run.Workers.Map(efforts.Length, (_, i) =>
            Anneal(parts[i % parts.Length], Leanings[i / parts.Length % Leanings.Length], efforts[i], seed + (ulong)i)
        );
        Promising = [.. found.Take(parts.Length).SelectMany(part => part.Promising)];

        // Where several threads lean the same way, the estimate decides between them.
        var sets = found
            .Chunk(parts.Length)
            .Index()
            .GroupBy(each => each.Index % Leanings.Length, each => each.Item)
            .Select(alike => Join([.. parts.Select((_, part) => alike.MinBy(each => each[part].Cost)![part].Set)]))
            .DistinctBy(set => set.Key);
        var plans = sets.TakeWhile(_ => !budget.MustStop())
            .Select(set => chains.Offer(chains.Construction.ForAll(set)));
        return plans.Append(rival).OfType<Solution>().Select(Try).Append(first).Best();
    }

    private Solution Try(Solution plan)
    {
        var tried = new RouteRegions(chains).Cool(plan, Trial, budget.Progress + TrialShare, chains.IsTabu);
        return tried.Beats(plan) ? tried : plan;
    }

    private SitedDepots Anneal(SitingProblem part, (double Reach, double Reserve) leaning, Effort effort, ulong seed)
    {
        var problem = part with { Reach = leaning.Reach, Reserve = leaning.Reserve };
        if (budget.MustStop() || !part.Customers.Any(customer => network.Demand[customer] > 0))
            return new(new(part.Start, new double[part.Start.Length]), 0, []);
        var sited = new SiteAnnealing(problem, budget, seed).Run(effort);
        return sited with { Set = FlowAssignment.Complete(problem, sited.Set, budget) };
    }

    private SitingProblem[] Cut()
    {
        var share = VehicleShare.From(chains.Engine, first.Routes);
        int count = PartCount();
        if (count == 1)
            return [PartOf(chains.Choice, [.. Enumerable.Range(0, network.Customers)])];

        // A split customer belongs to the first part that calls at it.
        HashSet<int> taken = [];
        return
        [
            .. DepotWindows
                .Bisect(chains.Engine, first, count, ref chains.Random)
                .Select(window => PartOf(window.Choice, Untaken(window.Incumbent))),
        ];

        int[] Untaken(Solution part) => [.. part.Routes.SelectMany(route => route.Stops).Where(taken.Add).Order()];

        SitingProblem PartOf(DepotChoice choice, int[] customers) =>
            new(chains.Engine, choice, customers, choice.Widest(), share) { ShadowPrices = first.ShadowPrices };
    }

    /// <summary>Whole waves of threads, where there are candidates enough.</summary>
    private int PartCount()
    {
        int candidates = network.Depots.Length;
        double stepsPerCandidate = AnnealingShare * chains.ExpectedSteps / budget.Lanes / candidates;
        if (
            candidates <= LargestPart
            && (stepsPerCandidate >= EnoughStepsPerCandidate || budget.Lanes <= Leanings.Length)
        )
            return 1;
        int waves = (int)Math.Ceiling((double)candidates / LargestPart / budget.Lanes);
        int most = Math.Min(candidates / SmallestPart, first.OpenDepots.Length / DepotWindows.EnoughDepots);
        return Math.Clamp(most, 1, waves * budget.Lanes);
    }

    private DepotSet Join(DepotSet[] parts)
    {
        var rows = parts
            .SelectMany(part =>
                part.Depots.Select((depot, i) => (Depot: depot, Price: part.Prices[i], Served: part.Served?[i] ?? []))
            )
            .OrderBy(row => row.Depot)
            .ToArray();
        return new(Array.ConvertAll(rows, row => row.Depot), Array.ConvertAll(rows, row => row.Price))
        {
            ShadowPrices = first.ShadowPrices,
            Served = parts.Any(part => part.Served is not null) ? Array.ConvertAll(rows, row => row.Served) : null,
        };
    }
}
