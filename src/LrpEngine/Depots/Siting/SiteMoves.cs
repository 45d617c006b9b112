using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Depots.Siting;

/// <summary>The candidates that are open, and random changes to them that keep the limits on a set of depots.</summary>
internal sealed class SiteMoves
{
    // The part of the moves that open their depots anywhere, and not near those that they close.
    private const double FarChance = 0.3;

    // The part of the near moves that go on to close what their new capacity makes needless.
    private const double TrimChance = 0.6;

    // A draw looks so often for a candidate that is open, or closed, as wanted.
    private const int Looks = 8;

    // A move that leaves too little capacity opens up to so many more.
    private const int MostAdded = 12;

    // How many depots a move closes and opens. Each is listed as often as it is to be drawn.
    private static readonly (int Closed, int Opened)[] Kinds =
    [
        (1, 0),
        (0, 1),
        (1, 1),
        (1, 1),
        (1, 1),
        (1, 1),
        (1, 1),
        (1, 1),
        (2, 1),
        (1, 2),
        (2, 2),
    ];

    private readonly Network network;
    private readonly DepotChoice choice;
    private readonly double demand;
    private readonly double[] throughput;
    private double capacity;

    public SiteMoves(SitingProblem problem)
    {
        network = problem.Engine.Network;
        choice = problem.Choice;
        demand = problem.Customers.Sum(customer => network.RequiredDemand[customer]);
        throughput = Array.ConvertAll(choice.Candidates, depot => Math.Min(problem.CapacityOf(depot), demand));
        Open = [.. problem.Start.Select(depot => Array.BinarySearch(choice.Candidates, depot))];
        capacity = Open.Sum(depot => throughput[depot]);
    }

    /// <summary>A depot is named by its place among the candidates.</summary>
    public List<int> Open { get; }

    /// <summary>Those that the move at hand closes.</summary>
    public List<int> Closing { get; } = [];

    /// <summary>Those that it opens.</summary>
    public List<int> Opening { get; } = [];

    private double CapacityAfter
    {
        get
        {
            double after = capacity;
            foreach (int depot in Opening)
                after += throughput[depot];
            foreach (int depot in Closing)
                after -= throughput[depot];
            return after;
        }
    }

    /// <summary>Makes closing one depot the move at hand. False if that is not allowed.</summary>
    public bool TryClosing(int depot)
    {
        Closing.Clear();
        Opening.Clear();
        Closing.Add(depot);
        return IsAllowed();
    }

    /// <summary>Draws the move at hand. False if it is not allowed.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryDraw(ParcelTable table, ParcelFlow flow, ref Rng random)
    {
        Closing.Clear();
        Opening.Clear();
        var (closed, opened) = Kinds[random.Below(Kinds.Length)];
        int centre = Open[random.Below(Open.Count)];
        bool isFar = random.Chance(FarChance);
        if (closed > 0)
            Closing.Add(centre);
        if (closed > 1 && Near(centre, isOpen: true, table, flow, ref random) is { } second)
            Closing.Add(second);
        for (int i = 0; i < opened || (i < opened + MostAdded && CapacityAfter < demand); i++)
        {
            int replaced = i < Closing.Count ? Closing[i] : centre;
            int around = isFar ? Open[random.Below(Open.Count)] : replaced;
            if (Near(around, isOpen: false, table, flow, ref random) is not { } added || !TryAdd(added, flow))
                return false;
        }

        if (!isFar && random.Chance(TrimChance))
            Trim(centre, table, flow, ref random);
        return IsAllowed();
    }

    /// <summary>
    /// One large depot may stand for many small ones, so the capacity that a move adds closes others.
    /// </summary>
    private void Trim(int centre, ParcelTable table, ParcelFlow flow, ref Rng random)
    {
        int misses = 0;
        while (misses < Looks && CapacityAfter > capacity)
        {
            int around = Closing.Count > 0 ? Closing[random.Below(Closing.Count)] : centre;
            if (
                Near(around, isOpen: true, table, flow, ref random) is { } next
                && CapacityAfter - throughput[next] >= demand
            )
                Closing.Add(next);
            else
                misses++;
        }
    }

    public void Commit()
    {
        capacity = CapacityAfter;
        Closing.ForEach(depot => Open.Remove(depot));
        Open.AddRange(Opening);
    }

    /// <summary>
    /// A candidate outside the move, which one of a depot's parcels lists. The cheaper are the likelier.
    /// </summary>
    private int? Near(int depot, bool isOpen, ParcelTable table, ParcelFlow flow, ref Rng random)
    {
        var cells = flow.Served(depot);
        for (int look = 0; look < Looks; look++)
        {
            int parcel = cells.IsEmpty
                ? random.Below(table.Weights.Length)
                : cells[random.Below(cells.Length)] / table.Width;
            int rank = (int)(random.NextDouble() * random.NextDouble() * (table.Width - 1));
            int other = table.DepotAt[parcel * table.Width + rank];
            if (flow.IsOpen(other) == isOpen && !Closing.Contains(other) && !Opening.Contains(other))
                return other;
        }

        return null;
    }

    /// <summary>A row takes the place of the one that its site has open.</summary>
    private bool TryAdd(int added, ParcelFlow flow)
    {
        if (network.Sizes.HasSizes)
        {
            int[] rows = network.Sizes.ChoicesAt(choice.Candidates[added]);
            if (!rows.Contains(choice.Candidates[added]))
                return false;
            foreach (int row in rows)
            {
                int sibling = Array.BinarySearch(choice.Candidates, row);
                if (Opening.Contains(sibling))
                    return false;
                if (flow.IsOpen(sibling) && !Closing.Contains(sibling))
                    Closing.Add(sibling);
            }
        }

        Opening.Add(added);
        return true;
    }

    /// <summary>A set that lacks capacity may still come nearer to enough.</summary>
    private bool IsAllowed()
    {
        int count = Open.Count + Opening.Count - Closing.Count;
        if (count < Math.Max(1, choice.Fewest) || count > choice.Most || CapacityAfter < Math.Min(demand, capacity))
            return false;
        foreach (int depot in Closing)
        {
            if (network.NeedsSiteOf(choice.Candidates[depot]) && !Reopens(depot))
                return false;
        }

        return true;
    }

    private bool Reopens(int closed) =>
        Opening.Exists(depot =>
            network.Sizes.SiteOf(choice.Candidates[depot]) == network.Sizes.SiteOf(choice.Candidates[closed])
        );
}
