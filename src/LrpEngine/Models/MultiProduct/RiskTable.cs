using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct;

/// <summary>A risk, by how far the interval's logarithm lies in its cell of the <see cref="RiskTable"/>.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly record struct RiskCubic(double Constant, double Linear, double Square, double Cube)
{
    [MethodImpl(Compile.Inline)]
    public (double Risk, double Slope) At(double offset) =>
        (
            Constant + offset * (Linear + offset * (Square + offset * Cube)),
            Linear + offset * (2 * Square + 3 * offset * Cube)
        );
}

/// <summary>
/// Each product's risk at the intervals around the usual one, as a cubic for each short cell of their logarithm. Cubics
/// add up, so a route's risk takes four multiplications for each product where the exact one takes forty.
/// </summary>
internal sealed class RiskTable
{
    // The cubics then err by less than the safety factor itself.
    private const double CellWidth = 1.0 / 16;

    // They span a factor of 7 to each side.
    private const int Cells = 64;

    // By cell: the products' constant terms, then their linear ones, and so on.
    private readonly Rows terms;
    private readonly bool[] hasBend = new bool[Cells];
    private readonly double lowest;

    /// <param name="exact">The risk and its slope, by product and the interval's logarithm.</param>
    /// <param name="bends">The logarithms at which some product's safety stock ends. No cubic fits across one.</param>
    public RiskTable(
        int products,
        double middle,
        Func<int, double, (double Risk, double Slope)> exact,
        IEnumerable<double> bends
    )
    {
        terms = new(Cells, 4 * products);
        lowest = middle - Cells / 2 * CellWidth;
        for (int product = 0; product < products; product++)
        {
            var left = exact(product, lowest);
            for (int cell = 0; cell < Cells; cell++)
            {
                var right = exact(product, lowest + (cell + 1) * CellWidth);
                double secant = (right.Risk - left.Risk) / CellWidth;
                terms[cell][product] = left.Risk;
                terms[cell][products + product] = left.Slope;
                terms[cell][2 * products + product] = (3 * secant - 2 * left.Slope - right.Slope) / CellWidth;
                terms[cell][3 * products + product] = (left.Slope + right.Slope - 2 * secant) / (CellWidth * CellWidth);
                left = right;
            }
        }

        foreach (double bend in bends)
        {
            if (TryFind(bend, out int cell, out _))
                hasBend[cell] = true;
        }
    }

    public ReadOnlySpan<double> this[int cell]
    {
        [MethodImpl(Compile.Inline)]
        get => terms[cell];
    }

    [MethodImpl(Compile.Inline)]
    public bool TryFind(double logInterval, out int cell, out double offset)
    {
        double place = (logInterval - lowest) / CellWidth;
        cell = double.ConvertToIntegerNative<int>(place);
        offset = (place - cell) * CellWidth;
        return place >= 0 && place < Cells && !hasBend[cell];
    }
}
