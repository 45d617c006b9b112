using System.Runtime.CompilerServices;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>
/// Takes a layout to a local optimum, by giving clients to depots and centring depots in turn, and says what it then
/// costs. A full depot raises its price until enough clients leave. It serves one thread.
/// </summary>
internal sealed class Descent(Siting siting)
{
    private const int MostSweeps = 40;

    // Prices move so often, and the depots once in so many of those rounds.
    private const int PriceRounds = 24;
    private const int RoundsPerSweep = 4;

    // A price's first step, as a part of what a unit of load costs to deliver. A step grows while its sign holds, and
    // turns and shrinks when it does not.
    private const double FirstStep = 0.1;
    private const double StepGrowth = 1.3;
    private const double StepTurn = -0.5;

    // Loads that add up to a capacity may pass it by rounding.
    private const double Leeway = 1 + 1e-9;

    private readonly Client[] clients = siting.Clients;
    private readonly long[] order = new long[siting.Clients.Length];
    private readonly double load = siting.Clients.Sum(client => client.Load);
    private readonly DepotColumn priceColumn = new(siting);
    private readonly DepotColumn stepColumn = new(siting);
    private readonly DepotColumn surplusColumn = new(siting);
    private readonly DepotColumn roomColumn = new(siting);

    /// <summary>What the clients cost, without the depots' fixed costs.</summary>
    /// <param name="mostWork">After so much of <see cref="Layout.Work"/>, it moves the depots no further.</param>
    public double Run(Layout layout, long mostWork)
    {
        long end = layout.Work + mostWork;
        bool isPriced = layout.IsPriced;
        int sweeps = isPriced ? 1 : MostSweeps;
        while (sweeps > 0 && layout.Work < end && layout.Centre())
            sweeps--;
        if (siting.HasCapacities && (isPriced || IsOverfull(layout)))
            return WithinCapacities(layout, end);
        double cost = 0;
        foreach (double each in layout.Costs)
            cost += each;
        return cost;
    }

    private double WithinCapacities(Layout layout, long end)
    {
        var prices = priceColumn.Cleared(layout);
        for (int place = 0; place < prices.Length; place++)
            prices[place] = layout.Depots[place].Price;
        var steps = stepColumn.Cleared(layout);
        double firstStep = FirstStep * CostPerLoad(layout);
        for (int round = 1; round <= PriceRounds && layout.Work < end; round++)
        {
            var surpluses = Surpluses(layout);
            for (int place = 0; place < prices.Length; place++)
            {
                double sign = surpluses[place] > 0 ? 1 : -1;
                if (sign < 0 && prices[place] == 0)
                    continue;
                double last = steps[place];
                steps[place] = last == 0 ? sign * firstStep : last * (last * sign > 0 ? StepGrowth : StepTurn);
                prices[place] = Math.Max(0, prices[place] + steps[place]);
            }

            layout.SetPrices(prices);
            if (round % RoundsPerSweep == 0 && round < PriceRounds)
                layout.Centre();
        }

        return Fill(layout);
    }

    private bool IsOverfull(Layout layout)
    {
        foreach (double surplus in Surpluses(layout))
        {
            if (surplus > 0)
                return true;
        }

        return false;
    }

    /// <summary>By depot, its load less its capacity.</summary>
    [MethodImpl(Compile.Hot)]
    private Span<double> Surpluses(Layout layout)
    {
        var surpluses = surplusColumn.Cleared(layout);
        for (int place = 0; place < surpluses.Length; place++)
            surpluses[place] = -Leeway * layout.Depots[place].Capacity;
        for (int i = 0; i < clients.Length; i++)
        {
            if (layout.Owners[i] != Layout.Nobody)
                surpluses[layout.Owners[i]] += clients[i].Load;
        }

        return surpluses;
    }

    private double CostPerLoad(Layout layout)
    {
        double cost = 0;
        for (int i = 0; i < clients.Length; i++)
        {
            if (layout.Owners[i] != Layout.Nobody)
                cost +=
                    clients[i].Weight
                    * siting.Atlas.Surface.Distance(clients[i].At, layout.Depots[layout.Owners[i]].At);
        }

        return cost / load;
    }

    /// <summary>
    /// What the clients cost if no depot takes more than it holds. Those go first who would lose most by a second
    /// choice. The prices alone would give a bound, which flatters the layouts whose prices have not settled.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private double Fill(Layout layout)
    {
        for (int i = 0; i < clients.Length; i++)
        {
            double regret = (layout.SecondCost(i) - layout.Costs[i]) / (clients[i].Load + double.Epsilon);
            order[i] = SortKey.Descending((float)Math.Min(regret, float.MaxValue), i);
        }

        Array.Sort(order);
        var room = roomColumn.Cleared(layout);
        for (int place = 0; place < room.Length; place++)
            room[place] = Leeway * layout.Depots[place].Capacity;
        double cost = 0;
        foreach (long key in order)
            cost += Serve(clients[SortKey.IndexOf(key)], layout.Depots, room);
        layout.Work += (long)clients.Length * room.Length;
        return cost;
    }

    /// <summary>From the cheapest depots that have room, a part from each if need be.</summary>
    [MethodImpl(Compile.Hot)]
    private double Serve(in Client client, ReadOnlySpan<Facility> depots, Span<double> room)
    {
        double cost = 0;
        double left = 1;
        while (left > 0)
        {
            int cheapest = Layout.Nobody;
            double least = siting.Unserved(client);
            for (int place = 0; place < depots.Length; place++)
            {
                double there = room[place] > 0 || client.Load == 0 ? siting.CostAt(client, depots[place]) : least;
                if (there < least)
                    (cheapest, least) = (place, there);
            }

            if (cheapest == Layout.Nobody)
                return cost + left * least;
            bool fits = left * client.Load <= room[cheapest];
            double part = fits ? left : room[cheapest] / client.Load;
            cost += part * (least - depots[cheapest].Price * client.Load);
            room[cheapest] = fits ? room[cheapest] - part * client.Load : 0;
            left -= part;
        }

        return cost;
    }
}
