using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>For each period, a list of the routes that a step tries.</summary>
internal sealed class NearRoutes<TMetric>(WorkingTimetable<TMetric> plan)
    where TMetric : struct, IMetric
{
    public const int End = -1;

    // With up to so many routes in a period, all of them are tried.
    private const int FewRoutes = 6;

    // Otherwise those of so many neighbours are.
    private const int Neighbours = 16;

    // A linked list of slots for each period.
    private readonly int[] heads = new int[plan.Periods];
    private int[] next = [];

    // A slot is listed if it bears the present listing's number, so a new listing clears nothing.
    private long[] listedIn = [];
    private long listing;

    public int First(int period) => heads[period];

    public int Next(int slot) => next[slot];

    public void Reset()
    {
        if (next.Length < plan.PeriodOf.Length)
        {
            next = new int[plan.PeriodOf.Length];
            listedIn = new long[plan.PeriodOf.Length];
        }
    }

    /// <summary>Lists the touched routes, and those of a customer's neighbours in some periods.</summary>
    [MethodImpl(Compile.Hot)]
    public void Find(int customer, int firstPeriod, int periods)
    {
        if (plan.Store.Slots <= FewRoutes * plan.Periods)
        {
            FindAll();
            return;
        }

        Clear();
        var neighbours = plan.Network.Neighbours[customer];
        foreach (int neighbour in neighbours[..Math.Min(neighbours.Length, Neighbours)])
            AddRoutesOf(neighbour, firstPeriod, periods);
        foreach (ref readonly var entry in plan.Store.Changes)
            Add(entry.Index);
    }

    [MethodImpl(Compile.Hot)]
    public void FindAll()
    {
        Clear();
        for (int slot = 0; slot < plan.Store.Slots; slot++)
            Add(slot);
    }

    [MethodImpl(Compile.Inline)]
    public void AddRoutesOf(int customer, int firstPeriod, int periods)
    {
        if (!plan.IsMember(customer))
            return;
        foreach (int slot in plan.SlotsOf(customer).Slice(firstPeriod, periods))
        {
            if (slot != WorkingTimetable<TMetric>.NoVisit)
                Add(slot);
        }
    }

    [MethodImpl(Compile.Inline)]
    public void Add(int slot)
    {
        if (listedIn[slot] == listing || plan.Store.Routes[slot].Count == 0)
            return;
        ref int head = ref heads[plan.PeriodOf[slot]];
        listedIn[slot] = listing;
        next[slot] = head;
        head = slot;
    }

    [MethodImpl(Compile.Inline)]
    private void Clear()
    {
        listing++;
        heads.AsSpan().Fill(End);
    }
}
