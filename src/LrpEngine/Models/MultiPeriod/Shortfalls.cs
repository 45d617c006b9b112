using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>
/// Quick proofs that a problem has no plan. Where demand cannot be met, they name a customer and a period.
/// </summary>
internal sealed class Shortfalls(MultiPeriodInstance problem)
{
    private readonly PeriodCustomer[] customers = [.. problem.Customers.Cast<PeriodCustomer>()];
    private readonly PeriodDepot[] usable = [.. problem.Depots.Cast<PeriodDepot>().Where(CanOpen)];
    private readonly DeliveryBounds bounds = new(problem.Customers.Count, problem.Periods);

    /// <summary>Whether it is not excluded, and holds what it has before its first vehicle leaves.</summary>
    public static bool CanOpen(DepotNode depot) =>
        depot.Status != SiteStatus.Excluded && CheckedLegs.IsWithin(FirstStock((PeriodDepot)depot), depot.Capacity);

    /// <summary>None, if no proof is found. That does not make the problem feasible.</summary>
    public IEnumerable<Reason> Reasons()
    {
        List<Reason> reasons =
        [
            .. DepotFaults(),
            .. Enumerable
                .Range(0, customers.Length)
                .Select(row => CustomerFault(row) is { } fault ? Reason.OfCustomer(customers[row], null, fault) : null)
                .OfType<Reason>()
                .Take(20),
        ];
        return reasons.Count > 0 ? reasons : SupplyFaults();
    }

    private static double FirstStock(PeriodDepot depot) => depot.Store.InitialStock + (depot.Production ?? 0);

    private IEnumerable<Reason> DepotFaults()
    {
        PeriodDepot[] required =
        [
            .. problem.Depots.Cast<PeriodDepot>().Where(depot => depot.Status == SiteStatus.Required),
        ];
        foreach (var depot in required.Where(depot => !CanOpen(depot)))
            yield return new(
                $"depot {Quote.Text(depot.Id)} is required, but holds {Quote.Number(FirstStock(depot))} in period 1, "
                    + $"over its capacity of {Quote.Number(depot.Capacity)}",
                "depots",
                "capacity",
                depot.Id
            );
        if (usable.Length < problem.FewestDepots)
            yield return Reason.TooFewDepots(problem.FewestDepots, usable.Length);
        if (required.Length > problem.MostDepots)
            yield return Reason.TooManyDepots(problem.MostDepots, required.Length, "are required");
    }

    private string? CustomerFault(int row)
    {
        var customer = customers[row];
        var store = customers[row].Store;
        if (!CheckedLegs.IsWithin(store.InitialStock, store.Capacity))
        {
            return $"customer {Quote.Text(customer.Id)} starts period 1 with {Quote.Number(store.InitialStock)}, "
                + $"over its capacity of {Quote.Number(store.Capacity)}";
        }
        return bounds.Set(row, customer.Demands, store.InitialStock, store.Capacity, problem.Rule) is { } period
            ? Unsupplied(row, period) + Obstacle(customer, period)
            : null;
    }

    private string Obstacle(PeriodCustomer customer, int period)
    {
        var store = customer.Store;
        double demand = customer.Demands[period];
        double vehicle = problem.Vehicle.Capacity;
        if (demand > store.Capacity)
            return $"it uses {Quote.Number(demand)}, but holds {Quote.Number(store.Capacity)} at most";
        if (
            new DeliveryBounds(1, problem.Periods).Set(
                0,
                customer.Demands,
                store.InitialStock,
                store.Capacity,
                new(0, vehicle, false)
            ) == period
        )
            return $"one visit a period, with the vehicle's capacity of {Quote.Number(vehicle)}, cannot keep up with its demand";
        string least = $"minDelivery of {Quote.Number(problem.MinDelivery)}";
        return problem.OrdersUpTo
            ? $"order-up-to must fill it, and no visits that do are between the {least} and the vehicle's capacity of {Quote.Number(vehicle)}"
            : $"a {least} does not fit {(problem.MinDelivery > vehicle ? "the vehicle" : "its free capacity")}";
    }

    private IEnumerable<Reason> SupplyFaults()
    {
        int[] needy = [.. Enumerable.Range(0, customers.Length).Where(row => bounds.Needed[row][^1] > 0)];
        var byId = usable.ToDictionary(depot => depot.Id);
        var tied = needy.Where(row => customers[row].Depot is not null).ToLookup(row => customers[row].Depot ?? "");
        foreach (var rows in tied)
        {
            PeriodDepot[] own = byId.TryGetValue(rows.Key, out var depot) ? [depot] : [];
            if (
                Shortfall(
                    [.. rows],
                    own,
                    [],
                    0,
                    $"its depot {Quote.Text(rows.Key)}{(depot is null ? ", which cannot open," : "")}"
                ) is
                { } fault
            )
                yield return fault;
        }
        var isForced = usable.ToLookup(depot => depot.Status == SiteStatus.Required || tied.Contains(depot.Id));
        PeriodDepot[] forced = [.. isForced[true]];
        PeriodDepot[] free = [.. isForced[false]];
        int spare = problem.MostDepots - forced.Length;
        string source = spare < free.Length ? $"{problem.MostDepots} depots (depotCount.max)" : "the depots";
        if (spare < 0)
            yield return Reason.TooManyDepots(problem.MostDepots, forced.Length);
        else if (Shortfall(needy, forced, free, spare, source) is { } fault)
            yield return fault;
        foreach (var depot in forced)
        {
            if (Overflow(depot) is { } fault)
                yield return fault;
        }
    }

    /// <summary>
    /// The first period by which some customers need more than can have been shipped, in all or from any one depot.
    /// </summary>
    private string? Shortfall(int[] rows, PeriodDepot[] forced, PeriodDepot[] free, int spare, string source)
    {
        for (int t = 0; t < problem.Periods; t++)
        {
            double[] supplies =
            [
                .. forced.Select(depot => Supply(depot, t)),
                .. free.Select(depot => Supply(depot, t)).OrderDescending().Take(spare),
            ];
            double supply = supplies.Sum();
            double largest = supplies.DefaultIfEmpty(0).Max();
            double needed = rows.Sum(row => bounds.Needed[row][t]);
            double taken = 0;
            foreach (int row in rows)
            {
                double own = bounds.Needed[row][t];
                if (!CheckedLegs.IsWithin(taken += own, supply))
                    return Unsupplied(row, t)
                        + $"it and the others need {Quote.Number(needed)} by then, but {source} can ship {Quote.Number(supply)}";
                if (!CheckedLegs.IsWithin(own, largest))
                    return Unsupplied(row, t)
                        + $"it needs {Quote.Number(own)} by then, but no one depot can ship more than {Quote.Number(largest)}";
            }
        }
        return null;
    }

    /// <summary>The most that a depot can have shipped by the end of a period.</summary>
    private double Supply(PeriodDepot depot, int period) =>
        Math.Min(
            (period + 1) * Math.Min(depot.Capacity, FleetCapacity(depot)),
            depot.Store.InitialStock + (period + 1) * (depot.Production ?? double.PositiveInfinity)
        );

    private double FleetCapacity(PeriodDepot depot) =>
        Math.Min(depot.MaxRoutes ?? int.MaxValue, customers.Length) * problem.Vehicle.Capacity;

    private string? Overflow(PeriodDepot depot)
    {
        for (int t = 1; t < problem.Periods && depot.Production > 0 && double.IsFinite(depot.Capacity); t++)
        {
            double made = FirstStock(depot) + t * (depot.Production ?? 0);
            double taken = 0;
            for (int row = 0; row < customers.Length && taken < made; row++)
                taken += Math.Min(bounds.Full[row][t - 1], t * problem.Vehicle.Capacity);
            taken = Math.Min(taken, t * FleetCapacity(depot));
            if (CheckedLegs.IsWithin(made, taken + depot.Capacity))
                continue;
            return $"depot {Quote.Text(depot.Id)} overflows in period {t + 1}: it has had {Quote.Number(made)} by then, "
                + $"but holds {Quote.Number(depot.Capacity)} and can have shipped {Quote.Number(taken)}";
        }
        return null;
    }

    private string Unsupplied(int row, int period) =>
        $"customer {Quote.Text(customers[row].Id)} cannot be supplied in period {period + 1}: ";
}
