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

    // The arcs are priced in blocks, and the best of a block enters the tree.
    private const int SmallestBlock = 16;

    // A smaller gain, as a part of the cost of a violation, is rounding.
    private const double Rounding = 1e-13;

    // Rounding could keep two pivots undoing each other, so their number is limited.
    private const long MostPivotsPerArc = 100;
    private const int PivotsBetweenChecks = 256;

    private readonly List<Arc> arcs = [];
    private readonly List<Violation> violations = [];
    private Node[] nodes = [];
    private int nodeCount = 1;

    /// <summary>The arcs priced and the nodes moved: a measure of effort that does not depend on the clock.</summary>
    public long Work { get; private set; }

    /// <summary>How far the flows are outside their bounds, in all.</summary>
    public double Excess => violations.Sum(violation => arcs[violation.Artificial].Flow);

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
            bool isAbove = flow > inside;
            violations.Add(new(Arc: arcs.Count + 1, Artificial: arcs.Count, Sign: isAbove ? 1 : -1));
            var artificial = new Arc(from, to, Lower: 0, Upper: outside, Cost: 0, Flow: outside);
            arcs.Add(isAbove ? artificial : artificial with { From = to, To = from });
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
        int arcCount = arcs.Count;
        double violationCost = ViolationCost();
        foreach (var violation in violations)
            arcs[violation.Artificial] = arcs[violation.Artificial] with { Cost = violationCost };
        PlantTree();

        var all = CollectionsMarshal.AsSpan(arcs);
        PivotWhileGaining(all, arcCount, Rounding * violationCost, mustStop);
        foreach (var violation in violations)
        {
            all[violation.Arc].Flow += violation.Sign * all[violation.Artificial].Flow;
            all[violation.Artificial].Cost = 0;
        }

        double cost = 0;
        foreach (var arc in all)
            cost += arc.Cost * arc.Flow;
        return cost;
    }

    /// <summary>For a unit outside its bounds: more than any cycle could gain.</summary>
    [MethodImpl(Compile.Inline)]
    private double ViolationCost()
    {
        double total = 0;
        foreach (var arc in arcs)
            total += Math.Abs(arc.Cost);
        return total > 0 ? 2 * total : 1;
    }

    /// <param name="arcCount">The arcs that may enter the tree: all but those to the root.</param>
    [MethodImpl(Compile.Hot)]
    private void PivotWhileGaining(Span<Arc> all, int arcCount, double leastGain, Func<long, bool> mustStop)
    {
        int block = Math.Max(SmallestBlock, (int)Math.Sqrt(arcCount) / 2);
        int next = 0;
        int unpriced = arcCount;
        int pivots = 0;
        while (unpriced > 0)
        {
            int count = Math.Min(block, unpriced);
            int entering = Steepest(all[..arcCount], next, count, leastGain);
            next = (next + count) % arcCount;
            unpriced -= count;
            Work += block;
            if (entering == None)
                continue;

            pivots++;
            if (pivots % PivotsBetweenChecks == 0 && (mustStop(Work) || pivots > MostPivotsPerArc * arcCount))
                return;
            Pivot(all, entering);
            unpriced = arcCount;
        }
    }

    /// <summary>The arc that gains most for a unit, in a block that may wrap round; or <see cref="None"/>.</summary>
    [MethodImpl(Compile.Inline)]
    private int Steepest(ReadOnlySpan<Arc> candidates, int first, int count, double leastGain)
    {
        int steepest = None;
        int index = first;
        for (int i = 0; i < count; i++)
        {
            double gain = GainOf(candidates[index]);
            if (gain > leastGain)
            {
                steepest = index;
                leastGain = gain;
            }

            index = index + 1 == candidates.Length ? 0 : index + 1;
        }

        return steepest;
    }

    [MethodImpl(Compile.Inline)]
    private double GainOf(in Arc arc)
    {
        double reduced = Reduced(arc);
        if (reduced < 0)
            return arc.Flow < arc.Upper ? -reduced : 0;
        return arc.Flow > arc.Lower ? reduced : 0;
    }

    /// <summary>What a unit costs round the cycle that an arc closes in the tree.</summary>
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

    /// <summary>Sends all it can round the cycle that an arc closes, and swaps that arc into the tree.</summary>
    [MethodImpl(Compile.Hot)]
    private void Pivot(Span<Arc> all, int entering)
    {
        ref var arc = ref all[entering];
        double reduced = Reduced(arc);
        var (from, to) = reduced < 0 ? (arc.From, arc.To) : (arc.To, arc.From);
        int join = CommonAncestor(from, to);

        // The last of the tightest arcs, going round from the join, leaves. That keeps the tree strongly feasible.
        double amount = arc.RoomFrom(from);
        int leaving = None;
        bool isBeforeEntry = false;
        for (int node = from; node != join; node = nodes[node].Parent)
        {
            double room = all[nodes[node].Arc].RoomFrom(nodes[node].Parent);
            if (room < amount)
            {
                amount = room;
                leaving = node;
                isBeforeEntry = true;
            }
        }

        for (int node = to; node != join; node = nodes[node].Parent)
        {
            double room = all[nodes[node].Arc].RoomFrom(node);
            if (room <= amount)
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
        UpdateSubtree(top, top == arc.To ? reduced : -reduced);
    }

    [MethodImpl(Compile.Inline)]
    private int CommonAncestor(int one, int other)
    {
        while (one != other)
        {
            if (nodes[one].Depth > nodes[other].Depth)
                one = nodes[one].Parent;
            else
                other = nodes[other].Parent;
        }

        return one;
    }

    /// <summary>
    /// Turns the path from <paramref name="node"/> up to <paramref name="last"/> upside down, under a new parent.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private void Rehang(int node, int parent, int arc, int last)
    {
        int done = None;
        while (done != last)
        {
            var old = nodes[node];
            Detach(old);
            Attach(node, parent, arc);
            done = node;
            parent = node;
            node = old.Parent;
            arc = old.Arc;
        }
    }

    [MethodImpl(Compile.Inline)]
    private void Detach(in Node child)
    {
        if (child.Previous == None)
            nodes[child.Parent].FirstChild = child.Next;
        else
            nodes[child.Previous].Next = child.Next;
        if (child.Next != None)
            nodes[child.Next].Previous = child.Previous;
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
    private void UpdateSubtree(int top, double change)
    {
        int node = top;
        while (true)
        {
            nodes[node].Potential += change;
            nodes[node].Depth = nodes[nodes[node].Parent].Depth + 1;
            node = NextInSubtree(node, top);
            if (node == None)
                return;
            Work++;
        }
    }

    /// <summary>The next node in preorder, or <see cref="None"/> after the last.</summary>
    [MethodImpl(Compile.Inline)]
    private int NextInSubtree(int node, int top)
    {
        if (nodes[node].FirstChild != None)
            return nodes[node].FirstChild;
        while (node != top && nodes[node].Next == None)
            node = nodes[node].Parent;
        return node == top ? None : nodes[node].Next;
    }

    /// <summary>An arc whose flow started outside its bounds.</summary>
    /// <param name="Artificial">The arc beside it that carries what lies outside.</param>
    /// <param name="Sign">1 if the flow was too large, and -1 if it was too small.</param>
    private readonly record struct Violation(int Arc, int Artificial, int Sign);

    private record struct Arc(int From, int To, double Lower, double Upper, double Cost, double Flow)
    {
        public readonly double RoomFrom(int node) => node == From ? Upper - Flow : Flow - Lower;

        /// <summary>A flow that reaches its bound gets just that, without rounding.</summary>
        [MethodImpl(Compile.Inline)]
        public void SendFrom(int node, double amount)
        {
            bool isForward = node == From;
            if (amount >= RoomFrom(node))
                Flow = isForward ? Upper : Lower;
            else
                Flow += isForward ? amount : -amount;
        }
    }

    /// <summary>A node of the tree, with the arc to its parent. Siblings form a doubly linked list.</summary>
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
