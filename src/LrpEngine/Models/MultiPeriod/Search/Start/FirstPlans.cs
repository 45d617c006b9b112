using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>Builds the plans that the chains may start from, and offers them to the aggregator.</summary>
/// <param name="cooling">That of the search which follows.</param>
internal sealed class FirstPlans(PeriodChains chains, Cooling cooling)
{
    // The part of the whole budget for making an earlier plan feasible again.
    private const double RepairShare = 0.1;

    // A greedy plan tries every depot for every customer and period, and this many take about a second.
    private const int MostGreedyCells = 5_000_000;

    // A first plan of so many customers × periods takes a moment, and is finished even if the time is up.
    private const int MostCellsFinished = 20_000;

    private readonly Horizon horizon = chains.Horizon;

    /// <summary>Inserts the customers one by one: at their usual depots, and if that fails, at any.</summary>
    public void OfferGreedy(UsualRoute[]? usual)
    {
        var unit = chains.NewUnit([], cooling, Effort.OfSteps(0)) with { PenaltyFactor = ChainUnit.InsertingFactor };
        if (usual is not null)
        {
            var planned = horizon.Periods == 1 ? OfferAsTheyAre(usual) : OfferByDepot(usual, unit);

            // An average period can fit a size that the real ones do not.
            planned = chains.Resize(planned);
            chains.Aggregator.Offer(planned);
            long cells = (long)horizon.Network.Customers * horizon.Depots.Length * horizon.Periods;
            if (planned.IsFeasible || cells > MostGreedyCells)
                return;
        }

        chains.ExecuteAll([unit with { Unplanned = Array.FindAll(chains.AllCustomers, horizon.NeedsVisit) }]);
    }

    /// <summary>Completes what is left of an earlier plan.</summary>
    public void OfferRepaired(KeptTours kept)
    {
        var unit = chains.NewUnit(kept.Tours, cooling.Slice(1, 1), Effort.OfSteps(0)) with
        {
            Unplanned = kept.Unplanned,
            PenaltyFactor = ChainUnit.MendingFactor,
        };
        var filled = kept.Unplanned.Length == 0 ? chains.Offer(kept.Tours) : chains.ExecuteAll([unit])[0];

        // A good plan is tight, so what is put back often overloads it, and any feasible plan would then beat it.
        if (filled.IsFeasible || chains.Budget.IsOver)
            return;
        var effort = chains.Budget.Divide(RepairShare, 1)[0];
        chains.ExecuteAll([unit with { Tours = filled.Tours, Unplanned = [], Effort = effort }]);
    }

    /// <summary>With one period, the usual routes are the plan.</summary>
    private Timetable OfferAsTheyAre(UsualRoute[] usual)
    {
        return chains.Offer(Array.ConvertAll(usual, TourOf));

        Tour TourOf(UsualRoute route)
        {
            double[] quantities = Array.ConvertAll(route.Stops, stop => horizon.Bounds.Latest[stop][0]);
            return Tour.Of(chains.Engine, route.Depot, period: 0, route.Stops, quantities);
        }
    }

    /// <summary>Plans each depot's usual customers in a unit of their own.</summary>
    /// <exception cref="SearchStoppedException">
    /// The budget ended before the customers of a large plan had their visits.
    /// </exception>
    private Timetable OfferByDepot(UsualRoute[] usual, PeriodUnit unit)
    {
        PeriodUnit[] units = [.. usual.GroupBy(route => route.Depot).Select(UnitOf)];
        bool isLarge = chains.Customers * horizon.Periods > MostCellsFinished;
        var parts = chains.Run.Workers.Map(units.Length, (worker, i) =>
        {
            if (isLarge && chains.Budget.MustStop())
                throw new SearchStoppedException();
            return chains.Execute(worker, units[i]);
        });
        return chains.Offer([.. parts.SelectMany(tours => tours)]);

        PeriodUnit UnitOf(IGrouping<int, UsualRoute> routes)
        {
            int[] customers = [.. routes.SelectMany(route => route.Stops)];
            return unit with
            {
                Customers = customers,
                Unplanned = customers,
                Depots = [routes.Key],
                DepotsStayOpen = true,
            };
        }
    }
}
