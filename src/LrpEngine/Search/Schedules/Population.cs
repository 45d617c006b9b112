using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace LrpEngine.Search;

/// <summary>A few good plans that are kept unlike each other, best first.</summary>
/// <param name="linksOf">For each customer of a plan, one number for the sites next to it.</param>
internal sealed class Population<TPlan>(int size, Func<TPlan, int[]> linksOf)
    where TPlan : class, ISolution
{
    private readonly List<Member> members = [];

    // For each member, how far it is from each better one.
    private readonly List<List<int>> distances = [];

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
    public void Admit(Member added, double spacing)
    {
        int rank = 0;
        while (rank < Count && !added.Plan.Beats(this[rank]))
            rank++;
        List<int> toBetter = [];
        for (int other = 0; other < Count; other++)
        {
            int distance = TensorPrimitives.HammingDistance<int>(added.Links, members[other].Links);
            if (other < rank)
                toBetter.Add(distance);
            else
                distances[other].Insert(rank, distance);
        }

        members.Insert(rank, added);
        distances.Insert(rank, toBetter);

        // The half keeps a spacing of nothing apart from a distance of nothing.
        double nearest = spacing * added.Links.Length + 0.5;
        int leaving = Count - 1;
        for (int worse = 1; worse < Count; worse++)
        {
            int distance = TensorPrimitives.Min<int>(distances[worse].AsSpan());
            if (distance > nearest)
                continue;
            nearest = distance;
            leaving = worse;
        }

        if (Count > size || nearest == 0)
            RemoveAt(leaving);
    }

    public void Add(TPlan plan, double spacing) => Admit(Describe(plan), spacing);

    /// <summary>The part of adding a plan that any thread can do.</summary>
    public Member Describe(TPlan plan) => new(plan, linksOf(plan));

    private void RemoveAt(int rank)
    {
        members.RemoveAt(rank);
        distances.RemoveAt(rank);
        for (int worse = rank; worse < Count; worse++)
            distances[worse].RemoveAt(rank);
    }

    public sealed record Member(TPlan Plan, int[] Links);
}
