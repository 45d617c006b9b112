using System.Numerics;
using LrpEngine.Exact.Mip;
using LrpEngine.Routing.Chains;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// The shortest route from one depot through each set of customers that fits a vehicle (Held and Karp 1962). A set is a
/// bit mask.
/// </summary>
internal sealed class ShortestRoutes(RouteEngine engine, int depot)
{
    public const int MostCustomers = 64;

    private readonly int home = engine.Network.SiteOf(depot);

    // For each set, the shortest path through it to each of its customers, in the order of their numbers.
    private readonly Dictionary<ulong, double[]> paths = [];

    public static int[] Members(ulong set)
    {
        var members = new int[BitOperations.PopCount(set)];
        for (int i = 0; set != 0; set &= set - 1)
            members[i++] = BitOperations.TrailingZeroCount(set);
        return members;
    }

    /// <summary>The sets that pass a test which all their subsets pass too, smaller ones first.</summary>
    /// <exception cref="ModelTooLargeException">There are more than <paramref name="most"/>.</exception>
    public static List<ulong> Sets(int customers, Func<ulong, bool> fits, int most)
    {
        List<ulong> sets = [0];
        for (int i = 0; i < sets.Count; i++)
        {
            for (int next = MostCustomers - BitOperations.LeadingZeroCount(sets[i]); next < customers; next++)
            {
                if (fits(sets[i] | 1UL << next))
                    sets.Add(sets[i] | 1UL << next);
            }

            if (sets.Count > most)
                throw new ModelTooLargeException(
                    $"each depot has more than {most:N0} possible sets of customers for a route"
                );
        }

        return sets[1..];
    }

    /// <summary>To be called for a set after its subsets. Null if no roads make a route of it.</summary>
    public int[]? Through(ulong set)
    {
        int[] members = Members(set);
        paths[set] = Array.ConvertAll(members, last => Before(set & ~(1UL << last), last).Length);
        var stops = new int[members.Length];
        for (int i = stops.Length - 1, next = home; i >= 0; i--)
        {
            (next, double length) = Before(set, next);
            if (double.IsInfinity(length))
                return null;
            stops[i] = next;
            set = set & ~(1UL << next);
        }

        return stops;
    }

    /// <summary>The last stop of the shortest path through a set to a further site, and that path's length.</summary>
    private (int Stop, double Length) Before(ulong set, int site)
    {
        if (set == 0)
            return (home, Leg(home, site));
        var best = (Stop: home, Length: double.PositiveInfinity);
        foreach (double length in paths[set])
        {
            int last = BitOperations.TrailingZeroCount(set);
            if (length + Leg(last, site) is var whole && whole < best.Length)
                best = (last, whole);
            set &= set - 1;
        }

        return best;
    }

    private double Leg(int from, int to) =>
        engine.Length(from, to) is var length && length < engine.Blocked ? length : double.PositiveInfinity;
}
