using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// Cools one plan on all threads. Each round cuts it into new regions, runs a chain on each, and joins them again.
/// </summary>
internal sealed class RegionSearch(Chains chains)
{
    // A region of this size stays in the cache; long routes make it larger, so that it holds enough of them.
    private const double RegionSize = 500;
    private const double RegionRoutes = 16;
    private const int SmallestRegion = 100;
    private const int FewestRoutes = 4;
    private const int WidestRegion = 10_000;

    // For each customer: enough that cutting and loading regions costs little, and no more, so that boundaries keep
    // moving.
    private const double RoundSteps = 40;
    private const double FewestRounds = 3;

    // From this part of the way on, each round cools to the end and keeps its best, so that the plan only gets cheaper.
    private const double Quenching = 0.75;

    // After each round that ends infeasible, penalties double and regions grow, as the spare capacity may be far from
    // the overload.
    private const int MostEscalations = 12;
    private int infeasibleRounds;

    // All regions answer the plants' prices at once and would overshoot, so a round moves the prices only this part of
    // the way.
    private const double PriceDamping = 0.3;
    private double[]? plantPrices;

    /// <summary>Runs until the budget's progress is <paramref name="until"/>.</summary>
    public Solution Cool(Solution plan, Cooling cooling, double until, bool isTabu)
    {
        var budget = chains.Budget;
        double start = budget.Progress;
        double span = until - start;
        int rounds = (int)
            Math.Clamp(budget.ExpectedSteps * span / (RoundSteps * chains.Network.Customers + 1000), FewestRounds, 1e9);
        for (bool isLast = false; !isLast && !budget.IsOver && budget.Progress < until; )
        {
            var regions = Split(plan);
            double done = (budget.Progress - start) / span;
            isLast = done + 1.5 / rounds >= 1;
            double next = isLast ? 1 : done + 1.0 / rounds;
            bool isContinued = done < Quenching && !isLast;
            plan = Round(
                plan,
                regions,
                cooling.Slice(done, isContinued ? next : 1),
                (next - done) * span,
                isTabu,
                isContinued
            );
            chains.Aggregator.Offer(plan);
            plan = chains.Repack(plan, (next - done) * span) ?? plan;
            infeasibleRounds = plan.IsFeasible ? 0 : Math.Min(infeasibleRounds + 1, MostEscalations);
        }
        return plan;
    }

    private List<Route[]> Split(Solution plan)
    {
        var centres = Array.ConvertAll(plan.Routes, route => Bisection.Centre(chains.Network.Points, route.Stops));
        return Bisection
            .Split(
                centres,
                Array.ConvertAll(plan.Routes, route => route.Stops.Length),
                RegionCount(plan),
                ref chains.Random
            )
            .ConvertAll(region => Array.ConvertAll(region, route => plan.Routes[route]));
    }

    private int RegionCount(Solution plan)
    {
        int customers = chains.Network.Customers;
        int lanes = chains.Budget.Lanes;

        // Plants' capacities tie all depots together, and only a chain on the whole plan sees them bind.
        if (customers <= RegionSize && chains.Network.Goods is { MayBind: true })
            return 1;
        double wanted = Math.Max(1, Math.Min(customers / RegionSize, plan.Routes.Length / RegionRoutes));
        int most = Math.Max(1, Math.Min(customers / SmallestRegion, plan.Routes.Length / FewestRoutes));
        int count = Math.Min(most, Math.Max(1, (int)Math.Round(wanted / lanes)) * lanes);

        // Under iterations the threads are unknown, and an odd region would run alone on two.
        if (chains.Budget.Repeats && count > 1)
            count &= ~1;
        return Math.Max(count >> infeasibleRounds / 2, Math.Min(count, 1 + customers / WidestRegion));
    }

    private Solution Round(
        Solution plan,
        List<Route[]> regions,
        Cooling cooling,
        double share,
        bool isTabu,
        bool isContinued
    )
    {
        FollowPrices(plan.PlantPrices);

        // With more threads than regions, several chains try each region.
        int copies = Math.Max(1, chains.Budget.Lanes / regions.Count);
        var depots = DepotSharing.Divide(chains.Network, regions, chains.UsableDepots(plan), ref chains.Random);
        var weights = new double[regions.Count * copies];
        for (int i = 0; i < weights.Length; i++)
            weights[i] = regions[i / copies].Sum(route => route.Stops.Length);
        var efforts = chains.Budget.Divide(share, weights);
        var units = new RouteUnit[weights.Length];
        for (int i = 0; i < units.Length; i++)
        {
            var unit = chains.NewUnit(regions[i / copies], depots[i / copies], cooling, efforts[i], plantPrices);
            units[i] = unit with
            {
                IsRegion = true,
                IsTabu = isTabu,
                IsContinued = isContinued,
                PenaltyFactor = Math.Max(unit.PenaltyFactor, 1 << infeasibleRounds),
            };
        }

        var results = chains.Run.Workers.Map(units.Length, (worker, i) =>
            chains.Budget.MustStop() ? units[i].Routes : chains.Execute(worker, units[i])
        );
        if (regions.Count == 1 && chains.Network.Goods is not null)
            return results.Select(chains.Choice.Price).Best();
        List<Route> routes = new(plan.Routes.Length);
        for (int i = 0; i < results.Length; i += copies)
            routes.AddRange(copies == 1 ? results[i] : BestOf(results[i..(i + copies)], units[i].Depots));
        return chains.Choice.Price([.. routes]);
    }

    private void FollowPrices(double[]? latest) =>
        plantPrices = plantPrices is null
            ? latest
            : [.. plantPrices.Select((price, i) => price + PriceDamping * ((latest?[i] ?? 0) - price))];

    /// <summary>
    /// The least over its limits, and among those the cheapest with the depots that its chain had to pay for.
    /// </summary>
    private Route[] BestOf(Route[][] results, DepotShare[] depots) =>
        results.MinBy(routes =>
        {
            double excess = routes.Sum(route => route.Excess);
            double cost = routes.Sum(route => route.Cost);
            var byDepot = routes.ToLookup(route => route.Depot);
            foreach (var share in depots.Where(share => byDepot.Contains(share.Depot)))
            {
                excess +=
                    chains.Engine.Scales.PerLoad
                    * Math.Max(0, byDepot[share.Depot].Sum(route => route.Load) - share.Capacity);
                cost += share.OpeningCost;
            }
            return (
                excess,
                cost
                    + (
                        chains.Network.Goods is { } goods
                            ? GoodsBill.OfPart(goods, routes, depots, plantPrices).Cost
                            : 0
                    )
            );
        })!;
}
