namespace LrpEngine.Depots.Trunks;

/// <summary>
/// Which plants to open and whom they supply, if every unit paid its share of a full truck. For given plants that is a
/// transport problem, and for a freight rate it is exact.
/// </summary>
internal sealed class Sourcing
{
    // A price that outweighs all costs is so many times an estimate of them.
    private const double Outweighing = 1e3;

    // As a part of the cost, a gain that is more than rounding.
    private const double LeastGain = 1e-9;

    private readonly TrunkNetwork network;
    private readonly TrunkOrders orders;
    private readonly Transport transport;
    private readonly double[] capacities;
    private readonly double perShortfall;

    public Sourcing(TrunkNetwork network, TrunkOrders orders)
    {
        this.network = network;
        this.orders = orders;
        int plants = network.Plants.Length;
        capacities = new double[plants];
        IsOpen = Array.ConvertAll(network.Plants, plant => plant.IsUsable);
        transport = new(orders.Count, plants);
        var costs = transport.Costs;
        double dearest = network.Plants.Sum(plant => plant.CostToOpen);
        for (int place = 0; place < orders.Count; place++)
        {
            double onBoard = Math.Min(orders.Total, network.MaxStops * orders.Loads[place]);
            double most = 0;
            for (int plant = 0; plant < plants; plant++)
            {
                var (truck, unit) = network.Shuttle(plant, orders.Depots[place]);
                costs[place, plant] = unit + truck / Math.Min(network.Capacity, onBoard);
                if (double.IsFinite(truck))
                    most = Math.Max(most, truck + costs[place, plant] * orders.Loads[place]);
            }

            dearest += most;
        }

        Fault = dearest > 0 ? Outweighing * dearest : 1;
        perShortfall = Fault / orders.Loads.Min();
        transport.PriceShortfall(perShortfall);
    }

    /// <summary>A price that outweighs all costs.</summary>
    public double Fault { get; }

    public bool[] IsOpen { get; }

    /// <summary>
    /// The cells of the transport problems so far: a measure of effort that does not depend on the clock.
    /// </summary>
    public long Work { get; private set; }

    /// <summary>What a plant sends to a depot, by its place in the orders, once plants have been chosen.</summary>
    public double Flow(int place, int plant) => transport.Flows[place, plant];

    /// <summary>Opens just these plants, and those that cost nothing to open.</summary>
    public void Open(int[] plants)
    {
        for (int plant = 0; plant < IsOpen.Length; plant++)
            IsOpen[plant] = network.Plants[plant].IsUsable && (!IsChoice(plant) || plants.Contains(plant));
    }

    /// <summary>Opens, closes and swaps plants while that gains, or until it has done so much work.</summary>
    public void ChoosePlants(long mostWork)
    {
        int[] choices = [.. Enumerable.Range(0, IsOpen.Length).Where(IsChoice)];
        double cost = Solve();
        if (choices.Length == 0)
            return;
        bool hasGained;
        do
        {
            hasGained = false;
            foreach (int plant in choices)
                hasGained |= TryFlip([plant], ref cost);
            for (int i = 0; i < choices.Length && !hasGained; i++)
            {
                for (int j = 0; j < i && Work < mostWork; j++)
                    hasGained |=
                        IsOpen[choices[i]] != IsOpen[choices[j]] && TryFlip([choices[i], choices[j]], ref cost);
            }
        } while (hasGained && Work < mostWork);
        Solve();
    }

    /// <summary>
    /// For each plant, a price for each unit that stands for its limit, or for its opening while it is closed. Null if
    /// all are 0.
    /// </summary>
    public double[]? Prices()
    {
        Solve();
        double usualOutput = orders.Total / Math.Max(1, IsOpen.Count(true));
        var prices = new double[IsOpen.Length];
        for (int plant = 0; plant < prices.Length; plant++)
        {
            var terms = network.Plants[plant];
            if (!IsOpen[plant] && terms.IsUsable)
                prices[plant] = terms.CostToOpen / Math.Min(terms.Capacity, usualOutput);
            else if (transport.Prices[plant] < perShortfall / 2)
                prices[plant] = transport.Prices[plant];
        }

        return prices.ContainsAnyExcept(0) ? prices : null;
    }

    private bool IsChoice(int plant) => network.Plants[plant] is { IsUsable: true, CostToOpen: > 0 };

    private bool TryFlip(ReadOnlySpan<int> plants, ref double cost)
    {
        Flip(plants);
        double flipped = Solve();
        if (flipped >= cost * (1 - LeastGain))
        {
            Flip(plants);
            return false;
        }

        cost = flipped;
        return true;
    }

    private void Flip(ReadOnlySpan<int> plants)
    {
        foreach (int plant in plants)
            IsOpen[plant] = !IsOpen[plant];
    }

    private double Solve()
    {
        double opening = 0;
        for (int plant = 0; plant < capacities.Length; plant++)
        {
            capacities[plant] = IsOpen[plant] ? network.Plants[plant].Capacity : 0;
            opening += IsOpen[plant] ? network.Plants[plant].CostToOpen : 0;
        }

        long before = transport.Work;
        var (cost, shortfall) = transport.Solve(capacities, orders.Loads);
        Work += transport.Work - before;
        return opening + cost + perShortfall * shortfall;
    }
}
