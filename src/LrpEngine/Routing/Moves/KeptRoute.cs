using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>A <see cref="NewRoute"/> that outlives the operator's call.</summary>
internal struct KeptRoute
{
    /// <summary>The slot that it takes the place of, if any.</summary>
    public int Replaces;
    public Home Home;

    private int count;
    private StretchBuffer stretches;

    [UnscopedRef]
    public readonly ReadOnlySpan<Stretch> Stretches => stretches[..count];

    [UnscopedRef]
    public readonly NewRoute Route => new(Replaces, Home.Depot, Stretches);

    [MethodImpl(Compile.Inline)]
    public void Set(NewRoute route, Home home)
    {
        Replaces = route.Replaces;
        Home = home;
        count = route.Stretches.Length;
        route.Stretches.CopyTo(stretches);
    }

    /// <summary>Writes its customers in driving order, and returns how many they are.</summary>
    [MethodImpl(Compile.Hot)]
    public readonly int Collect<TMetric>(RouteStore<TMetric> store, Span<int> customers)
        where TMetric : struct, IMetric
    {
        int collected = 0;
        foreach (var stretch in stretches[..count])
        {
            if (stretch.Count == 0)
                continue;
            var target = customers.Slice(collected, stretch.Count);
            store.CustomersOf(stretch.Route).Slice(stretch.First - 1, stretch.Count).CopyTo(target);
            if (stretch.IsReversed)
                target.Reverse();
            collected += stretch.Count;
        }

        return collected;
    }

    /// <summary>Writes the visits of those customers, and returns them.</summary>
    [MethodImpl(Compile.Hot)]
    public readonly Span<Visit> CollectVisits<TMetric>(RouteStore<TMetric> store, Span<Visit> visits)
        where TMetric : struct, IMetric
    {
        int collected = 0;
        foreach (var stretch in stretches[..count])
        {
            if (stretch.Count == 0 || visits.IsEmpty)
                continue;
            var target = visits.Slice(collected, stretch.Count);
            store.VisitsOf(stretch.Route).Slice(stretch.First - 1, stretch.Count).CopyTo(target);
            if (stretch.IsReversed)
                Visits.Reverse(target);
            collected += stretch.Count;
        }

        return visits[..collected];
    }

    [InlineArray(NewRoute.MostStretches)]
    private struct StretchBuffer
    {
        private Stretch element;
    }
}
