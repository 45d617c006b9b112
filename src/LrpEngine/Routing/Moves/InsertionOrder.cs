using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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

    /// <summary>
    /// Ranks by counting smaller keys, since a comparison sort of ten customers mostly waits on mispredicted branches.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static void Draw(Span<int> customers, double[] demand, float[] remoteness, ref Rng random)
    {
        Span<int> keys = stackalloc int[Most];
        Span<int> given = stackalloc int[Most];
        for (int i = 0; i < Most; i += Vector256<int>.Count)
            Vector256.Create(int.MaxValue).CopyTo(keys[i..]);
        int rule = random.Below(NearestFirst);
        for (int i = 0; i < customers.Length; i++)
        {
            // The bits of a positive float order as it does, and the index in the low bits makes every key distinct.
            int customer = customers[i];
            given[i] = customer;
            int key = rule switch
            {
                < AtRandom => (int)random.NextBits(),
                < HeaviestFirst => -BitConverter.SingleToInt32Bits((float)demand[customer]),
                < FarthestFirst => -BitConverter.SingleToInt32Bits(remoteness[customer]),
                _ => BitConverter.SingleToInt32Bits(remoteness[customer]),
            };
            keys[i] = (key & -Most) | i;
        }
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
