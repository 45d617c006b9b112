namespace LrpEngine.Exact.Mip;

/// <summary>
/// Units in which a model's coefficients are near 1, whatever the user's are. A solver's tolerances are absolute, and
/// with loads in billions it proves plans optimal that are not. All factors are powers of two, so scaling rounds
/// nothing.
/// </summary>
/// <remarks>A size or a unit is held as its logarithm to base 2.</remarks>
internal sealed class Scaling
{
    // The passes end when no unit changes by more than Settled, or after MostPasses.
    private const double Settled = 0.05;
    private const int MostPasses = 60;

    // The widest range of sizes in one constraint at which a bound is still believed: about eight decimal digits.
    private const double WidestRange = 27;

    // Whole variables keep their units, so a constraint that has some counts for more than one that has none.
    private const int AnchoredWeight = 4;

    // No cost is negative, so a whole variable that alone costs more than a known solution stays 0. This leaves a
    // margin.
    private const double UnusedCostRatio = 2;

    private readonly double[] units;
    private readonly bool[] isWhole;

    /// <param name="ceiling">The cost of a known solution, or infinity.</param>
    public Scaling(LinearModel model, double ceiling)
    {
        IsUnused = [.. model.Columns.Select(column => IsTooDear(column, ceiling))];
        isWhole = [.. model.Columns.Select(column => column.IsWhole)];
        units = new double[model.Columns.Count];
        Entry[][] rows = [.. model.Rows.Select(EntriesOf)];
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double largestChange = MoveUnits(rows);
            if (largestChange <= Settled)
                break;
        }
        units = Array.ConvertAll(units, Math.Round);

        var ranges = Array.ConvertAll(rows, RangeOf);
        RowFactors = Array.ConvertAll(ranges, range => Math.ScaleB(1, -(int)Math.Round(range.Middle)));
        IsSound = Array.TrueForAll(ranges, range => range.Most - range.Least <= WidestRange);
    }

    /// <summary>By column: whether it is 0 in every best solution, and so left out.</summary>
    public bool[] IsUnused { get; }

    /// <summary>What each constraint is multiplied by.</summary>
    public double[] RowFactors { get; }

    /// <summary>False if some constraint has numbers of too different a size for a solver to be trusted with.</summary>
    public bool IsSound { get; }

    /// <summary>How much of a variable the solver counts as one.</summary>
    public double UnitOf(int column) => Math.ScaleB(1, (int)units[column]);

    private static bool IsTooDear(Column column, double ceiling) =>
        column is { IsWhole: true, Least: 0 } && column.Cost > UnusedCostRatio * ceiling;

    private Entry[] EntriesOf(Constraint row)
    {
        var used = row.Terms.Where(term => !IsUnused[term.Variable.Index]);
        return [.. used.Select(term => new Entry(term.Variable.Index, Math.Log2(Math.Abs(term.Factor))))];
    }

    private double ScaledSize(Entry entry) => entry.Size + units[entry.Column];

    private SizeRange RangeOf(Entry[] row) => row.Length == 0 ? default : new(row.Min(ScaledSize), row.Max(ScaledSize));

    /// <summary>
    /// Moves each real variable towards the geometric mean of its constraints, and returns the largest change.
    /// </summary>
    private double MoveUnits(Entry[][] rows)
    {
        var wanted = new Mean[units.Length];
        foreach (var row in rows)
        {
            var (rowSize, weight) = SizeOf(row);
            foreach (var (column, size) in row)
                wanted[column] = wanted[column].With(rowSize - size, weight);
        }

        double largestChange = 0;
        for (int column = 0; column < units.Length; column++)
        {
            if (isWhole[column] || wanted[column].Weight == 0)
                continue;
            largestChange = Math.Max(largestChange, Math.Abs(wanted[column].Value - units[column]));
            units[column] = wanted[column].Value;
        }
        return largestChange;
    }

    /// <summary>The mean size of a constraint's whole variables, or of its real ones if it has none.</summary>
    private (double Size, int Weight) SizeOf(Entry[] row)
    {
        Mean whole = default;
        Mean real = default;
        foreach (var (column, size) in row)
        {
            if (isWhole[column])
                whole = whole.With(size);
            else
                real = new(real.Total + size + units[column], real.Weight + 1);
        }
        return whole.Weight > 0 ? (whole.Value, AnchoredWeight) : (real.Value, 1);
    }

    private readonly record struct Entry(int Column, double Size);

    private readonly record struct SizeRange(double Least, double Most)
    {
        public double Middle => (Least + Most) / 2;
    }

    private readonly record struct Mean(double Total, double Weight)
    {
        public double Value => Total / Weight;

        public Mean With(double value, double weight = 1) => new(Total + weight * value, Weight + weight);
    }
}
