using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>A few good solutions that are kept unlike each other, best first.</summary>
internal sealed class Population(int customers, int size)
{
    private readonly List<Member> members = [];

    public int Count => members.Count;

    public Solution this[int rank] => members[rank].Solution;

    /// <summary>The better of two members drawn at random.</summary>
    public int Tournament(ref Rng random) => Math.Min(random.Below(Count), random.Below(Count));

    /// <summary>
    /// When there are too many, the worse of the two most alike goes if they are nearer than
    /// <paramref name="spacing"/>, or else the worst.
    /// </summary>
    /// <param name="spacing">A part of the customers, who have other neighbours in the two.</param>
    [MethodImpl(Compile.Hot)]
    public void Add(Solution solution, double spacing)
    {
        int rank = 0;
        while (rank < Count && !solution.Beats(this[rank]))
            rank++;
        members.Insert(rank, new(solution, Links(solution)));
        double least = spacing * customers + 0.5;
        int crowded = Count - 1;
        for (int i = 1; i < Count; i++)
        {
            for (int better = 0; better < i; better++)
            {
                int differing = TensorPrimitives.HammingDistance<int>(members[i].Links, members[better].Links);
                if (differing <= least)
                {
                    least = differing;
                    crowded = i;
                }
            }
        }
        if (Count > size || least == 0)
            members.RemoveAt(crowded);
    }

    /// <summary>
    /// For each customer, one number for the two sites next to it, whichever way the route is driven.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private int[] Links(Solution solution)
    {
        var links = new int[customers];
        foreach (var route in solution.Routes)
        {
            int[] stops = route.Stops;
            for (int i = 0; i < stops.Length; i++)
            {
                int before = i > 0 ? stops[i - 1] : customers + route.Depot;
                int after = i + 1 < stops.Length ? stops[i + 1] : customers + route.Depot;
                links[stops[i]] = Math.Min(before, after) << 16 ^ Math.Max(before, after);
            }
        }
        return links;
    }

    private sealed record Member(Solution Solution, int[] Links);
}
