namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>
/// Prices a design without routes, to choose those that are worth routing. Every order goes to its cheapest depot, and
/// a sample of days says what it adds that depots fill up.
/// </summary>
internal sealed class DesignEstimate(CalendarProblem problem, ServingCosts serving, DaySample sample)
{
    /// <summary>A design that seems to leave some orders without room comes after all that do not.</summary>
    public (bool IsShort, double Cost) Of(Design design)
    {
        var costs = serving.From(design);
        double[] capacities = serving.CapacitiesOf(design);
        double cost = problem.Rules.OpeningCost(problem.Rules.Open(design.Depots), design.Plants);
        var cheapest = new int[costs.Length];
        foreach (int customer in serving.Customers)
        {
            cheapest[customer] = Array.IndexOf(costs[customer], costs[customer].Min());
            cost += serving.Visits[customer] * costs[customer][cheapest[customer]];
        }

        bool isShort = double.IsInfinity(cost);
        foreach (var day in sample.Days.TakeWhile(_ => !isShort))
        {
            var orders = problem.Days[day.Day].Orders;
            var loads = new double[capacities.Length];
            foreach (var order in orders)
                loads[cheapest[order.Customer]] += order.Demand;
            if (loads.Zip(capacities).All(depot => depot.First <= depot.Second))
                continue;
            var clients = Array.ConvertAll(orders, order => new Client(costs[order.Customer], [(0, order.Demand)]));
            var assignment = new Assignment(clients, capacities, days: 1);
            cost += day.Repeats * (assignment.Cost - clients.Sum(client => client.Costs.Min()));
            isShort = assignment.Overload > 0;
        }

        return (isShort, cost);
    }
}
