namespace LrpEngine.Routing.Rules;

/// <summary>Does something with segments whose type is known only at run time.</summary>
internal interface ISegmentUser<out TResult>
{
    TResult Use<TSegment>(TSegment[] bySite)
        where TSegment : struct, IRouteSegment<TSegment>;
}

/// <summary>A problem's route rule: the segment of each site alone.</summary>
internal abstract class SegmentTable
{
    public static readonly SegmentTable None = new SegmentTable<NoSegment>([]);

    public abstract SegmentKind Kind { get; }

    /// <summary>
    /// About how much excess one customer too many causes, which sets the rule's penalty. Null for a rule on time.
    /// </summary>
    public double? ExcessPerCustomer { get; init; }

    public abstract TResult Accept<TResult>(ISegmentUser<TResult> user);
}

/// <param name="bySite">For the customers and then the depots.</param>
internal sealed class SegmentTable<TSegment>(TSegment[] bySite) : SegmentTable
    where TSegment : struct, IRouteSegment<TSegment>
{
    public override SegmentKind Kind => TSegment.Kind;

    public override TResult Accept<TResult>(ISegmentUser<TResult> user) => user.Use(bySite);
}
