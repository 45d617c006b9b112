using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Geometry;

namespace LrpEngine.Routing.Moves.Gaps;

/// <remarks>
/// Where times are all that gaps know, this part mends them after an edit in place of filling them anew. It works from
/// the edit outwards, and stops in each direction at the first stop whose hours absorb the change.
/// </remarks>
internal sealed partial class GapTable<TMetric>
{
    public bool CanSplice { get; }

    /// <summary>To be called after a customer has been put in a gap.</summary>
    /// <param name="before">The route's gaps as they were.</param>
    [MethodImpl(Compile.Hot)]
    public void SpliceIn(int slot, in GapHeader before, int gap)
    {
        ref var header = ref Follow(slot, before);
        int at = header.First + gap;
        int block = at + ((header.Count - gap - 1) & -StopColumns.Block);
        do
        {
            CopyBlock(block, block + 1);
            block -= StopColumns.Block;
        } while (block >= at);
        header.Count++;
        Mend(slot, ref header, at, at + 1);
    }

    /// <summary>To be called after some customers have left, from the end of a gap on.</summary>
    [MethodImpl(Compile.Hot)]
    public void SpliceOut(int slot, in GapHeader before, int gap, int customers)
    {
        ref var header = ref Follow(slot, before);
        int at = header.First + gap;
        header.Count -= customers;
        At(Columns.Due, at) = At(Columns.Due, at + customers);
        for (int block = at + 1; block < header.First + header.Count; block += StopColumns.Block)
            CopyBlock(block + customers, block);
        Mend(slot, ref header, at, at);
    }

    /// <summary>Brings a route's gaps to where its stops now lie.</summary>
    [MethodImpl(Compile.Inline)]
    private ref GapHeader Follow(int slot, GapHeader before)
    {
        ref var header = ref headers[2 * slot + 1];
        header = before;
        header.First = store.Routes[slot].Start;
        for (int done = 0; done < before.Count && header.First != before.First; done += StopColumns.Block)
            CopyBlock(before.First + done, header.First + done);
        return ref header;
    }

    [MethodImpl(Compile.Inline)]
    private void CopyBlock(int from, int to)
    {
        var columns = Columns;
        StopColumns.CopyBlock(ref columns.Leave.DangerousGetReference(), (uint)from, (uint)to);
        StopColumns.CopyBlock(ref columns.Due.DangerousGetReference(), (uint)from, (uint)to);
        StopColumns.CopyBlock(ref columns.Travel.DangerousGetReference(), (uint)from, (uint)to);
        if (terms.WeighsDuration)
            StopColumns.CopyBlock(ref columns.Busy.DangerousGetReference(), (uint)from, (uint)to);
    }

    /// <summary>The gaps from <paramref name="first"/> to <paramref name="last"/> are new.</summary>
    [MethodImpl(Compile.Inline)]
    private void Mend(int slot, ref GapHeader header, int first, int last)
    {
        var home = store.Routes[slot].Home;
        ref readonly var vehicle = ref network.Vehicles[home.Vehicle];
        var columns = Columns;
        int[] sites = columns.Path.Site;
        float[] travel = columns.Travel;
        for (int gap = first; gap <= last; gap++)
            At(travel, gap) = (float)walk.TravelTime(sites[gap], sites[gap + 1], At(columns.Path.Leg, gap), vehicle);

        var hours = terms.Halts;
        int end = header.First + header.Count;
        float[] leaves = columns.Leave;
        float leave = At(leaves, first);
        for (int gap = first + 1; gap < end; gap++)
        {
            leave = hours.DangerousGetReferenceAt(sites[gap]).LeaveAfter(leave + At(travel, gap - 1));
            if (leave == At(leaves, gap) && gap > last)
                break;
            At(leaves, gap) = leave;
        }

        float[] dues = columns.Due;
        float due = At(dues, last);
        for (int gap = last - 1; gap >= header.First; gap--)
        {
            due = hours.DangerousGetReferenceAt(sites[gap + 1]).DueFor(due - At(travel, gap + 1));
            if (due == At(dues, gap) && gap < first)
                break;
            At(dues, gap) = due;
        }

        if (terms.WeighsDuration)
            MendDuration(ref header, first);
    }

    [MethodImpl(Compile.Inline)]
    private void MendDuration(ref GapHeader header, int first)
    {
        var columns = Columns;
        int[] sites = columns.Path.Site;
        var hours = terms.Halts;
        float[] travel = columns.Travel;
        float[] busies = columns.Busy;
        int last = header.First + header.Count - 1;
        float busy = At(busies, first);
        for (int gap = first + 1; gap <= last; gap++)
        {
            busy += At(travel, gap - 1) + hours.DangerousGetReferenceAt(sites[gap]).Stay;
            At(busies, gap) = busy;
        }

        header.Busy = busy + At(travel, last);
        header.EarliestEnd = At(columns.Leave, last) + At(travel, last);

        // The route's first gap is left as early as its depot and its shift allow.
        var depot = hours[sites[header.First]];
        depot = depot with { Earliest = At(columns.Leave, header.First) - depot.Stay };
        header.LatestStart = depot.DueFor(At(columns.Due, header.First) - At(travel, header.First));
    }
}
