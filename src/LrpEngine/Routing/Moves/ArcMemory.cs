using System.Runtime.CompilerServices;
using LrpEngine.Operators;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// A tabu chain's memory: legs that it has lately taken out, and may not drive again. Two legs may share a place in its
/// table, which only forbids a little more.
/// </summary>
internal sealed class ArcMemory
{
    private const int TableBits = 12;

    // By the hash of a leg, the iteration from which it is allowed again.
    private readonly int[] tabuUntil = new int[1 << TableBits];

    public int Iteration { get; set; }

    /// <summary>A move that changes the cost by less than this is allowed whatever its legs.</summary>
    public double AspirationLevel { get; set; }

    public void Clear() => Array.Clear(tabuUntil);

    /// <summary>Whether a proposed route has a new leg that is tabu.</summary>
    /// <param name="depot">The site of its depot.</param>
    [MethodImpl(Compile.Hot)]
    public bool Forbids(ReadOnlySpan<Stretch> stretches, int depot, RouteHeader[] routes, int[] sites)
    {
        int last = depot;
        foreach (var stretch in stretches)
        {
            if (stretch.Count == 0)
                continue;
            var ends = Ends.Of(stretch, routes, sites);
            if (ends.BeforeEntry != last && IsTabu(last, ends.Entry))
                return true;
            last = ends.Exit;
        }

        return last != depot && IsTabu(last, depot);
    }

    /// <summary>Forbids the legs that a proposed route cuts, until an iteration.</summary>
    [MethodImpl(Compile.Hot)]
    public void Remember(ReadOnlySpan<Stretch> stretches, int depot, RouteHeader[] routes, int[] sites, int until)
    {
        var last = Ends.At(depot);
        foreach (var stretch in stretches)
        {
            if (stretch.Count == 0)
                continue;
            var ends = Ends.Of(stretch, routes, sites);
            Join(last, ends, until);
            last = ends;
        }

        Join(last, Ends.At(depot), until);
    }

    [MethodImpl(Compile.Inline)]
    private static int PlaceOf(int one, int other) =>
        (int)(((uint)Math.Min(one, other) * 0x9E3779B1 + (uint)Math.Max(one, other)) * 0x85EBCA6B >> (32 - TableBits));

    [MethodImpl(Compile.Inline)]
    private bool IsTabu(int one, int other) => tabuUntil[PlaceOf(one, other)] > Iteration;

    /// <summary>The leg between two stretches is driven, and the others that they had there are cut.</summary>
    [MethodImpl(Compile.Inline)]
    private void Join(in Ends before, in Ends after, int until)
    {
        tabuUntil[PlaceOf(before.Exit, before.AfterExit)] = until;
        tabuUntil[PlaceOf(after.Entry, after.BeforeEntry)] = until;
        tabuUntil[PlaceOf(before.Exit, after.Entry)] = 0;
    }

    /// <summary>The sites at which a stretch begins and ends, and those next to them on its old route.</summary>
    private readonly record struct Ends(int BeforeEntry, int Entry, int Exit, int AfterExit)
    {
        public static Ends At(int depot) => new(depot, depot, depot, depot);

        [MethodImpl(Compile.Inline)]
        public static Ends Of(Stretch stretch, RouteHeader[] routes, int[] sites)
        {
            int start = routes[stretch.Route].Start;
            int entry = start + (stretch.IsReversed ? stretch.Last : stretch.First);
            int exit = start + (stretch.IsReversed ? stretch.First : stretch.Last);
            int onward = stretch.IsReversed ? -1 : 1;
            return new(sites[entry - onward], sites[entry], sites[exit], sites[exit + onward]);
        }
    }
}
