using LrpEngine.Modelling;
using LrpEngine.Models.Refill;

namespace LrpEngine.Studies;

/// <summary>
/// The optimum of a generated refill problem, by dynamic programming over the customers served, the last one and the
/// load used.
/// </summary>
internal sealed class RefillOptimum(RefillInstance instance)
{
    // For each set of served customers, as a bit mask, the least cost of each state.
    private readonly Dictionary<State, double>[] least =
    [
        .. Enumerable.Range(0, 1 << instance.Customers.Length).Select(_ => new Dictionary<State, double>()),
    ];

    public static double Of(RefillInstance instance) => new RefillOptimum(instance).Solve();

    private double Solve()
    {
        var customers = instance.Customers;
        double[][] direct = BetweenCustomers(Length);
        double[][] refilled = BetweenCustomers(CostWithRefill);
        for (int first = 0; first < customers.Length; first++)
            Reach(served: 0, first, usedBefore: 0, Length(instance.Depot, customers[first]));
        for (int served = 1; served < least.Length; served++)
        {
            int[] unserved = [.. Enumerable.Range(0, customers.Length).Where(next => (served & (1 << next)) == 0)];
            foreach (var (state, cost) in least[served])
            {
                foreach (int next in unserved)
                {
                    Reach(served, next, state.Used, cost + direct[state.Last][next]);
                    Reach(served, next, usedBefore: 0, cost + refilled[state.Last][next]);
                }
            }
        }
        return least[^1].Min(end => end.Value + Length(customers[end.Key.Last], instance.Depot));
    }

    private void Reach(int served, int next, int usedBefore, double cost)
    {
        var state = new State(next, usedBefore + (int)instance.Customers[next].Demand);
        var costs = least[served | (1 << next)];
        if (state.Used <= instance.Vehicle.Capacity && cost < costs.GetValueOrDefault(state, double.PositiveInfinity))
            costs[state] = cost;
    }

    private double[][] BetweenCustomers(Func<Node, Node, double> cost) =>
        Array.ConvertAll(instance.Customers, from => Array.ConvertAll(instance.Customers, to => cost(from, to)));

    private double CostWithRefill(Node from, Node to) =>
        instance.Facilities.Min(via => Length(from, via) + via.UseCost + Length(via, to));

    private static double Length(Node from, Node to) => double.Hypot(from.X - to.X, from.Y - to.Y);

    /// <summary>The last customer, and the load used since the last refill.</summary>
    private readonly record struct State(int Last, int Used);
}
