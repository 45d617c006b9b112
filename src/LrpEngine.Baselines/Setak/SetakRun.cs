using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Setak;

/// <summary>
/// What both of the paper's methods work with: orders of customers, their cost, the clock and the best plan.
/// </summary>
internal sealed class SetakRun(RefillNetwork network, SearchRun run)
{
    public Rng Random = run.NewRandom();

    // Steep enough that an order which breaks a limit is seldom preferred to one which does not.
    private const double PenaltyWeight = 100;

    private readonly Aggregator<RefillPlan> aggregator = new(run);
    private readonly OrderRepair repair = new(network);
    private double leastPrice = double.PositiveInfinity;

    public int Customers => network.Customers;

    public bool MustStop => run.Budget.MustStop();

    public RefillPlan Best => aggregator.Best ?? RefillPlan.Whole(network, []);

    public int[] RandomOrder()
    {
        int[] order = [.. Enumerable.Range(0, Customers)];
        Random.Shuffle<int>(order);
        return order;
    }

    /// <summary>The cost of an order's plan, with a penalty on what it breaks.</summary>
    public double Evaluate(int[] order)
    {
        var plan = RefillPlan.Whole(network, repair.ToursOf(order));
        double price = plan.Cost + PenaltyWeight * plan.Excess;
        run.Budget.Spend(1);
        bool isFirstFeasible = plan.IsFeasible && !Best.IsFeasible;
        if (price < leastPrice || isFirstFeasible)
            aggregator.Offer(plan);
        leastPrice = Math.Min(leastPrice, price);
        return price;
    }
}
