using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Depots.Ranking;

/// <summary>The sets of candidates that may be open, and the random moves between them.</summary>
internal sealed class DepotMoves
{
    // Half of the moves end by closing depots that the others have made needless.
    private const double KeepSpareChance = 0.5;

    // How many depots a move closes and opens. Each is listed as often as it is to be drawn.
    private static readonly (int Closed, int Opened)[] Kinds =
    [
        (1, 0),
        (1, 0),
        (1, 0),
        (0, 1),
        (0, 1),
        (1, 1),
        (1, 1),
        (1, 1),
        (1, 1),
        (2, 1),
        (1, 2),
        (2, 2),
    ];

    private readonly DepotChoice choice;
    private readonly double demand;
    private readonly ulong serving;
    private readonly ulong all;
    private readonly ulong forced;
    private readonly double[] throughput;
    private readonly double smallest = double.PositiveInfinity;

    public DepotMoves(Network network, DepotChoice choice, DepotEstimate estimate)
    {
        this.choice = choice;
        demand = estimate.Demand;
        serving = estimate.Serving;
        throughput = new double[choice.Candidates.Length];
        for (int i = 0; i < throughput.Length; i++)
        {
            all |= 1UL << i;
            if (network.MustOpen[choice.Candidates[i]])
                forced |= 1UL << i;
            throughput[i] = Math.Min(network.Throughput(choice.Candidates[i]), demand);
            smallest = Math.Min(smallest, throughput[i]);
        }
    }

    /// <summary>How many candidates may be either open or closed.</summary>
    public int FreeCount => BitOperations.PopCount(all & ~forced);

    /// <summary>Some depots, and those that must open.</summary>
    public ulong SetOf(int[] depots)
    {
        ulong set = forced;
        foreach (int depot in depots)
            set |= 1UL << Array.BinarySearch(choice.Candidates, depot);
        return set;
    }

    [MethodImpl(Compile.Inline)]
    public bool IsAllowed(ulong set)
    {
        int count = BitOperations.PopCount(set);
        return count >= choice.Fewest && count <= choice.Most && (set & serving) != 0 && Capacity(set) >= demand;
    }

    /// <summary>
    /// Closes and opens a depot or two, then fits the capacity to the demand, since one large depot may stand for many
    /// small ones.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public ulong Propose(ulong set, ref Rng random)
    {
        var (closed, opened) = Kinds[random.Below(Kinds.Length)];
        ulong next = set;
        for (int i = 0; i < closed; i++)
            next &= ~Bits.AnyOf(next & ~forced, ref random);
        for (int i = 0; i < opened; i++)
            next |= Bits.AnyOf(all & ~(set | next), ref random);

        double spare = Capacity(next) - demand;
        while (spare < 0)
        {
            ulong added = Bits.AnyOf(all & ~(set | next), ref random);
            if (added == 0)
                break;
            next |= added;
            spare += Capacity(added);
        }

        return random.Chance(KeepSpareChance) ? next : next & ~Needless(set & next & ~forced, spare, ref random);
    }

    /// <summary>Some of a set's depots, tried in random order, whose capacity together is spare.</summary>
    [MethodImpl(Compile.Inline)]
    private ulong Needless(ulong untried, double spare, ref Rng random)
    {
        ulong needless = 0;
        while (true)
        {
            ulong depot = Bits.AnyOf(untried, ref random);
            if (depot == 0 || spare < smallest)
                return needless;
            untried &= ~depot;
            if (Capacity(depot) > spare)
                continue;
            needless |= depot;
            spare -= Capacity(depot);
        }
    }

    [MethodImpl(Compile.Inline)]
    private double Capacity(ulong set)
    {
        double capacity = 0;
        foreach (int depot in new Bits(set))
            capacity += throughput[depot];
        return capacity;
    }
}
