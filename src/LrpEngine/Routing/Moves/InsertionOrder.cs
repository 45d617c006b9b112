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
        int rule = random.Below(11);
        for (int i = 0; i < customers.Length; i++)
        {
            // The bits of a positive float order as it does, and the index in the low bits makes every key distinct.
            int customer = given[i] = customers[i];
            int key = rule switch
            {
                < 4 => (int)random.NextBits(),
                < 8 => -BitConverter.SingleToInt32Bits((float)demand[customer]),
                < 10 => -BitConverter.SingleToInt32Bits(remoteness[customer]),
                _ => BitConverter.SingleToInt32Bits(remoteness[customer]),
            };
            keys[i] = (key & -Most) | i;
        }
        for (int i = 0; i < customers.Length; i++)
        {
            int rank = 0;
            var key = Vector256.Create(keys[i]);
            for (int other = 0; other < customers.Length; other += Vector256<int>.Count)
                rank += BitOperations.PopCount(
                    Vector256.LessThan(Vector256.Create<int>(keys[other..]), key).ExtractMostSignificantBits()
                );
            customers[rank] = given[i];
        }
    }
}
