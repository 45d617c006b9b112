using LrpEngine.Routing.Rules;

namespace LrpEngine.Depots.Trunks;

/// <summary>
/// About what some depots cost to supply, before they have routes. A unit pays its share of a full truck from the
/// cheapest plant. What plants, detours and empty space add to that, a quick plan tells.
/// </summary>
internal sealed class TrunkEstimate : IDepotLoads
{
    // For each depot.
    private const int Steps = 4;

    // A quick plan chooses among no more plants than this. More keep their prices.
    private const int FewPlants = 16;

    private readonly TrunkCost cost;
    private readonly int[] depots;
    private readonly TrunkNetwork priced;
    private readonly double[] rates;
    private readonly double[] loads;

    public TrunkEstimate(TrunkCost cost, int[] depots, double[]? prices)
    {
        this.cost = cost;
        this.depots = depots;
        priced = cost.Trunks.AtPrices(prices);
        rates = Array.ConvertAll(depots, CheapestRate);
        loads = new double[depots.Length];
    }

    public long Work { get; private set; }

    public double Handling(int place, ReadOnlySpan<double> usage) => rates[place] * usage[0];

    public double Increase(int place, ReadOnlySpan<double> usage) => Handling(place, usage);

    public void Add(int place, ReadOnlySpan<double> usage) => loads[place] += usage[0];

    public double Together(bool isWhole) => Together(loads, isWhole);

    public double Together(ReadOnlySpan<double> amounts, bool isWhole)
    {
        bool choosesPlants = isWhole && cost.Trunks.SharesPlants && cost.Trunks.Plants.Length <= FewPlants;
        if (!choosesPlants && !priced.PaysForTrucks)
            return 0;
        Dictionary<int, double> packed = [];
        double whole = 0;
        double paid = 0;
        for (int place = 0; place < depots.Length; place++)
        {
            // A chain would move customers until the last of several trucks was full or needless.
            double amount = amounts[place];
            whole += amount;
            if (priced.Splits && amount > priced.Capacity)
                amount -= amount % priced.Capacity;
            packed[depots[place]] = amount;
            paid += rates[place] * amount;
        }

        var orders = new TrunkOrders(packed);
        if (orders.Count == 0)
            return 0;
        var planner = new TrunkPlanner(choosesPlants ? cost.Trunks.WithPlantsScaled(orders.Total / whole) : priced);
        var plan = planner.Plan(orders, steps: Steps * orders.Count);
        Work += planner.Work;

        // A set that is hard to supply is tried late, but not ruled out by a quick plan.
        return (plan.IsFeasible ? plan.Cost : 2 * plan.Cost) - paid;
    }

    /// <summary>0 where no plant can supply a depot, which then has no capacity.</summary>
    private double CheapestRate(int depot)
    {
        double least = double.PositiveInfinity;
        for (int plant = 0; plant < priced.Plants.Length && cost.WholeLoad > 0; plant++)
        {
            if (priced.Plants[plant].IsUsable)
                least = Math.Min(least, priced.Rate(plant, depot, cost.WholeLoad));
        }

        return double.IsFinite(least) ? least : 0;
    }
}
