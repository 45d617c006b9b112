using System.Numerics;
using LrpEngine.Exact.Mip;

namespace LrpEngine.Exact.Formulations;

/// <summary>Some of the first 64 customers, as a bit mask.</summary>
internal readonly record struct CustomerSet(ulong Bits)
{
    public const int MostCustomers = 64;

    public static CustomerSet Empty => default;

    public bool IsEmpty => Bits == 0;

    public int Count => BitOperations.PopCount(Bits);

    public int Lowest => BitOperations.TrailingZeroCount(Bits);

    /// <summary>The first number above all its members.</summary>
    private int End => MostCustomers - BitOperations.LeadingZeroCount(Bits);

    public static CustomerSet Of(IEnumerable<int> customers) =>
        customers.Aggregate(Empty, (set, customer) => set.With(customer));

    /// <summary>
    /// The sets that pass a test which all their subsets pass too, smaller ones first. None is empty.
    /// </summary>
    /// <exception cref="ModelTooLargeException">There are more than <paramref name="most"/>.</exception>
    public static List<CustomerSet> AllThatFit(int customers, Func<CustomerSet, bool> fits, int most)
    {
        List<CustomerSet> sets = [Empty];
        for (int i = 0; i < sets.Count; i++)
        {
            for (int next = sets[i].End; next < customers; next++)
            {
                var larger = sets[i].With(next);
                if (fits(larger))
                    sets.Add(larger);
            }
            if (sets.Count > most)
            {
                throw new ModelTooLargeException(
                    $"each depot has more than {most:N0} possible sets of customers for a route"
                );
            }
        }
        return sets[1..];
    }

    public CustomerSet With(int customer) => new(Bits | (1UL << customer));

    public CustomerSet With(CustomerSet others) => new(Bits | others.Bits);

    public bool Has(int customer) => Overlaps(Empty.With(customer));

    public CustomerSet Without(int customer) => new(Bits & ~(1UL << customer));

    public bool Overlaps(CustomerSet other) => (Bits & other.Bits) != 0;

    /// <summary>From the lowest up.</summary>
    public int[] Members()
    {
        var members = new int[Count];
        var rest = this;
        for (int i = 0; i < members.Length; i++)
        {
            members[i] = rest.Lowest;
            rest = rest.Without(members[i]);
        }
        return members;
    }
}
