using LrpEngine.Modelling;
using LrpEngine.Models.Refill;

namespace LrpEngine.Studies;

/// <summary>
/// The optimum of a generated refill problem, by dynamic programming over the customers served, the last one and the
/// load used.
/// </summary>
internal static class RefillTour
{
    public static double Optimum(RefillInstance problem)
    {
        var customers = problem.Customers;
        int count = customers.Length;
        int capacity = (int)problem.Vehicle.Capacity;
        static double Length(Node from, Node to) => double.Hypot(from.X - to.X, from.Y - to.Y);
        double[][] direct = [.. customers.Select(from => customers.Select(to => Length(from, to)).ToArray())];
        double[][] refilled =
        [
            .. customers.Select(from =>
                customers
                    .Select(to => problem.Facilities.Min(via => Length(from, via) + via.UseCost + Length(via, to)))
                    .ToArray()
            ),
        ];
        var least = new Dictionary<(int Last, int Used), double>[1 << count];
        void Reach(int served, int last, int used, double cost)
        {
            var states = least[served | 1 << last] ??= [];
            if (used <= capacity && cost < states.GetValueOrDefault((last, used), double.PositiveInfinity))
                states[(last, used)] = cost;
        }
        for (int first = 0; first < count; first++)
            Reach(0, first, (int)customers[first].Demand, Length(problem.Depot, customers[first]));
        for (int served = 1; served < least.Length; served++)
        {
            foreach (var ((last, used), cost) in least[served])
            {
                foreach (int next in Enumerable.Range(0, count).Where(next => (served >> next & 1) == 0))
                {
                    Reach(served, next, used + (int)customers[next].Demand, cost + direct[last][next]);
                    Reach(served, next, (int)customers[next].Demand, cost + refilled[last][next]);
                }
            }
        }
        return least[^1].Min(state => state.Value + Length(customers[state.Key.Last], problem.Depot));
    }
}
