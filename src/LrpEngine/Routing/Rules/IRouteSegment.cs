namespace LrpEngine.Routing.Rules;

/// <summary>The way from one site to the next.</summary>
/// <param name="Time">0 unless the problem has a segment.</param>
internal readonly record struct Leg(double Length, double Time);

/// <summary>How much work a rule takes to keep up to date.</summary>
internal enum SegmentKind
{
    /// <summary>There is no rule, and the JIT removes all code for one.</summary>
    None,

    /// <summary>It adds up over stops and legs, as a duration does, so an edit is priced from its own legs.</summary>
    Sum,

    /// <summary>Routes keep <see cref="Days.DayTerms"/>, so each is priced along its stops.</summary>
    Day,
}

/// <summary>
/// A route rule, as a summary of some consecutive stops: all that the rule needs to know of them to join them to others
/// (Vidal, Crainic, Gendreau and Prins 2013). Every move and insertion is priced by joining segments, so none knows the
/// rule.
/// </summary>
internal interface IRouteSegment<TSelf>
    where TSelf : struct, IRouteSegment<TSelf>
{
    static virtual SegmentKind Kind => SegmentKind.Sum;

    /// <summary>The stops of one segment, a leg, and then those of another.</summary>
    static abstract TSelf Join(in TSelf before, Leg leg, in TSelf after);

    /// <summary>A whole with one part exchanged for another. The default segment is the zero of a sum.</summary>
    static abstract TSelf Replace(in TSelf whole, in TSelf oldPart, in TSelf newPart);

    /// <summary>By how much a whole route, from its depot and back, breaks the rule.</summary>
    double Excess(in VehicleLimits vehicle);
}
