using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>Gives each customer one depot for all days, so that every day's loads fit.</summary>
internal sealed class TerritoryChoice(CalendarProblem problem, ServingCosts serving)
{
    // The estimate knows nothing of routes. A depot that has never served a customer counts as dearer by so many times
    // the customer's least cost.
    private const double VoteWeight = 1;

    private readonly (int Day, double Demand)[][] orders = OrdersByCustomer(problem);

    /// <summary>The design with territories, and whether it seems to have room for all.</summary>
    /// <param name="votes">Routes that show which depots suit the customers.</param>
    /// <param name="settled">The depots of customers who must not move.</param>
    public (Design Design, bool Fits) For(
        Design design,
        IEnumerable<(StatedPlan Plan, double Weight)>? votes = null,
        Dictionary<int, int>? settled = null
    )
    {
        var costs = serving.From(design);
        CountVotes(design, costs, votes ?? []);
        foreach (var (customer, depot) in settled ?? [])
            Settle(costs[customer], PlaceIn(design, depot));
        var clients = Array.ConvertAll(serving.Customers, customer => new Client(
            Array.ConvertAll(costs[customer], cost => serving.Visits[customer] * cost),
            orders[customer]
        ));
        var assignment = new Assignment(clients, serving.CapacitiesOf(design), problem.Days.Count);
        int[] territories = [.. costs.Select(_ => Design.NoDepot)];
        foreach (var (customer, place) in serving.Customers.Zip(assignment.DepotOf))
            territories[customer] = DepotAt(design, costs[customer], place);
        return (design with { Territories = territories }, assignment.Overload == 0);
    }

    /// <summary>A plan's days as votes.</summary>
    public IEnumerable<(StatedPlan Plan, double Weight)> VotesOf(CalendarPlan plan) =>
        plan.Days.Select((day, i) => (day.Stated, Math.Max(problem.LeastRepeats, plan.Sample.Days[i].Repeats)));

    private static (int Day, double Demand)[][] OrdersByCustomer(CalendarProblem problem)
    {
        var lists = problem.Instance.Customers.Select(_ => new List<(int, double)>()).ToArray();
        foreach (var (day, (_, _, orders)) in problem.Days.Index())
        {
            foreach (var order in orders)
                lists[order.Customer].Add((day, order.Demand));
        }

        return Array.ConvertAll(lists, list => list.ToArray());
    }

    private static void Settle(double[] costs, int place)
    {
        for (int other = 0; other < costs.Length && place >= 0 && double.IsFinite(costs[place]); other++)
            costs[other] = other == place ? costs[other] : double.PositiveInfinity;
    }

    /// <summary>One who is best skipped may yet be worth a visit on some day, from its cheapest depot.</summary>
    private static int DepotAt(Design design, double[] costs, int place)
    {
        var allowed = Enumerable.Range(0, design.Depots.Length).Where(each => double.IsFinite(costs[each]));
        return allowed
            .OrderBy(each => each == place ? double.NegativeInfinity : costs[each])
            .Select(each => design.Depots[each])
            .FirstOrDefault(Design.NoDepot);
    }

    private int PlaceIn(Design design, int depot) =>
        problem.Rules.RowIn(design, depot) is { } row ? Array.BinarySearch(design.Depots, row) : -1;

    private void CountVotes(Design design, double[][] costs, IEnumerable<(StatedPlan Plan, double Weight)> votes)
    {
        var tallies = new double[]?[costs.Length];
        foreach (var (plan, weight) in votes)
        {
            foreach (var (customer, depot) in problem.VisitsOf(plan))
            {
                if (PlaceIn(design, depot) is >= 0 and int place)
                    (tallies[customer] ??= new double[design.Depots.Length])[place] += weight;
            }
        }

        foreach (int customer in serving.Customers)
        {
            if (tallies[customer] is not { } tally)
                continue;
            double stake = VoteWeight * costs[customer].Where(double.IsFinite).DefaultIfEmpty().Min();
            double all = tally.Sum();
            for (int place = 0; place < tally.Length; place++)
                costs[customer][place] += stake * (1 - tally[place] / all);
        }
    }
}
