using System.Numerics;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// Cools one plan in rounds. Each round cuts the depots into groups of neighbours, which share nothing, and gives each
/// group a chain.
/// </summary>
internal sealed class DepotRegions(PeriodChains chains)
{
    // A round takes so many steps for each customer, so that no boundary lasts.
    private const double RoundSteps = 40;

    // Each round starts its penalties afresh, and they need this long to settle.
    private const double LeastRoundSteps = 1500;
    private const int MostRounds = 60;
    private const int RegionCustomers = 250;

    // Where steps are scarce, many small ruins gain more than a few large ones.
    private const int LargestRuin = 11;

    private readonly Network network = chains.Horizon.Network;

    /// <summary>Runs until the budget's progress is <paramref name="until"/>.</summary>
    public void Cool(Timetable plan, Cooling cooling, double until, bool isTabu)
    {
        var budget = chains.Budget;
        double start = budget.Progress;
        double span = until - start;
        int rounds = (int)
            Math.Clamp(chains.ExpectedSteps * span / (RoundSteps * network.Customers + LeastRoundSteps), 1, MostRounds);
        for (int round = 0; round < rounds && span > 0 && !budget.IsOver; round++)
        {
            var slice = cooling.Slice((double)round / rounds, (round + 1.0) / rounds);
            double share = Math.Max(0, until - budget.Progress) / (rounds - round);
            var regions = Split(plan);
            if (regions.Count == 1)
            {
                // Spare threads run rival chains, of which the best goes on.
                var rivals = budget.Divide(share, budget.Repeats ? 1 : budget.Lanes);
                plan = chains.ExecuteAll([.. rivals.Select(effort => UnitOf(regions[0], effort))]).Best();
                continue;
            }
            var efforts = budget.Divide(share, [.. regions.Select(region => region.Customers.Count + 1e-9)]);
            plan = chains.ExecuteParts([.. regions.Select((region, i) => UnitOf(region, efforts[i]))]);

            PeriodUnit UnitOf(Region region, Effort effort) =>
                chains.NewUnit([.. region.Tours], slice, effort) with
                {
                    Customers = [.. region.Customers],
                    Depots = region.Depots,
                    DepotsStayOpen = regions.Count > 1 && !network.AllowsAnyDepotCount,
                    IsTabu = isTabu,
                    LargestRuin = LargestRuin,
                    IsContinued = round < rounds - 1,
                };
        }
    }

    private List<Region> Split(Timetable plan)
    {
        int[] homes = [.. network.PinnedDepot];
        int[] weights = new int[network.Depots.Length];
        foreach (var tour in plan.Tours)
        {
            foreach (int stop in tour.Stops)
            {
                homes[stop] = tour.Depot;
                weights[tour.Depot] = weights[tour.Depot] + 1;
            }
        }

        // Whole waves of threads, and at least two open depots in most regions, so that customers can change depot.
        int lanes = chains.Budget.Lanes;
        int wanted = (network.Customers / RegionCustomers / lanes + 1) * lanes;
        wanted = Math.Min(
            wanted,
            Math.Max(
                plan.OpenDepots.Length / 2,
                chains.Random.Chance(0.5) ? Math.Min(lanes, plan.OpenDepots.Length) : 1
            )
        );
        List<Region> regions = [];
        Bisect(
            network.AllowsAnyDepotCount || wanted <= 1 ? chains.AllDepots : plan.OpenDepots,
            wanted,
            weights,
            regions
        );
        var regionOf = new Region?[weights.Length];
        foreach (var region in regions)
            Array.ForEach(region.Depots, depot => regionOf[depot] = region);
        foreach (var tour in plan.Tours)
            regionOf[tour.Depot]?.Tours.Add(tour);

        // A customer without visits goes with the one before it, who is near.
        var last = regions[0];
        for (int customer = 0; customer < homes.Length; customer++)
        {
            if (homes[customer] == Network.NotPinned)
                last.Customers.Add(customer);
            else if (regionOf[homes[customer]] is { } region)
                (last = region).Customers.Add(customer);
        }
        return regions;
    }

    private void Bisect(int[] depots, int count, int[] weights, List<Region> regions)
    {
        int used = depots.Count(depot => weights[depot] > 0);
        if (Math.Min(count, used) <= 1)
        {
            regions.Add(new(depots));
            return;
        }
        var along = new Vector3(
            (float)chains.Random.NextGaussian(),
            (float)chains.Random.NextGaussian(),
            (float)chains.Random.NextGaussian()
        );
        int[] sorted = [.. depots.OrderBy(depot => Vector3.Dot(along, Position(depot)))];
        double wanted = depots.Sum(depot => (double)weights[depot]) * (count / 2) / count;
        double taken = 0;
        int cut = 0;
        for (int left = used; taken == 0 || (taken + weights[sorted[cut]] / 2.0 < wanted && left > 1); cut++)
        {
            taken = taken + weights[sorted[cut]];
            left = left - Math.Sign(weights[sorted[cut]]);
        }
        Bisect(sorted[..cut], count / 2, weights, regions);
        Bisect(sorted[cut..], count - count / 2, weights, regions);
    }

    private Vector3 Position(int depot) => network.Points[network.SiteOf(depot)].ToVector();

    private sealed record Region(int[] Depots)
    {
        public List<Tour> Tours { get; } = [];

        public List<int> Customers { get; } = [];
    }
}
