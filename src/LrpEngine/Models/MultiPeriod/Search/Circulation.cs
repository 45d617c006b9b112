using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// Makes a flow cheaper by sending more round cycles, so that every node's balance stays as it was. It is the primal
/// network simplex method on a strongly feasible tree (Cunningham 1976), started from the flow given, so it can be
/// stopped at any time.
/// </summary>
internal sealed class Circulation
{
    private const int None = -1;
    private const int Root = 0;

    private readonly List<Arc> arcs = [];

    // Each arc that started outside its bounds, the arc beside it that holds the rest, and the sign of that.
    private readonly List<(int Arc, int Beside, int Sign)> faults = [];
    private Node[] nodes = [];
    private int nodeCount = 1;

    /// <summary>The arcs priced and the nodes moved: a measure of effort that does not depend on the clock.</summary>
    public long Work { get; private set; }

    /// <summary>How far the flows are outside their bounds, in all.</summary>
    public double Excess => faults.Sum(fault => arcs[fault.Beside].Flow);

    public int AddNode() => nodeCount++;

    /// <summary>
    /// A flow outside its bounds is brought inside before anything else, if it can be; one within
    /// <paramref name="slack"/> may stay.
    /// </summary>
    public int AddArc(int from, int to, (double Lower, double Upper) bounds, double cost, double flow, double slack)
    {
        double lower = Math.Min(bounds.Lower, bounds.Upper);
        double upper = bounds.Upper;
        if (flow >= lower - slack && flow <= upper + slack)
        {
            lower = Math.Min(lower, flow);
            upper = Math.Max(upper, flow);
        }
        double inside = Math.Clamp(flow, lower, upper);
        double outside = Math.Abs(flow - inside);
        if (outside > 0)
        {
            faults.Add((arcs.Count + 1, arcs.Count, flow > inside ? 1 : -1));
            arcs.Add(flow > inside ? new(from, to, 0, outside, 0, outside) : new(to, from, 0, outside, 0, outside));
        }
        arcs.Add(new(from, to, lower, upper, cost, inside));
        return arcs.Count - 1;
    }

    public double FlowOn(int arc) => arcs[arc].Flow;

    /// <summary>
    /// Returns the flow's cost. If it is told to stop, the flow is valid but may not be the cheapest.
    /// </summary>
    /// <param name="mustStop">Is given the <see cref="Work"/> so far.</param>
    [MethodImpl(Compile.Hot)]
    public double Minimise(Func<long, bool> mustStop)
    {
        int real = arcs.Count;
        int block = Math.Max(16, (int)Math.Sqrt(real) / 2);
        double total = 0;
        foreach (var arc in arcs)
            total += Math.Abs(arc.Cost);
        double dear = total > 0 ? 2 * total : 1;
        double threshold = 1e-13 * dear;
        foreach (var fault in faults)
            arcs[fault.Beside] = arcs[fault.Beside] with { Cost = dear };
        PlantTree();
        var all = CollectionsMarshal.AsSpan(arcs);
        for (int next = 0, unseen = real, pivots = 0; unseen > 0; )
        {
            int entering = None;
            double steepest = threshold;
            for (int i = 0; i < block && unseen > 0; i++, unseen--, next = next + 1 == real ? 0 : next + 1)
            {
                ref readonly var arc = ref all[next];
                double reduced = Reduced(arc);
                double gain =
                    reduced < 0 ? (arc.Flow < arc.Upper ? -reduced : 0)
                    : arc.Flow > arc.Lower ? reduced
                    : 0;
                if (gain > steepest)
                {
                    entering = next;
                    steepest = gain;
                }
            }
            Work += block;
            if (entering == None)
                continue;

            // Rounding could keep two pivots undoing each other.
            if (++pivots % 256 == 0 && (mustStop(Work) || pivots > 100L * real))
                break;
            Pivot(all, entering);
            unseen = real;
        }
        foreach (var (arc, beside, sign) in faults)
            all[arc].Flow += sign * all[beside].Flow;
        foreach (var fault in faults)
            all[fault.Beside].Cost = 0;
        double cost = 0;
        foreach (var arc in all)
            cost += arc.Cost * arc.Flow;
        return cost;
    }

    [MethodImpl(Compile.Inline)]
    private double Reduced(in Arc arc) => arc.Cost + nodes[arc.From].Potential - nodes[arc.To].Potential;

    /// <summary>Hangs every node from a root that nothing can leave, so those arcs never carry any flow.</summary>
    private void PlantTree()
    {
        nodes = new Node[nodeCount];
        Array.Fill(nodes, new() { FirstChild = None, Depth = 1 });
        nodes[Root].Depth = 0;
        for (int node = 1; node < nodeCount; node++)
        {
            Attach(node, Root, arcs.Count);
            arcs.Add(new(node, Root, 0, double.PositiveInfinity, 0, 0));
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Pivot(Span<Arc> all, int entering)
    {
        ref var arc = ref all[entering];
        double reduced = Reduced(arc);
        var (from, to) = reduced < 0 ? (arc.From, arc.To) : (arc.To, arc.From);
        int join = from;
        for (int other = to; join != other; )
            (join, other) =
                nodes[join].Depth > nodes[other].Depth ? (nodes[join].Parent, other) : (join, nodes[other].Parent);

        // The last of the tightest arcs, going round from the join, leaves. That keeps the tree strongly feasible.
        double amount = arc.RoomFrom(from);
        int leaving = None;
        bool isBeforeEntry = false;
        for (int node = from; node != join; node = nodes[node].Parent)
        {
            if (all[nodes[node].Arc].RoomFrom(nodes[node].Parent) is var room && room < amount)
            {
                amount = room;
                leaving = node;
                isBeforeEntry = true;
            }
        }
        for (int node = to; node != join; node = nodes[node].Parent)
        {
            if (all[nodes[node].Arc].RoomFrom(node) is var room && room <= amount)
            {
                amount = room;
                leaving = node;
                isBeforeEntry = false;
            }
        }
        arc.SendFrom(from, amount);
        for (int node = from; node != join; node = nodes[node].Parent)
            all[nodes[node].Arc].SendFrom(nodes[node].Parent, amount);
        for (int node = to; node != join; node = nodes[node].Parent)
            all[nodes[node].Arc].SendFrom(node, amount);
        if (leaving == None)
            return;
        var (top, holder) = isBeforeEntry ? (from, to) : (to, from);
        Rehang(top, holder, entering, leaving);
        Shift(top, top == arc.To ? reduced : -reduced);
    }

    /// <summary>
    /// Turns the path from <paramref name="node"/> up to <paramref name="last"/> upside down, under a new parent.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private void Rehang(int node, int parent, int arc, int last)
    {
        for (int done = None; done != last; )
        {
            var old = nodes[node];
            if (old.Previous == None)
                nodes[old.Parent].FirstChild = old.Next;
            else
                nodes[old.Previous].Next = old.Next;
            if (old.Next != None)
                nodes[old.Next].Previous = old.Previous;
            Attach(node, parent, arc);
            done = node;
            parent = node;
            node = old.Parent;
            arc = old.Arc;
        }
    }

    [MethodImpl(Compile.Inline)]
    private void Attach(int node, int parent, int arc)
    {
        ref var child = ref nodes[node];
        child.Parent = parent;
        child.Arc = arc;
        child.Previous = None;
        child.Next = nodes[parent].FirstChild;
        if (child.Next != None)
            nodes[child.Next].Previous = node;
        nodes[parent].FirstChild = node;
    }

    /// <summary>Moves the potentials of a subtree, and sets its depths.</summary>
    [MethodImpl(Compile.Inline)]
    private void Shift(int top, double change)
    {
        for (int node = top; ; Work++)
        {
            nodes[node].Potential += change;
            nodes[node].Depth = nodes[nodes[node].Parent].Depth + 1;
            if (nodes[node].FirstChild != None)
                node = nodes[node].FirstChild;
            else
            {
                while (node != top && nodes[node].Next == None)
                    node = nodes[node].Parent;
                if (node == top)
                    return;
                node = nodes[node].Next;
            }
        }
    }

    private record struct Arc(int From, int To, double Lower, double Upper, double Cost, double Flow)
    {
        public readonly double RoomFrom(int node) => node == From ? Upper - Flow : Flow - Lower;

        /// <summary>A flow that reaches its bound gets just that, without rounding.</summary>
        public void SendFrom(int node, double amount) =>
            Flow = amount >= RoomFrom(node) ? (node == From ? Upper : Lower) : Flow + (node == From ? amount : -amount);
    }

    private struct Node
    {
        public double Potential;
        public int Parent;
        public int Arc;
        public int Depth;
        public int FirstChild;
        public int Next;
        public int Previous;
    }
}
