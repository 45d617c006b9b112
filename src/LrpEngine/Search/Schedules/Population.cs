using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace LrpEngine.Search;

/// <summary>A few good plans that are kept unlike each other, best first.</summary>
/// <param name="linksOf">For each customer of a plan, one number for the sites next to it.</param>
internal sealed class Population<TPlan>(int size, Func<TPlan, int[]> linksOf)
    where TPlan : class, ISolution
{
    private readonly List<Member> members = [];

    public int Count => members.Count;

    public TPlan this[int rank] => members[rank].Plan;

    /// <summary>The rank of the better of two members drawn at random: a binary tournament.</summary>
    public int Select(ref Rng random) => Math.Min(random.Below(Count), random.Below(Count));

    /// <summary>
    /// When there are too many, the worse of the two most alike goes if they are nearer than
    /// <paramref name="spacing"/>, or else the worst. Of two that are the same, one always goes.
    /// </summary>
    /// <param name="spacing">A part of the customers, who have other neighbours in the two.</param>
    [MethodImpl(Compile.Hot)]
    public void Add(TPlan plan, double spacing)
    {
        int rank = 0;
        while (rank < Count && !plan.Beats(this[rank]))
            rank++;
        int[] links = linksOf(plan);
        members.Insert(rank, new(plan, links));

        // The half keeps a spacing of nothing apart from a distance of nothing.
        double nearest = spacing * links.Length + 0.5;
        int leaving = Count - 1;
        for (int worse = 1; worse < Count; worse++)
        {
            for (int better = 0; better < worse; better++)
            {
                int distance = TensorPrimitives.HammingDistance<int>(members[worse].Links, members[better].Links);
                if (distance > nearest)
                    continue;
                nearest = distance;
                leaving = worse;
            }
        }

        if (Count > size || nearest == 0)
            members.RemoveAt(leaving);
    }

    private sealed record Member(TPlan Plan, int[] Links);
}
