using LrpEngine.Models.MultiPeriod;

namespace LrpEngine.Exact.Formulations;

/// <summary>The sets and parameters of <see cref="GuerreroModel"/>.</summary>
internal sealed class GuerreroData
{
    public GuerreroData(MultiPeriodInstance instance)
    {
        Instance = instance;
        var depots = instance.Depots.Cast<PeriodDepot>();
        var unordered = depots.Select(depot => depot.Store.InitialStock + instance.Periods * (depot.Production ?? 0));
        MostUnordered = unordered.DefaultIfEmpty().Max();
    }

    public MultiPeriodInstance Instance { get; }

    /// <summary>The most that a depot gets without ordering it.</summary>
    public double MostUnordered { get; }

    /// <summary>The period p + 1.</summary>
    public int End => Instance.Periods + 1;

    public int CustomerCount => Instance.Customers.Count;

    public IEnumerable<int> Periods => Enumerable.Range(1, Instance.Periods);

    public IEnumerable<int> Customers => Enumerable.Range(0, CustomerCount);

    /// <summary>Limits far above what can be moved would only strain the solver's arithmetic.</summary>
    public double MostCarried => Math.Min(Instance.Vehicle.Capacity, Customers.Sum(MostBrought));

    public PeriodCustomer Customer(int j) => (PeriodCustomer)Instance.Customers[j];

    public PeriodDepot Depot(int i) => (PeriodDepot)Instance.Depots[i];

    /// <summary>The periods in which what arrives in period t can be used, with <see cref="End"/>.</summary>
    public IEnumerable<int> UsePeriods(int t)
    {
        int first = Math.Max(t, 1);
        return Enumerable.Range(first, End + 1 - first);
    }

    /// <summary>The paper's q: the cost of keeping a unit from one period until another.</summary>
    public double KeepingCost(Store store, int from, int until) =>
        store.HoldingCosts[from..until].Sum() + Instance.ObsolescenceCost * (until - from);

    /// <summary>No visit need bring more than the rules force, the customer uses, and a depot must be rid of.</summary>
    public double MostBrought(int j)
    {
        double room = Math.Min(Instance.Vehicle.Capacity, Customer(j).Store.Capacity);
        if (Instance.OrdersUpTo)
            return room;
        return Math.Min(room, Instance.MinDelivery + Customer(j).Demands.Sum() + MostUnordered);
    }
}
