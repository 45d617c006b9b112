using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search;

/// <summary>Receives the facilities that a <see cref="FacilityTree"/> cannot rule out.</summary>
internal interface IFacilityVisitor
{
    /// <summary>
    /// Whether a way that is at least so long, at a facility at least so dear and slow, could be of use.
    /// </summary>
    bool MayGain(double length, double useCost, double serviceTime);

    void Visit(int facility);
}

/// <summary>
/// Nested boxes round the facilities, each with the least use cost and service time inside. It finds the best refill
/// between two sites without trying every facility, wherever no leg is much shorter than its straight line.
/// </summary>
internal sealed class FacilityTree
{
    // So few facilities are quicker to try than to bound again.
    private const int LeafSize = 4;

    // Points are floats, so a straight line between them may be this part of the map's extent too long.
    private const float Rounding = 2e-6f;

    // Each of a way's two legs loses up to 1 where lengths are rounded down.
    private const int RoundedLegs = 2;

    private readonly RefillNetwork network;
    private readonly int[] facilities;

    // The halves of box i are boxes 2i and 2i + 1.
    private readonly Box[] boxes;

    // What a way may be shorter than its straight lines.
    private readonly double slack;

    public FacilityTree(RefillNetwork network, int[] members)
    {
        this.network = network;
        facilities = new KdTree(network.Points, members).Renumber();
        boxes = new Box[2 * facilities.Length + 2];
        if (facilities.Length > 0)
            Build(1, 0, facilities.Length);
        float extent = network.Points.Max(point => point.ToVector().Length());
        slack = Rounding * extent + (network.IsMetric ? 0 : RoundedLegs);
    }

    public void Search<TVisitor>(int from, int to, ref TVisitor visitor)
        where TVisitor : struct, IFacilityVisitor
    {
        var gap = new Gap(network.Points[from].ToVector(), network.Points[to].ToVector());
        if (facilities.Length > 0)
            Search(1, 0, facilities.Length, gap, ref visitor);
    }

    [MethodImpl(Compile.Hot)]
    private void Search<TVisitor>(int node, int low, int high, Gap gap, ref TVisitor visitor)
        where TVisitor : struct, IFacilityVisitor
    {
        ref readonly var box = ref boxes[node];
        double length = box.DistanceTo(gap.From) + box.DistanceTo(gap.To) - slack;
        if (!visitor.MayGain(length, box.UseCost, box.ServiceTime))
            return;
        if (high - low <= LeafSize)
        {
            foreach (int facility in facilities.AsSpan(low..high))
                visitor.Visit(facility);
            return;
        }

        // The nearer half comes first, since a good way found there rules out more of the other.
        int middle = (low + high) >>> 1;
        bool isLowerNearer = boxes[2 * node].DistanceTo(gap.From) <= boxes[2 * node + 1].DistanceTo(gap.From);
        if (isLowerNearer)
            Search(2 * node, low, middle, gap, ref visitor);
        Search(2 * node + 1, middle, high, gap, ref visitor);
        if (!isLowerNearer)
            Search(2 * node, low, middle, gap, ref visitor);
    }

    private Box Build(int node, int low, int high)
    {
        int middle = (low + high) >>> 1;
        boxes[node] =
            high - low <= LeafSize
                ? facilities[low..high].Select(BoxOf).Aggregate(Box.Around)
                : Box.Around(Build(2 * node, low, middle), Build(2 * node + 1, middle, high));
        return boxes[node];
    }

    private Box BoxOf(int facility)
    {
        var point = network.Points[facility].ToVector();
        return new(point, point, network.UseCost[facility], network.ServiceTime[facility]);
    }

    private readonly record struct Gap(Vector3 From, Vector3 To);

    private readonly record struct Box(Vector3 Least, Vector3 Most, double UseCost, double ServiceTime)
    {
        public static Box Around(Box one, Box other) =>
            new(
                Vector3.Min(one.Least, other.Least),
                Vector3.Max(one.Most, other.Most),
                Math.Min(one.UseCost, other.UseCost),
                Math.Min(one.ServiceTime, other.ServiceTime)
            );

        [MethodImpl(Compile.Inline)]
        public float DistanceTo(Vector3 point) => Vector3.Distance(point, Vector3.ClampNative(point, Least, Most));
    }
}
