using System.Runtime.CompilerServices;
using LrpEngine.Depots.Trunks;
using LrpEngine.Routing.Chains;

namespace LrpEngine.Depots.Ranking;

/// <summary>
/// Estimates what a set of at most 64 sites costs without routing it: opening costs, and a transport problem on
/// radial costs. The transport problem is bounded from below by pricing each depot's capacity (a Lagrangian
/// relaxation).
/// </summary>
internal sealed class DepotEstimate
{
    public const int MostCandidates = ClientTable.MostCandidates;

    // Prices start from those of a similar set, so they need few rounds.
    private const int PriceRounds = 30;

    // A price's first step: this part of the moderate price of an overload, or so many steps for a soft capacity.
    private const double FirstStepShare = 0.1;
    private const float FirstSoftStep = 0.3f;

    // A price's step grows while its sign holds, and turns and shrinks when it does not.
    private const float StepGrowth = 1.3f;
    private const float StepTurn = -0.5f;

    private readonly ClientTable clients;

    // By row.
    private readonly bool[] serves;
    private readonly float[] opening;
    private readonly float[] capacity;
    private readonly float[] highestPrice;
    private readonly float firstPriceStep;

    // What transport would cost with every candidate open and unlimited.
    private readonly float floor;

    // Null where capacities are hard.
    private readonly ISoftCapacities? soft;

    // Null where depots need no trunk routes.
    private readonly TrunkSurcharge? trunks;

    /// <param name="customers">In ascending order.</param>
    /// <param name="reach">Scales the trips, for rankings that lean towards fewer or more depots.</param>
    [MethodImpl(Compile.Hot)]
    public DepotEstimate(
        RouteEngine engine,
        int[] candidates,
        int[] customers,
        VehicleShare share,
        double reach,
        double[]? shadowPrices
    )
    {
        var network = engine.Network;
        Sites = new(network.Sizes, candidates);
        ShadowPrices = shadowPrices;
        clients = new(engine, candidates, customers, share, reach, shadowPrices);
        soft = (network.DepotCost as IPooledCapacity)?.CapacitiesOf(
            candidates,
            Demand,
            shadowPrices,
            isWhole: customers.Length == network.Customers
        );
        if (network.DepotCost is TrunkCost trunkCost)
            trunks = new(trunkCost, candidates, customers, shadowPrices);
        List<int> serving = [];
        serves = new bool[candidates.Length];
        opening = new float[candidates.Length];
        capacity = new float[candidates.Length];
        highestPrice = new float[candidates.Length];
        for (int i = 0; i < candidates.Length; i++)
        {
            opening[i] = (float)(network.OpeningCost[candidates[i]] / MoneyUnit);

            // More than all the demand is as good as unlimited, and stays a number.
            capacity[i] = (float)(Math.Min(network.Throughput(candidates[i]), 2 * Demand + LoadUnit) / LoadUnit);
            highestPrice[i] = soft is null ? float.MaxValue : ToUnits(soft.HighestPrice(i));
            serves[i] = network.Depots[candidates[i]].MaxRoutes > 0;
            if (serves[i])
                serving.Add(i);
        }

        firstPriceStep = soft is null ? ToUnits(FirstStepShare * engine.Scales.PerLoad) : FirstSoftStep;
        floor = serving.Count == 0 ? 0 : clients.Uncapacitated(serving);
    }

    public double[]? ShadowPrices { get; }

    public double Demand => clients.Demand;

    public CandidateSites Sites { get; }

    /// <summary>The table cells read so far: a measure of effort that does not depend on the clock.</summary>
    public long Work { get; private set; }

    private double MoneyUnit => clients.MoneyUnit;

    private double LoadUnit => clients.LoadUnit;

    /// <summary>One of its prices, in the problem's money for a unit of load.</summary>
    public double ToMoney(float price) => price * MoneyUnit / LoadUnit;

    /// <summary>Those sites of a set that may have a route.</summary>
    [MethodImpl(Compile.Inline)]
    public ulong Serving(ulong set, ReadOnlySpan<int> rows)
    {
        foreach (int site in new Bits(set))
            set &= serves[rows[site]] ? ulong.MaxValue : ~(1UL << site);
        return set;
    }

    /// <summary>The estimate, in costs of a step, or any lower bound on it above <paramref name="cutOff"/>.</summary>
    /// <param name="rows">By site, the row that it has.</param>
    /// <param name="prices">A guess at the price of each site's capacity, which is improved.</param>
    [MethodImpl(Compile.Hot)]
    public float Evaluate(ulong set, ReadOnlySpan<int> rows, float cutOff, Span<float> prices)
    {
        float fixedCost = 0;
        foreach (int site in new Bits(set))
            fixedCost += opening[rows[site]];
        float leastTrunks = (float)((trunks?.Least ?? 0) / MoneyUnit);
        if (fixedCost + floor + leastTrunks > cutOff)
            return fixedCost + floor + leastTrunks;
        set = Serving(set, rows);

        Span<float> surplus = stackalloc float[MostCandidates];
        Span<float> steps = stackalloc float[MostCandidates];
        Span<float> tried = stackalloc float[MostCandidates];
        steps.Clear();
        prices.CopyTo(tried);
        if (soft is not null)
        {
            fixedCost += (float)(soft.Surcharge(set, rows) / MoneyUnit);
            Work += soft.SurchargeWork;
            PreferPooledPrices(set, rows, soft, tried, surplus);
        }

        float best = float.NegativeInfinity;
        for (int round = 0; round < PriceRounds; round++)
        {
            float bound = fixedCost + Relax(set, rows, tried, surplus);
            if (bound > best)
            {
                best = bound;
                tried[..prices.Length].CopyTo(prices);
            }

            if (best + leastTrunks > cutOff)
                return best + leastTrunks;
            if (!MovePrices(set, rows, surplus, steps, tried))
                break;
        }

        if (trunks is null)
            return best;
        clients.Assign(set, rows, prices);
        foreach (int site in new Bits(set))
            trunks.Add(rows[site], clients.LoadAt(site) * LoadUnit);
        best += (float)(trunks.OfAdded(out long work) / MoneyUnit);
        Work += work;
        return best;
    }

    private float ToUnits(double price) => (float)(price * LoadUnit / MoneyUnit);

    /// <summary>
    /// Where the map matters little, all prices must move together, which steps of one at a time cannot do.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void PreferPooledPrices(
        ulong set,
        ReadOnlySpan<int> rows,
        ISoftCapacities capacities,
        Span<float> prices,
        Span<float> surplus
    )
    {
        Span<double> inMoney = stackalloc double[MostCandidates];
        Span<float> pooled = stackalloc float[MostCandidates];
        capacities.PooledPrices(set, rows, inMoney);
        for (int depot = 0; depot < rows.Length; depot++)
            pooled[depot] = ToUnits(inMoney[depot]);
        if (Relax(set, rows, pooled, surplus) > Relax(set, rows, prices, surplus))
            pooled.CopyTo(prices);
    }

    /// <summary>Gives the bound at some prices, and each depot's load less its capacity.</summary>
    [MethodImpl(Compile.Hot)]
    private float Relax(ulong set, ReadOnlySpan<int> rows, ReadOnlySpan<float> prices, Span<float> surplus)
    {
        float bound = clients.Assign(set, rows, prices);
        foreach (int depot in new Bits(set))
        {
            var (held, profit) = CapacityAt(rows[depot], prices[depot]);
            surplus[depot] = clients.LoadAt(depot) - held;
            bound -= profit;
            Work += clients.Clients;
        }

        return bound;
    }

    /// <summary>What a depot holds at a price, and what that earns.</summary>
    [MethodImpl(Compile.Inline)]
    private (float Held, float Profit) CapacityAt(int depot, float price)
    {
        if (soft is null)
            return (capacity[depot], price * capacity[depot]);
        var (volume, profit) = soft.At(depot, ToMoney(price));
        return ((float)(volume / LoadUnit), (float)(profit / MoneyUnit));
    }

    /// <summary>Each price steps against its surplus. False once none needs to move.</summary>
    [MethodImpl(Compile.Inline)]
    private bool MovePrices(
        ulong set,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<float> surplus,
        Span<float> steps,
        Span<float> prices
    )
    {
        bool moved = false;
        foreach (int depot in new Bits(set))
        {
            bool isOverloaded = surplus[depot] > 0;
            bool isAtLimit = isOverloaded ? prices[depot] >= highestPrice[rows[depot]] : prices[depot] == 0;
            if (isAtLimit)
                continue;
            float sign = isOverloaded ? 1 : -1;
            float last = steps[depot];
            if (last == 0)
                steps[depot] = sign * firstPriceStep;
            else
                steps[depot] = last * (last * sign > 0 ? StepGrowth : StepTurn);
            prices[depot] = Math.Clamp(prices[depot] + steps[depot], 0, highestPrice[rows[depot]]);
            moved = true;
        }

        return moved;
    }
}
