using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Depots.FirstPlans;
using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Chains;

namespace LrpEngine.Depots;

/// <summary>
/// Estimates what a set of at most 64 candidates costs without routing it: opening costs, and a transport problem on
/// radial costs. The transport problem is bounded from below by pricing each depot's capacity (a Lagrangian
/// relaxation).
/// </summary>
internal sealed class DepotEstimate
{
    public const int MostCandidates = 64;

    // Larger problems are estimated on groups of consecutive, and so near, customers.
    private const int MostClients = 640;

    // Prices start from those of a similar set, so they need few rounds.
    private const int PriceRounds = 30;

    private readonly int clients;
    private readonly float[] costs;
    private readonly float[] weights;
    private readonly float[] cheapest;
    private readonly float[] opening;
    private readonly float[] capacity;
    private readonly float firstPriceStep;

    // With goods, capacity is soft: it grows with its price, up to that of overflow.
    private readonly StorageCurve[]? curves;
    private readonly StorageCurve[]? chosenCurves;
    private readonly float[] highestPrice;
    private readonly PlantSurcharge? plants;

    /// <param name="customers">In ascending order.</param>
    /// <param name="reach">Scales the trips, for rankings that lean towards fewer or more depots.</param>
    [MethodImpl(Compile.Hot)]
    public DepotEstimate(
        RouteEngine engine,
        int[] candidates,
        int[] customers,
        VehicleShare share,
        double reach,
        double[]? plantPrices
    )
    {
        var network = engine.Network;
        var stores = DepotStores.Of(network, candidates, PlantPrices = plantPrices);
        double[] loads = network.Goods?.Volume ?? network.Demand;
        int groups = Math.Min(customers.Length, MostClients);
        clients = (groups + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        costs = new float[candidates.Length * clients];
        weights = new float[clients];
        cheapest = new float[clients];
        foreach (int customer in customers)
            Demand += loads[customer];

        // Floats hold money in steps and loads in mean demands, whatever the problem's own units.
        MoneyUnit = engine.Scales.Step;
        LoadUnit = Demand > 0 ? Demand / customers.Length : 1;
        for (int group = 0; group < groups; group++)
        {
            var members = customers.AsSpan(
                (int)((long)group * customers.Length / groups)..(int)((group + 1L) * customers.Length / groups)
            );
            double whole = 0;
            foreach (int member in members)
            {
                weights[group] = weights[group] + (float)(loads[member] / LoadUnit);
                whole = whole + share.Of(member);
            }
            int delegated = members[members.Length / 2];
            double part = share.Of(delegated);
            double factor = whole / part / MoneyUnit;
            for (int i = 0; i < candidates.Length; i++)
            {
                double handling = stores is null
                    ? 0
                    : stores.Handling(i, network.Usage[delegated]) / loads[delegated] * LoadUnit * weights[group];
                Costs[i, group] = (float)(
                    factor * engine.RadialCost(delegated, candidates[i], part, reach) + handling / MoneyUnit
                );
            }
        }
        opening = new float[candidates.Length];
        capacity = new float[candidates.Length];
        highestPrice = new float[candidates.Length];
        if (network.Goods is { } goods && stores is not null)
        {
            curves = StorageCurve.Of(network, goods, candidates, stores, Demand);
            chosenCurves = new StorageCurve[candidates.Length];
        }
        if (network.Goods is { MayBind: true } limited && curves is not null && customers.Length == network.Customers)
            plants = new(limited, candidates, curves, plantPrices);
        for (int i = 0; i < candidates.Length; i++)
        {
            opening[i] = (float)(network.OpeningCost[candidates[i]] / MoneyUnit);
            capacity[i] = (float)(
                Math.Min(network.Throughput(network.Depots[candidates[i]]), 2 * Demand + LoadUnit) / LoadUnit
            );
            highestPrice[i] = curves is null ? float.MaxValue : (float)(curves[i].SteepestSlope * LoadUnit / MoneyUnit);
            if (network.Depots[candidates[i]].MaxRoutes > 0)
                Serving |= 1UL << i;
        }
        firstPriceStep = curves is null ? (float)(0.1 * engine.Scales.PerLoad * LoadUnit / MoneyUnit) : 0.3f;
        Floor = Serving == 0 ? 0 : Uncapacitated(Serving);
    }

    public double[]? PlantPrices { get; }

    public double Demand { get; }

    public double MoneyUnit { get; }

    public double LoadUnit { get; }

    /// <summary>The candidates that may have a route.</summary>
    public ulong Serving { get; }

    /// <summary>What transport would cost with every candidate open and unlimited.</summary>
    private float Floor { get; }

    /// <summary>The table cells read so far: a measure of effort that does not depend on the clock.</summary>
    public long Work { get; private set; }

    private Span2D<float> Costs => new(costs, costs.Length / clients, clients);

    /// <summary>
    /// The estimate, in <see cref="MoneyUnit"/>, or any lower bound on it above <paramref name="cutOff"/>.
    /// <paramref name="prices"/> holds a guess at each candidate's price for a <see cref="LoadUnit"/>, and is improved.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public float Evaluate(ulong set, float cutOff, Span<float> prices)
    {
        float fixedCost = 0;
        for (ulong rest = set; rest != 0; rest &= rest - 1)
            fixedCost += opening[BitOperations.TrailingZeroCount(rest)];
        if (fixedCost + Floor > cutOff)
            return fixedCost + Floor;
        set &= Serving;
        if (plants is not null)
        {
            fixedCost = fixedCost + (float)(plants.Of(set) / MoneyUnit);
            Work = Work + plants.Work;
        }

        Span<float> surplus = stackalloc float[MostCandidates];
        Span<float> steps = stackalloc float[MostCandidates];
        Span<float> tried = stackalloc float[MostCandidates];
        steps.Clear();
        prices.CopyTo(tried);
        if (curves is not null)
            PreferPooledPrices(set, curves, tried, surplus);
        float best = float.NegativeInfinity;
        for (int round = 0; round < PriceRounds; round++)
        {
            float bound = fixedCost + Relax(set, tried, surplus);
            if (bound > best)
            {
                best = bound;
                tried[..prices.Length].CopyTo(prices);
            }
            if (best > cutOff || !MovePrices(set, surplus, steps, tried))
                break;
        }
        return best;
    }

    /// <summary>
    /// Where the map matters little, all prices must move together, which steps of one at a time cannot do.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void PreferPooledPrices(ulong set, StorageCurve[] all, Span<float> prices, Span<float> surplus)
    {
        var chosen = chosenCurves.AsSpan(0, BitOperations.PopCount(set));
        Span<float> pooled = stackalloc float[MostCandidates];
        int count = 0;
        for (ulong rest = set; rest != 0; rest &= rest - 1)
            chosen[count++] = all[BitOperations.TrailingZeroCount(rest)];
        double level = StorageMarket.Level(chosen, Demand);
        for (int depot = 0; depot < all.Length; depot++)
            pooled[depot] = (float)(all[depot].PriceAt(level) * LoadUnit / MoneyUnit);
        if (Relax(set, pooled, surplus) > Relax(set, prices, surplus))
            pooled.CopyTo(prices);
    }

    /// <summary>Transport when each client takes its nearest depot of the set, whatever the capacities.</summary>
    private float Uncapacitated(ulong set)
    {
        cheapest.AsSpan().Fill(float.MaxValue);
        for (; set != 0; set &= set - 1)
            TensorPrimitives.Min(cheapest, Costs.GetRowSpan(BitOperations.TrailingZeroCount(set)), cheapest);
        return TensorPrimitives.Sum(cheapest);
    }

    /// <summary>
    /// Sends each client to its cheapest depot at these prices. Gives the bound, and each depot's load less its
    /// capacity.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private float Relax(ulong set, ReadOnlySpan<float> prices, Span<float> surplus)
    {
        var least = cheapest.AsSpan().Cast<float, Vector<float>>();
        var loads = weights.AsSpan().Cast<float, Vector<float>>()[..least.Length];
        var tagMask = new Vector<int>(MostCandidates - 1);
        least.Fill(new(float.MaxValue));
        for (ulong rest = set; rest != 0; rest &= rest - 1)
        {
            // The depot rides in the low bits of its price, so the minimum also says which won. The 1 keeps a zero from
            // turning denormal.
            int depot = BitOperations.TrailingZeroCount(rest);
            var row = costs.AsSpan(depot * clients, clients).Cast<float, Vector<float>>()[..least.Length];
            var price = new Vector<float>(prices[depot]);
            var tag = new Vector<int>(depot);
            for (int i = 0; i < least.Length; i++)
                least[i] = Vector.MinNative(
                    least[i],
                    Vector.AsVectorSingle(
                        Vector.AndNot(Vector.AsVectorInt32(row[i] + price * loads[i] + Vector<float>.One), tagMask)
                            | tag
                    )
                );
        }
        var total = Vector<float>.Zero;
        foreach (var each in least)
            total += each - Vector<float>.One;
        float bound = Vector.Sum(total);
        for (ulong rest = set; rest != 0; rest &= rest - 1)
        {
            int depot = BitOperations.TrailingZeroCount(rest);
            var load = Vector<float>.Zero;
            var tag = new Vector<int>(depot);
            for (int i = 0; i < least.Length; i++)
                load += loads[i] & Vector.AsVectorSingle(Vector.Equals(Vector.AsVectorInt32(least[i]) & tagMask, tag));
            var (held, profit) = curves is null
                ? (capacity[depot], prices[depot] * capacity[depot])
                : Storage(curves[depot], prices[depot]);
            surplus[depot] = Vector.Sum(load) - held;
            bound -= profit;
            Work += clients;
        }
        return bound;
    }

    [MethodImpl(Compile.Inline)]
    private (float Held, float Profit) Storage(StorageCurve curve, float price)
    {
        var (volume, profit) = curve.At(price * MoneyUnit / LoadUnit);
        return ((float)(volume / LoadUnit), (float)(profit / MoneyUnit));
    }

    /// <summary>
    /// Each price steps against its surplus, faster while the sign holds and slower when it turns. False once none
    /// needs to move.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private bool MovePrices(ulong set, ReadOnlySpan<float> surplus, Span<float> steps, Span<float> prices)
    {
        bool moved = false;
        for (; set != 0; set &= set - 1)
        {
            int depot = BitOperations.TrailingZeroCount(set);
            if (surplus[depot] <= 0 ? prices[depot] == 0 : prices[depot] >= highestPrice[depot])
                continue;
            float sign = surplus[depot] > 0 ? 1 : -1;
            float last = steps[depot];
            steps[depot] =
                last == 0 ? sign * firstPriceStep
                : last * sign > 0 ? last * 1.3f
                : last * -0.5f;
            prices[depot] = Math.Clamp(prices[depot] + steps[depot], 0, highestPrice[depot]);
            moved = true;
        }
        return moved;
    }
}
