using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>The routes that a step tries, of all its periods.</summary>
/// <remarks>Which routes are new to the list cannot be predicted, so nothing here branches on it.</remarks>
internal sealed class NearRoutes<TMetric>(WorkingTimetable<TMetric> plan)
    where TMetric : struct, IMetric
{
    // With up to so many routes in a period, all of them are tried.
    private const int FewRoutes = 6;

    // Otherwise those of so many neighbours are.
    private const int Neighbours = 16;

    private int[] slots = [];
    private int[] chosen = [];
    private int count;

    // A slot is listed if the place after it bears the present listing's number, so a new listing clears nothing. The
    // first place is that of no visit, and always counts as listed.
    private long[] listedIn = [];
    private long listing;

    public void Reset()
    {
        int places = plan.PeriodOf.Length + 1;
        if (slots.Length < places)
        {
            slots = new int[places];
            chosen = new int[places];
            listedIn = new long[places];
        }
    }

    /// <summary>Those of the listed routes that leave a depot in some periods.</summary>
    [MethodImpl(Compile.Hot)]
    public ReadOnlySpan<int> From(int depot, int firstPeriod, int periods)
    {
        var routes = plan.Store.Routes;
        int[] periodOf = plan.PeriodOf;
        int[] list = chosen;
        int found = 0;
        foreach (int slot in slots.AsSpan(0, count))
        {
            ref readonly var route = ref routes[slot];
            list[found] = slot;
            int isInPeriods = (uint)(periodOf[slot] - firstPeriod) < (uint)periods ? 1 : 0;
            found += isInPeriods & (route.Depot == depot ? 1 : 0) & (route.Count > 0 ? 1 : 0);
        }

        return list.AsSpan(0, found);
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
            Add([entry.Index]);
    }

    [MethodImpl(Compile.Hot)]
    public void FindAll()
    {
        Clear();
        for (int slot = 0; slot < plan.Store.Slots; slot++)
            Add([slot]);
    }

    [MethodImpl(Compile.Inline)]
    public void AddRoutesOf(int customer, int firstPeriod, int periods)
    {
        if (plan.IsMember(customer))
            Add(plan.SlotsOf(customer).Slice(firstPeriod, periods));
    }

    [MethodImpl(Compile.Inline)]
    public void Add(ReadOnlySpan<int> added)
    {
        int[] list = slots;
        long[] marks = listedIn;
        long mark = listing;
        int end = count;
        foreach (int slot in added)
        {
            list[end] = slot;
            end += marks[slot + 1] != mark ? 1 : 0;
            marks[slot + 1] = mark;
        }

        count = end;
    }

    [MethodImpl(Compile.Inline)]
    private void Clear()
    {
        listing++;
        listedIn[WorkingTimetable<TMetric>.NoVisit + 1] = listing;
        count = 0;
    }
}
