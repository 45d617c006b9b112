using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Routing.Chains;

namespace LrpEngine.Depots.Ranking;

/// <summary>
/// What each client costs at each candidate depot, and a transport problem on those costs. A client is a customer, or
/// in a large problem a group of near ones. Floats hold money in steps and loads in mean demands, whatever the
/// problem's own units.
/// </summary>
internal sealed class ClientTable
{
    public const int MostCandidates = 64;

    // Larger problems are estimated on groups of consecutive, and so near, customers.
    private const int MostClients = 640;

    private readonly float[] costs;
    private readonly float[] weights;

    // For each client, its least cost at the last prices.
    private readonly float[] cheapest;

    /// <param name="customers">In ascending order.</param>
    /// <param name="reach">Scales the trips, for rankings that lean towards fewer or more depots.</param>
    [MethodImpl(Compile.Hot)]
    public ClientTable(
        RouteEngine engine,
        int[] candidates,
        int[] customers,
        VehicleShare share,
        double reach,
        double[]? shadowPrices
    )
    {
        var network = engine.Network;
        var depotLoads = network.DepotCost?.EmptyLoads(candidates, shadowPrices);
        double[] loads = network.DepotLoads;
        int groups = Math.Min(customers.Length, MostClients);
        Clients = (groups + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        costs = new float[candidates.Length * Clients];
        weights = new float[Clients];
        cheapest = new float[Clients];
        foreach (int customer in customers)
            Demand += loads[customer];
        MoneyUnit = engine.Scales.Step;
        LoadUnit = Demand > 0 ? Demand / customers.Length : 1;

        for (int group = 0; group < groups; group++)
        {
            int first = (int)((long)group * customers.Length / groups);
            int end = (int)((group + 1L) * customers.Length / groups);
            double vehicles = 0;
            foreach (int member in customers.AsSpan(first..end))
            {
                weights[group] += (float)(loads[member] / LoadUnit);
                vehicles += share.Of(member);
            }

            // The customer in the middle stands for the group.
            int middle = customers[first + (end - first) / 2];
            double part = share.Of(middle);
            double factor = vehicles / part / MoneyUnit;
            double unserved = network.UnservedPrices?[middle] ?? double.PositiveInfinity;
            for (int i = 0; i < candidates.Length; i++)
            {
                double handling = depotLoads?.Handling(i, network.UsageOf(middle)) ?? 0;
                double radial = engine.RadialCost(middle, candidates[i], part, reach);

                // A customer who is left out takes no load. Stock goes by the volume of the group.
                radial = Math.Min(network.HoldsStock ? radial : radial + handling, unserved);
                handling =
                    network.HoldsStock && handling != 0 ? handling / loads[middle] * LoadUnit * weights[group] : 0;
                CostsAt(i)[group] = (float)(factor * radial + handling / MoneyUnit);
            }
        }
    }

    /// <summary>Rounded up to whole vectors. Those beyond the real ones weigh and cost nothing.</summary>
    public int Clients { get; }

    public double Demand { get; }

    public double MoneyUnit { get; }

    public double LoadUnit { get; }

    /// <summary>Transport when each client takes the nearest of some rows, whatever the capacities.</summary>
    public float Uncapacitated(List<int> rows)
    {
        cheapest.AsSpan().Fill(float.MaxValue);
        foreach (int row in rows)
            TensorPrimitives.Min(cheapest, CostsAt(row), cheapest);
        return TensorPrimitives.Sum(cheapest);
    }

    /// <summary>
    /// Sends each client to its cheapest depot at a price for each one's load, and returns what all pay.
    /// </summary>
    /// <param name="rows">By site, the candidate that it has.</param>
    [MethodImpl(Compile.Inline)]
    public float Assign(ulong set, ReadOnlySpan<int> rows, ReadOnlySpan<float> prices)
    {
        var least = Vectors(cheapest);
        var loads = Vectors(weights)[..least.Length];
        var tagMask = new Vector<int>(MostCandidates - 1);
        least.Fill(new(float.MaxValue));
        foreach (int depot in new Bits(set))
        {
            var row = Vectors(CostsAt(rows[depot]))[..least.Length];
            var price = new Vector<float>(prices[depot]);
            var tag = new Vector<int>(depot);
            for (int i = 0; i < least.Length; i++)
            {
                // The depot rides in the low bits of its cost, so the minimum also says which won. The 1 keeps a zero
                // from turning denormal.
                var cost = Vector.AsVectorInt32(row[i] + price * loads[i] + Vector<float>.One);
                least[i] = Vector.MinNative(least[i], Vector.AsVectorSingle(Vector.AndNot(cost, tagMask) | tag));
            }
        }

        var total = Vector<float>.Zero;
        foreach (var each in least)
            total += each - Vector<float>.One;
        return Vector.Sum(total);
    }

    /// <summary>The load that the last <see cref="Assign"/> sent to a depot.</summary>
    [MethodImpl(Compile.Inline)]
    public float LoadAt(int depot)
    {
        var least = Vectors(cheapest);
        var loads = Vectors(weights)[..least.Length];
        var tagMask = new Vector<int>(MostCandidates - 1);
        var tag = new Vector<int>(depot);
        var load = Vector<float>.Zero;
        for (int i = 0; i < least.Length; i++)
        {
            var isHere = Vector.Equals(Vector.AsVectorInt32(least[i]) & tagMask, tag);
            load += loads[i] & Vector.AsVectorSingle(isHere);
        }

        return Vector.Sum(load);
    }

    [MethodImpl(Compile.Inline)]
    private static Span<Vector<float>> Vectors(Span<float> values) => values.Cast<float, Vector<float>>();

    [MethodImpl(Compile.Inline)]
    private Span<float> CostsAt(int depot) => costs.AsSpan(depot * Clients, Clients);
}
