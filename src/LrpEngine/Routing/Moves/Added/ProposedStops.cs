using System.Runtime.CompilerServices;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves;

/// <summary>Where the stops of a proposed route are today, in its driving order.</summary>
internal ref struct ProposedStops(NewRoute route)
{
    private ReadOnlySpan<Stretch> rest = route.Stretches;

    // Of the first stretch of the rest.
    private int taken;

    public (int Route, int Position) Current { get; private set; }

    public readonly ProposedStops GetEnumerator() => this;

    [MethodImpl(Compile.Inline)]
    public bool MoveNext()
    {
        while (!rest.IsEmpty && taken == rest[0].Count)
        {
            rest = rest[1..];
            taken = 0;
        }

        if (rest.IsEmpty)
            return false;
        var stretch = rest[0];
        Current = (stretch.Route, stretch.IsReversed ? stretch.Last - taken : stretch.First + taken);
        taken++;
        return true;
    }
}
