using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LrpEngine.Routing.Rules.Days;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// Orders removed customers: at random, heaviest first, farthest first or nearest first, in the ratio 4 : 4 : 2 : 1.
/// </summary>
internal static class InsertionOrder
{
    private const int Most = 32;

    // A draw below each of these, and not below the one before, picks that order.
    private const int AtRandom = 4;
    private const int HeaviestFirst = AtRandom + 4;
    private const int FarthestFirst = HeaviestFirst + 2;
    private const int NearestFirst = FarthestFirst + 1;

    [MethodImpl(Compile.Hot)]
    public static void Draw(Span<int> customers, double[] demand, float[] remoteness, ref Rng random)
    {
        Span<int> keys = stackalloc int[Most];
        Span<int> given = stackalloc int[Most];
        Pad(keys);
        int rule = random.Below(NearestFirst);
        for (int i = 0; i < customers.Length; i++)
        {
            int customer = customers[i];
            int key = rule switch
            {
                < AtRandom => (int)random.NextBits(),
                < HeaviestFirst => -KeyOf((float)demand[customer]),
                < FarthestFirst => -KeyOf(remoteness[customer]),
                _ => KeyOf(remoteness[customer]),
            };
            keys[i] = Distinct(key, i);
            given[i] = customer;
        }

        Sort(given, keys, customers);
    }

    /// <summary>The narrowest window first, the earliest to open, or the latest to close.</summary>
    [MethodImpl(Compile.Hot)]
    public static void DrawByHours(Span<int> customers, SiteTerms[] sites, ref Rng random)
    {
        Span<int> keys = stackalloc int[Most];
        Span<int> given = stackalloc int[Most];
        Pad(keys);
        int rule = random.Below(3);
        for (int i = 0; i < customers.Length; i++)
        {
            ref readonly var site = ref sites[customers[i]];
            int key = rule switch
            {
                0 => KeyOf((float)(site.Latest - site.Earliest)),
                1 => KeyOf((float)site.Earliest),
                _ => -KeyOf((float)site.Latest),
            };
            keys[i] = Distinct(key, i);
            given[i] = customers[i];
        }

        Sort(given, keys, customers);
    }

    /// <summary>The bits of a positive float order as it does.</summary>
    [MethodImpl(Compile.Inline)]
    private static int KeyOf(float value) => BitConverter.SingleToInt32Bits(value);

    /// <summary>The index in the low bits makes every key distinct.</summary>
    [MethodImpl(Compile.Inline)]
    private static int Distinct(int key, int index) => (key & -Most) | index;

    /// <summary>A vector reads past the last key, and must find none smaller there.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Pad(Span<int> keys)
    {
        for (int i = 0; i < Most; i += Vector256<int>.Count)
            Vector256.Create(int.MaxValue).CopyTo(keys[i..]);
    }

    /// <summary>
    /// Ranks by counting smaller keys, since a comparison sort of ten customers mostly waits on mispredicted branches.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private static void Sort(Span<int> given, Span<int> keys, Span<int> customers)
    {
        for (int i = 0; i < customers.Length; i++)
        {
            int rank = 0;
            var key = Vector256.Create(keys[i]);
            for (int other = 0; other < customers.Length; other += Vector256<int>.Count)
            {
                var isSmaller = Vector256.LessThan(Vector256.Create<int>(keys[other..]), key);
                rank += BitOperations.PopCount(isSmaller.ExtractMostSignificantBits());
            }

            customers[rank] = given[i];
        }
    }
}
