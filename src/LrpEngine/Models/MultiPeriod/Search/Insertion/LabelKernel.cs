using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Geometry;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// The labels of a <see cref="SchedulePlanner"/> as columns, and its loops over them. A label is a level at the end of
/// a period, and the cheapest way there. A set of one period's labels is a word, with a bit for each.
/// </summary>
/// <remarks>Vectors are read and written unchecked, up to <see cref="Few"/> places past the labels named.</remarks>
internal readonly struct LabelKernel(int capacity)
{
    /// <summary>So many labels are compared without a loop, whose end would be hard to predict.</summary>
    public const int Few = 12;

    private const int Padding = 2 * Few;

    public readonly double[] Levels = new double[capacity + Padding];
    public readonly double[] Costs = new double[capacity + Padding];

    /// <summary>The label of the period before; its complement if no visit leads from there.</summary>
    public readonly long[] Parents = new long[capacity + Padding];

    /// <summary>
    /// Gives each of the levels from <paramref name="first"/> to <paramref name="end"/> its cheapest way from the
    /// labels that lie between <paramref name="previous"/> and them, or the cost <see cref="Place.Never"/>. Returns
    /// those earlier labels that have one of the levels already.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public ulong Reach(int previous, int first, int end, DeliveryCost cost, in DeliveryRule rule) =>
        Simd.IsOn ? WideReach(previous, first, end, cost, rule) : ScalarReach(previous, first, end, cost, rule);

    /// <summary>The labels whose level is at least <paramref name="low"/>, and below <paramref name="high"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public ulong Between(int first, int end, double low, double high) =>
        Simd.IsOn ? WideBetween(first, end, low, high) : ScalarBetween(first, end, low, high);

    /// <summary>The highest level of some labels.</summary>
    [MethodImpl(Compile.Inline)]
    public double Highest(int first, int end) => Simd.IsOn ? WideHighest(first, end) : ScalarHighest(first, end);

    /// <summary>
    /// Where a new label belongs among <see cref="Few"/> others: in place of one with its level, or at the end. It is
    /// 0 if a level at least as high costs no more, apart from holding its further units.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public int PlaceOf(int first, int end, double level, double cost, double perUnit) =>
        Simd.IsOn ? WidePlaceOf(first, end, level, cost, perUnit) : ScalarPlaceOf(first, end, level, cost, perUnit);

    /// <summary>A lane is a level to reach.</summary>
    [MethodImpl(Compile.Inline)]
    public ulong WideReach(int previous, int first, int end, DeliveryCost cost, in DeliveryRule rule)
    {
        var never = Vector.Create(Place.Never);
        ulong matched = 0;
        for (int at = first; at < end; at += Vector<double>.Count)
        {
            // The levels were just written one by one, and a lane past the last holds that of an older plan.
            var isLevel = Simd.Below(end - at).As<double, long>();
            var levels = Vector.ConditionalSelect(isLevel, Load(Levels, at), never);
            var least = never;
            var parents = Vector<long>.Zero;
            for (int i = previous; i < first; i++)
            {
                var quantity = levels - Vector.Create(Levels.DangerousGetReferenceAt(i));
                var isAllowed =
                    Vector.GreaterThanOrEqual(quantity, Vector.Create(rule.LeastAllowed))
                    & Vector.LessThanOrEqual(quantity, Vector.Create(rule.MostAllowed))
                    & isLevel;
                var visit = Vector.ConditionalSelect(isAllowed, cost.Of(quantity), never);
                var isSame = Vector.Equals(quantity, Vector<double>.Zero);
                var stays = isSame & Vector.GreaterThanOrEqual(visit, Vector<double>.Zero);
                var total =
                    Vector.Create(Costs.DangerousGetReferenceAt(i)) + Vector.AndNot(visit, stays.As<long, double>());
                parents = Vector.ConditionalSelect(
                    Vector.LessThan(total, least),
                    Vector.Create((long)i) ^ stays,
                    parents
                );
                least = Vector.MinNative(total, least);
                matched |= (Simd.Bits(isSame) != 0 ? 1UL : 0) << (i - previous);
            }

            least.StoreUnsafe(ref Costs.DangerousGetReferenceAt(at));
            parents.StoreUnsafe(ref Parents.DangerousGetReferenceAt(at));
        }

        return matched;
    }

    [MethodImpl(Compile.Inline)]
    public ulong ScalarReach(int previous, int first, int end, DeliveryCost cost, in DeliveryRule rule)
    {
        ulong matched = 0;
        for (int at = first; at < end; at++)
        {
            double level = Levels[at];
            double least = Place.Never;
            int parent = 0;
            for (int i = previous; i < first; i++)
            {
                double quantity = level - Levels[i];
                double visit = rule.Allows(quantity) ? cost.Of(quantity) : Place.Never;
                bool stays = quantity == 0 && visit >= 0;
                double total = Costs[i] + (stays ? 0 : visit);
                if (total < least)
                {
                    least = total;
                    parent = stays ? ~i : i;
                }

                matched |= (quantity == 0 ? 1UL : 0) << (i - previous);
            }

            Costs[at] = least;
            Parents[at] = parent;
        }

        return matched;
    }

    [MethodImpl(Compile.Inline)]
    public ulong WideBetween(int first, int end, double low, double high)
    {
        ulong found = 0;
        int done = 0;
        do
        {
            for (int lane = 0; lane < Few; lane += Vector<double>.Count)
            {
                var levels = Load(Levels, first + done + lane);
                var isBetween =
                    Vector.GreaterThanOrEqual(levels, Vector.Create(low))
                    & Vector.LessThan(levels, Vector.Create(high));
                found |= Simd.Bits(isBetween) << lane << done;
            }

            done += Few;
        } while (first + done < end);
        return found & ((1UL << (end - first)) - 1);
    }

    [MethodImpl(Compile.Inline)]
    public ulong ScalarBetween(int first, int end, double low, double high)
    {
        ulong found = 0;
        for (int i = first; i < end; i++)
            found |= (Levels[i] >= low & Levels[i] < high ? 1UL : 0) << (i - first);
        return found;
    }

    [MethodImpl(Compile.Inline)]
    public double WideHighest(int first, int end)
    {
        var highest = Vector<double>.Zero;
        for (int at = first; at < end; at += Few)
        {
            for (int lane = 0; lane < Few; lane += Vector<double>.Count)
                highest = Vector.MaxNative(highest, Load(Levels, at + lane) & Simd.Below(end - at - lane));
        }

        return -Simd.Least(-highest);
    }

    [MethodImpl(Compile.Inline)]
    public double ScalarHighest(int first, int end)
    {
        double highest = 0;
        foreach (double level in Levels.AsSpan(first..end))
            highest = double.MaxNative(highest, level);
        return highest;
    }

    [MethodImpl(Compile.Inline)]
    public int WidePlaceOf(int first, int end, double level, double cost, double perUnit)
    {
        ulong better = 0;
        ulong same = 0;
        for (int lane = 0; lane < Few; lane += Vector<double>.Count)
        {
            var more = Load(Levels, first + lane) - Vector.Create(level);
            var isNoDearer = Vector.LessThanOrEqual(Load(Costs, first + lane) - perUnit * more, Vector.Create(cost));
            better |= Simd.Bits(isNoDearer & Vector.GreaterThanOrEqual(more, Vector<double>.Zero)) << lane;
            same |= Simd.Bits(Vector.Equals(more, Vector<double>.Zero)) << lane;
        }

        ulong endBit = 1UL << (end - first);
        int isKept = (better & (endBit - 1)) == 0 ? 1 : 0;
        return isKept * (first + BitOperations.TrailingZeroCount(same | endBit));
    }

    [MethodImpl(Compile.Inline)]
    public int ScalarPlaceOf(int first, int end, double level, double cost, double perUnit)
    {
        int place = end;
        for (int i = end - 1; i >= first; i--)
        {
            double more = Levels[i] - level;
            if (more >= 0 & Costs[i] - perUnit * more <= cost)
                return 0;
            if (more == 0)
                place = i;
        }

        return place;
    }

    [MethodImpl(Compile.Inline)]
    private static Vector<double> Load(double[] column, int at) =>
        Vector.LoadUnsafe(ref column.DangerousGetReference(), (uint)at);
}
