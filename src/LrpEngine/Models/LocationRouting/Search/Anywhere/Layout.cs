using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>
/// Some open depots, with each client at the one where it costs least. A change to one depot takes one pass over the
/// clients.
/// </summary>
internal sealed class Layout
{
    public const int Nobody = -1;

    private readonly Siting siting;
    private readonly Client[] clients;
    private readonly List<Facility> depots;

    // By depot: whether its clients have changed since it was last centred among them.
    private readonly List<bool> isUnsettled;
    private readonly List<Anchor> anchors;

    // By client.
    private readonly int[] owners;
    private readonly double[] costs;

    public Layout(Siting siting)
    {
        this.siting = siting;
        clients = siting.Clients;
        depots = new(siting.DepotRoom);
        isUnsettled = new(siting.DepotRoom);

        // A depot is drawn to its clients and to its plant.
        anchors = new(clients.Length + 1);
        owners = new int[clients.Length];
        costs = new double[clients.Length];
        AssignAll();
    }

    /// <summary>The costs that it has worked out: a measure of effort that does not depend on the clock.</summary>
    public long Work;

    public ReadOnlySpan<Facility> Depots => CollectionsMarshal.AsSpan(depots);

    /// <summary>By client, its depot's place, or <see cref="Nobody"/>.</summary>
    public ReadOnlySpan<int> Owners => owners;

    /// <summary>By client.</summary>
    public ReadOnlySpan<double> Costs => costs;

    public int NewCount => (int)Sum(static depot => depot.IsNew ? 1 : 0);

    public double Capacity => Sum(static depot => depot.Capacity);

    public double FixedCost => Sum(static depot => depot.Fixed);

    /// <summary>Whether some depot's capacity has a price.</summary>
    public bool IsPriced => Sum(static depot => depot.Price) > 0;

    public void CopyFrom(Layout other)
    {
        depots.Clear();
        depots.AddRange(other.depots);
        isUnsettled.Clear();
        isUnsettled.AddRange(other.isUnsettled);
        other.owners.CopyTo(owners, 0);
        other.costs.CopyTo(costs, 0);
    }

    public void Add(Facility depot)
    {
        depots.Add(depot);
        isUnsettled.Add(true);
        Replace(depots.Count - 1, depot);
    }

    /// <summary>The last depot takes its place.</summary>
    public void RemoveAt(int place)
    {
        Replace(place, depots[place] with { IsIdle = true });
        int last = depots.Count - 1;
        depots[place] = depots[last];
        isUnsettled[place] = isUnsettled[last];
        owners.AsSpan().Replace(last, place);
        depots.RemoveAt(last);
        isUnsettled.RemoveAt(last);
    }

    [MethodImpl(Compile.Hot)]
    public void Replace(int place, Facility depot)
    {
        depots[place] = depot;
        for (int i = 0; i < clients.Length; i++)
        {
            double cost = siting.CostAt(clients[i], depot);
            if (cost < costs[i])
                Give(i, place, cost);
            else if (owners[i] == place && cost > costs[i])
                Assign(i);
        }

        Work += clients.Length;
    }

    /// <summary>By depot, the price of its capacity.</summary>
    public void SetPrices(ReadOnlySpan<double> prices)
    {
        for (int place = 0; place < depots.Count; place++)
            depots[place] = depots[place] with { Price = prices[place] };
        AssignAll();
    }

    /// <summary>What a client would cost without its depot.</summary>
    [MethodImpl(Compile.Hot)]
    public double SecondCost(int client) => Cheapest(client, barred: owners[client]).Cost;

    /// <summary>
    /// Moves each new depot whose clients have changed to their median (Cooper 1964). False if there was none.
    /// </summary>
    public bool Centre()
    {
        bool hasMoved = false;
        for (int place = 0; place < depots.Count; place++)
        {
            if (!isUnsettled[place] || !depots[place].IsNew)
                continue;
            isUnsettled[place] = false;
            Centre(place);
            hasMoved = true;
        }

        return hasMoved;
    }

    [MethodImpl(Compile.Hot)]
    private void Centre(int place)
    {
        var depot = depots[place];
        double load = 0;
        anchors.Clear();
        for (int i = 0; i < clients.Length; i++)
        {
            if (owners[i] != place)
                continue;
            anchors.Add(new(clients[i].At, clients[i].Weight, clients[i].Reach));
            load += clients[i].Load;
        }

        if (siting.Facilities.PlantOf(depot.At, load) is { } plant)
            anchors.Add(plant);
        var surface = siting.Atlas.Surface;
        var pulls = CollectionsMarshal.AsSpan(anchors);
        var spot = Median.Rough.Find(surface, pulls, depot.At, ref Work);
        if (Median.Standing(surface, pulls, spot).CompareTo(Median.Standing(surface, pulls, depot.At)) < 0)
            Replace(place, siting.Facilities.NewAt(spot) with { Price = depot.Price });
    }

    /// <summary>LINQ's would allocate an enumerator.</summary>
    private double Sum(Func<Facility, double> term)
    {
        double sum = 0;
        foreach (ref readonly var depot in Depots)
            sum += term(depot);
        return sum;
    }

    private void AssignAll()
    {
        for (int i = 0; i < clients.Length; i++)
            Assign(i);
    }

    [MethodImpl(Compile.Hot)]
    private void Assign(int client)
    {
        var (place, cost) = Cheapest(client, barred: Nobody);
        Give(client, place, cost);
    }

    [MethodImpl(Compile.Inline)]
    private (int Place, double Cost) Cheapest(int client, int barred)
    {
        var open = Depots;
        int cheapest = Nobody;
        double least = siting.Unserved(clients[client]);
        for (int place = 0; place < open.Length; place++)
        {
            double cost = siting.CostAt(clients[client], open[place]);
            if (cost < least && place != barred)
                (cheapest, least) = (place, cost);
        }

        Work += open.Length;
        return (cheapest, least);
    }

    [MethodImpl(Compile.Inline)]
    private void Give(int client, int place, double cost)
    {
        int former = owners[client];
        costs[client] = cost;
        if (former == place)
            return;
        owners[client] = place;
        if (place != Nobody)
            isUnsettled[place] = true;
        if (former != Nobody && former < isUnsettled.Count)
            isUnsettled[former] = true;
    }
}
