using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>
/// One site's listed legs, spread into the row that a square matrix would have. A site is scanned against many routes
/// in turn, so each thread keeps the row that it last needed.
/// </summary>
internal sealed class SpreadRow
{
    [ThreadStatic]
    private static SpreadRow? ofThread;

    private readonly Shape shape;
    private readonly int[] filled;
    private int filledCount;
    private int site = -1;

    private SpreadRow(Shape shape)
    {
        this.shape = shape;
        filled = new int[shape.Sites];
        Lengths = new ulong[shape.Sites];
        Times = new ulong[shape.Sites];
        Array.Fill(Lengths, shape.UnlistedLengths);
        Array.Fill(Times, shape.UnlistedTimes);
    }

    /// <summary>For each other site, a <see cref="FloatPair"/> of the way there and back.</summary>
    public ulong[] Lengths { get; }

    /// <inheritdoc cref="Lengths"/>
    public ulong[] Times { get; }

    /// <summary>It holds until this thread's next call.</summary>
    [MethodImpl(Compile.Inline)]
    public static SpreadRow Of(int site, ListedLegs legs, Shape shape) =>
        ofThread is { } row && row.site == site && row.shape == shape ? row : Spread(site, legs, shape);

    [MethodImpl(Compile.Hot)]
    private static SpreadRow Spread(int site, ListedLegs legs, Shape shape)
    {
        var row = ofThread?.shape == shape ? ofThread : new(shape);
        ofThread = row;
        foreach (int end in row.filled.AsSpan(0, row.filledCount))
            (row.Lengths[end], row.Times[end]) = (shape.UnlistedLengths, shape.UnlistedTimes);
        var ends = legs.EndsFrom(site);
        var screens = legs.Screens.AsSpan(legs.From(site));
        for (int at = 0; at < ends.Length; at++)
            (row.Lengths[ends[at]], row.Times[ends[at]]) = screens[at];
        ends.CopyTo(row.filled);
        row.filledCount = ends.Length;
        row.site = site;
        return row;
    }

    /// <summary>Stands for one table, so that a thread's row does not keep the table itself alive.</summary>
    internal sealed class Shape(int sites, double unlistedLength, double unlistedTime)
    {
        public int Sites { get; } = sites;

        public ulong UnlistedLengths { get; } = FloatPair.Of(unlistedLength, unlistedLength);

        public ulong UnlistedTimes { get; } = FloatPair.Of(unlistedTime, unlistedTime);
    }
}
