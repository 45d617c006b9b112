using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>
/// Quick proofs that a problem has no plan. Where demand cannot be met, they name a customer and a period.
/// </summary>
internal sealed class MultiPeriodInfeasibility(MultiPeriodInstance instance)
{
    private const int MostCustomersNamed = 20;

    private readonly PeriodCustomer[] customers = [.. instance.Customers.Cast<PeriodCustomer>()];
    private readonly PeriodDepot[] usable = [.. instance.Depots.Cast<PeriodDepot>().Where(CanOpen)];
    private readonly DeliveryBounds bounds = new(instance.Customers.Count, instance.Periods);

    /// <summary>Whether it is not excluded, and holds what it has before its first vehicle leaves.</summary>
    public static bool CanOpen(DepotNode depot) =>
        depot.Status != SiteStatus.Excluded && CheckedLegs.IsWithin(FirstStock((PeriodDepot)depot), depot.Capacity);

    /// <summary>None, if no proof is found. That does not make the problem feasible.</summary>
    public IEnumerable<Reason> Reasons()
    {
        List<Reason> reasons = [.. DepotFaults(), .. CustomerFaults().Take(MostCustomersNamed)];

        // The supply is held against delivery bounds, which are all set only if no customer has a fault.
        return reasons.Count > 0 ? reasons : SupplyFaults();
    }

    private static double FirstStock(PeriodDepot depot) => depot.Store.InitialStock + (depot.Production ?? 0);

    private IEnumerable<Reason> DepotFaults()
    {
        var required = instance
            .Depots.Cast<PeriodDepot>()
            .Where(depot => depot.Status == SiteStatus.Required)
            .ToArray();
        foreach (var depot in required.Where(depot => !CanOpen(depot)))
        {
            string fault =
                $"depot {Quote.Text(depot.Id)} is required, but holds {Quote.Number(FirstStock(depot))} "
                + $"in period 1, over its capacity of {Quote.Number(depot.Capacity)}";
            yield return new(fault, "depots", "capacity", depot.Id);
        }
        int places = usable.DistinctBy(depot => depot.Place).Count();
        if (places < instance.FewestDepots)
            yield return Reason.TooFewDepots(instance.FewestDepots, places);
        if (required.Length > instance.MostDepots)
            yield return Reason.TooManyDepots(instance.MostDepots, required.Length, "are required");
    }

    private IEnumerable<Reason> CustomerFaults()
    {
        for (int row = 0; row < customers.Length; row++)
        {
            if (CustomerFault(row) is { } fault)
                yield return Reason.OfCustomer(customers[row], null, fault);
        }
    }

    /// <summary>Why a customer cannot be supplied even by itself. It sets the customer's delivery bounds.</summary>
    private string? CustomerFault(int row)
    {
        var customer = customers[row];
        var store = customer.Store;
        if (!CheckedLegs.IsWithin(store.InitialStock, store.Capacity))
        {
            return $"customer {Quote.Text(customer.Id)} starts period 1 with {Quote.Number(store.InitialStock)}, "
                + $"over its capacity of {Quote.Number(store.Capacity)}";
        }
        int? failing = bounds.Set(row, customer.Demands, store.InitialStock, store.Capacity, instance.Rule);
        return failing is { } period ? Unsupplied(row, period, Obstacle(customer, period)) : null;
    }

    /// <summary>The simplest rule that keeps a customer from getting through a period.</summary>
    private string Obstacle(PeriodCustomer customer, int period)
    {
        var store = customer.Store;
        double demand = customer.Demands[period];
        if (demand > store.Capacity)
            return $"it uses {Quote.Number(demand)}, but holds {Quote.Number(store.Capacity)} at most";

        string vehicleCapacity = $"the vehicle's capacity of {Quote.Number(instance.Vehicle.Capacity)}";
        if (FailingPeriodWithAnyQuantities(customer) == period)
            return $"one visit a period, with {vehicleCapacity}, cannot keep up with its demand";

        string minDelivery = $"minDelivery of {Quote.Number(instance.MinDelivery)}";
        if (instance.OrdersUpTo)
        {
            return "order-up-to must fill it, "
                + $"and no visits that do are between the {minDelivery} and {vehicleCapacity}";
        }
        string room = instance.MinDelivery > instance.Vehicle.Capacity ? "the vehicle" : "its free capacity";
        return $"a {minDelivery} does not fit {room}";
    }

    /// <summary>The first period that a customer cannot get through if only the vehicle limits a delivery.</summary>
    private int? FailingPeriodWithAnyQuantities(PeriodCustomer customer)
    {
        var store = customer.Store;
        var rule = new DeliveryRule(0, instance.Vehicle.Capacity, false);
        return new DeliveryBounds(1, instance.Periods).Set(
            0,
            customer.Demands,
            store.InitialStock,
            store.Capacity,
            rule
        );
    }

    private IEnumerable<Reason> SupplyFaults()
    {
        int[] needy = [.. Enumerable.Range(0, customers.Length).Where(row => bounds.Needed[row][^1] > 0)];
        var tied = needy.Where(row => customers[row].Depot is not null).ToLookup(row => customers[row].Depot ?? "");
        var choices = new DepotChoices(usable, tied.Contains);
        foreach (var clash in choices.Clashes)
            yield return clash;
        var byId = usable.ToDictionary(depot => depot.Id);
        foreach (var rows in tied)
        {
            string name = $"its depot {Quote.Text(rows.Key)}";
            var named = choices.RowsOf(rows.Key);
            if (named.Length == 0 && byId.TryGetValue(rows.Key, out var depot))
                named = [depot];
            var own =
                named.Length > 0
                    ? new Suppliers(name, Forced: [named], Free: [], MostFree: 0)
                    : new Suppliers($"{name}, which cannot open,", Forced: [], Free: [], MostFree: 0);
            if (Shortfall([.. rows], own) is { } fault)
                yield return fault;
        }

        var all = AllSuppliers(choices);
        if (all.MostFree < 0)
            yield return Reason.TooManyDepots(instance.MostDepots, all.Forced.Count);
        else if (Shortfall(needy, all) is { } fault)
            yield return fault;
        foreach (var rows in all.Forced)
        {
            if (rows is [PeriodDepot only] && Overflow(only) is { } fault)
                yield return fault;
        }
    }

    private Suppliers AllSuppliers(DepotChoices choices)
    {
        int mostFree = instance.MostDepots - choices.Forced.Count;
        string name = mostFree < choices.Free.Count ? $"{instance.MostDepots} depots (depotCount.max)" : "the depots";
        return new(name, choices.Forced, choices.Free, mostFree);
    }

    /// <summary>
    /// The first period by which some customers need more than can have been shipped, in all or from any one depot.
    /// </summary>
    private string? Shortfall(int[] rows, Suppliers suppliers)
    {
        for (int period = 0; period < instance.Periods; period++)
        {
            if (ShortfallBy(period, rows, suppliers) is { } fault)
                return fault;
        }
        return null;
    }

    private string? ShortfallBy(int period, int[] rows, Suppliers suppliers)
    {
        double[] supplies =
        [
            .. suppliers.Forced.Select(choice => Supply(choice, period)),
            .. suppliers.Free.Select(choice => Supply(choice, period)).OrderDescending().Take(suppliers.MostFree),
        ];
        double supply = supplies.Sum();
        double largest = supplies.DefaultIfEmpty(0).Max();
        double taken = 0;
        foreach (int row in rows)
        {
            double own = bounds.Needed[row][period];
            taken += own;
            if (!CheckedLegs.IsWithin(taken, supply))
            {
                double needed = rows.Sum(each => bounds.Needed[each][period]);
                string cause =
                    $"it and the others need {Quote.Number(needed)} by then, "
                    + $"but {suppliers.Name} can ship {Quote.Number(supply)}";
                return Unsupplied(row, period, cause);
            }
            if (!CheckedLegs.IsWithin(own, largest))
            {
                string cause =
                    $"it needs {Quote.Number(own)} by then, "
                    + $"but no one depot can ship more than {Quote.Number(largest)}";
                return Unsupplied(row, period, cause);
            }
        }
        return null;
    }

    private double Supply(DepotNode[] alternatives, int period) =>
        alternatives.Max(depot => Supply((PeriodDepot)depot, period));

    /// <summary>The most that a depot can have shipped by the end of a period.</summary>
    private double Supply(PeriodDepot depot, int period)
    {
        int periods = period + 1;
        double carried = periods * Math.Min(depot.Capacity, FleetCapacity(depot));
        double received = depot.Store.InitialStock + periods * (depot.Production ?? double.PositiveInfinity);
        return Math.Min(carried, received);
    }

    private double FleetCapacity(PeriodDepot depot) =>
        Math.Min(depot.MaxRoutes ?? int.MaxValue, customers.Length) * instance.Vehicle.Capacity;

    /// <summary>The first period in which a depot's production fills it, however much it has shipped.</summary>
    private string? Overflow(PeriodDepot depot)
    {
        if (depot.Production is not (> 0 and double production) || !double.IsFinite(depot.Capacity))
            return null;
        for (int period = 1; period < instance.Periods; period++)
        {
            double made = FirstStock(depot) + period * production;
            double shipped = 0;
            for (int row = 0; row < customers.Length && shipped < made; row++)
                shipped += Math.Min(bounds.Full[row][period - 1], period * instance.Vehicle.Capacity);
            shipped = Math.Min(shipped, period * FleetCapacity(depot));
            if (CheckedLegs.IsWithin(made, shipped + depot.Capacity))
                continue;
            return $"depot {Quote.Text(depot.Id)} overflows in period {period + 1}: "
                + $"it has had {Quote.Number(made)} by then, "
                + $"but holds {Quote.Number(depot.Capacity)} and can have shipped {Quote.Number(shipped)}";
        }
        return null;
    }

    private string Unsupplied(int row, int period, string cause) =>
        $"customer {Quote.Text(customers[row].Id)} cannot be supplied in period {period + 1}: {cause}";

    /// <summary>The depots that may supply some customers: all the forced ones, and some of the free ones.</summary>
    /// <param name="Name">What a message calls them.</param>
    private sealed record Suppliers(string Name, List<DepotNode[]> Forced, List<DepotNode[]> Free, int MostFree);
}
