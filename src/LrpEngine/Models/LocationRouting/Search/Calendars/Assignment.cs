namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>A customer as an <see cref="Assignment"/> sees it.</summary>
/// <param name="Costs">By depot; infinite where it may not go.</param>
internal sealed record Client(double[] Costs, (int Day, double Demand)[] Orders)
{
    public double Size { get; } = Orders.Sum(order => order.Demand);
}

/// <summary>
/// Gives each client one depot, cheaply, so that no depot is overloaded on any day. It is an auction: a full depot
/// raises its price until enough clients leave, and they may in turn fill the next.
/// </summary>
internal sealed class Assignment
{
    // Whole clients may go back and forth for ever, so after so many rounds they move only to where they fit.
    private const int BiddingRounds = 30;

    // A depot overbids by this part of the mean cost of a unit, and by so many times more in each round, so that a ring
    // of full depots is soon left.
    private const double Overbid = 0.002;
    private const double OverbidGrowth = 1.25;

    private readonly Client[] clients;
    private readonly double[] capacities;
    private readonly double[] prices;
    private readonly double[][] loads;

    public Assignment(Client[] clients, double[] capacities, int days)
    {
        this.clients = clients;
        this.capacities = capacities;
        prices = new double[capacities.Length];
        loads = Array.ConvertAll(capacities, _ => new double[days]);
        DepotOf = Array.ConvertAll(clients, client => Array.IndexOf(client.Costs, client.Costs.Min()));
        for (int client = 0; client < clients.Length; client++)
            Book(client, 1);

        double perUnit = Cost / Math.Max(double.Epsilon, clients.Sum(client => client.Size));
        for (int round = 0; round <= BiddingRounds && Overload > 0; round++)
        {
            for (int depot = 0; depot < capacities.Length; depot++)
                Shed(depot, Overbid * Math.Pow(OverbidGrowth, round) * perUnit, mustFit: round == BiddingRounds);
        }
    }

    public int[] DepotOf { get; }

    public double Cost => clients.Select((client, i) => client.Costs[DepotOf[i]]).Where(double.IsFinite).Sum();

    /// <summary>The sum of what each depot's busiest day is over its capacity.</summary>
    public double Overload => loads.Select((days, depot) => Math.Max(0, days.Max() - capacities[depot])).Sum();

    private void Shed(int depot, double overbid, bool mustFit)
    {
        if (loads[depot].Max() <= capacities[depot])
            return;
        List<(double Regret, int Client)> leavers = [];
        for (int client = 0; client < clients.Length; client++)
        {
            if (DepotOf[client] == depot && clients[client].Size > 0 && NextBest(client, mustFit) is { } other)
                leavers.Add(((Bid(client, other) - Bid(client, depot)) / clients[client].Size, client));
        }

        leavers.Sort();
        double rise = 0;
        foreach (var (regret, client) in leavers)
        {
            if (!Strains(client) || NextBest(client, mustFit) is not { } other)
                continue;
            Book(client, -1);
            DepotOf[client] = other;
            Book(client, 1);
            rise = Math.Max(rise, regret);
        }

        prices[depot] += rise + overbid;
    }

    private double Bid(int client, int depot) => clients[client].Costs[depot] + prices[depot] * clients[client].Size;

    private int? NextBest(int client, bool mustFit)
    {
        int? best = null;
        double least = double.PositiveInfinity;
        for (int depot = 0; depot < capacities.Length; depot++)
        {
            if (depot == DepotOf[client] || Bid(client, depot) >= least || (mustFit && !Fits(client, depot)))
                continue;
            best = depot;
            least = Bid(client, depot);
        }

        return best;
    }

    private bool Fits(int client, int depot) =>
        Array.TrueForAll(clients[client].Orders, order => loads[depot][order.Day] + order.Demand <= capacities[depot]);

    /// <summary>Whether it orders on a day on which its depot is overloaded.</summary>
    private bool Strains(int client)
    {
        int depot = DepotOf[client];
        foreach (var (day, demand) in clients[client].Orders)
        {
            if (demand > 0 && loads[depot][day] > capacities[depot])
                return true;
        }

        return false;
    }

    private void Book(int client, double sign)
    {
        foreach (var (day, demand) in clients[client].Orders)
            loads[DepotOf[client]][day] += sign * demand;
    }
}
