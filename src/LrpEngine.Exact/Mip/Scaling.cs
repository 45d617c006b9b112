namespace LrpEngine.Exact.Mip;

/// <summary>
/// Units in which a model's coefficients are near 1, whatever the user's are. A solver's tolerances are absolute, and
/// with loads in billions it proves plans optimal that are not. All factors are powers of two, so scaling rounds
/// nothing.
/// </summary>
internal sealed class Scaling
{
    private const int MostPasses = 60;

    // In binary digits: the change at which the passes end, and the widest range in one constraint at which a bound is
    // still believed.
    private const double Settled = 0.05;
    private const double WidestRange = 27;

    private readonly double[] units;

    /// <param name="ceiling">
    /// The cost of a known solution. No cost is negative, so a whole variable that alone costs more stays 0.
    /// </param>
    public Scaling(LinearModel model, double ceiling)
    {
        IsUnused =
        [
            .. model.Columns.Select(column => column is { IsWhole: true, Least: 0 } && column.Cost > 2 * ceiling),
        ];
        (int Column, double Size)[][] rows =
        [
            .. model.Rows.Select(row =>
                row.Terms.Where(term => !IsUnused[term.Variable.Index])
                    .Select(term => (term.Variable.Index, Math.Log2(Math.Abs(term.Factor))))
                    .ToArray()
            ),
        ];
        units = new double[model.Columns.Count];
        bool[] isFixed = [.. model.Columns.Select(column => column.IsWhole)];
        for (int pass = 0; pass < MostPasses && Pass(rows, isFixed) > Settled; )
            pass++;

        units = Array.ConvertAll(units, Math.Round);
        var ranges = Array.ConvertAll(rows, row =>
            row.Length == 0
                ? (Least: 0, Most: 0)
                : (
                    Least: row.Min(term => term.Size + units[term.Column]),
                    Most: row.Max(term => term.Size + units[term.Column])
                )
        );
        RowFactors = Array.ConvertAll(ranges, range =>
            Math.ScaleB(1, -(int)Math.Round((range.Least + range.Most) / 2))
        );
        IsSound = Array.TrueForAll(ranges, range => range.Most - range.Least <= WidestRange);
    }

    public bool[] IsUnused { get; }

    /// <summary>What each constraint is multiplied by.</summary>
    public double[] RowFactors { get; }

    /// <summary>False if some constraint has numbers of too different a size for a solver to be trusted with.</summary>
    public bool IsSound { get; }

    /// <summary>How much of a variable the solver counts as one.</summary>
    public double UnitOf(int column) => Math.ScaleB(1, (int)units[column]);

    /// <summary>
    /// Moves each real variable towards the geometric mean of its constraints, and returns the largest change.
    /// </summary>
    private double Pass((int Column, double Size)[][] rows, bool[] isFixed)
    {
        var pulls = new (double Sum, double Weight)[units.Length];
        foreach (var row in rows)
        {
            // Whole variables keep their units, so where a constraint has some, they set its size.
            var whole = (Sum: 0.0, Count: 0);
            var real = (Sum: 0.0, Count: 0);
            foreach (var (column, size) in row)
            {
                if (isFixed[column])
                    whole = (whole.Sum + size, whole.Count + 1);
                else
                    real = (real.Sum + size + units[column], real.Count + 1);
            }

            var (mean, weight) = whole.Count > 0 ? (whole.Sum / whole.Count, 4) : (real.Sum / real.Count, 1);
            foreach (var (column, size) in row)
                pulls[column] = (pulls[column].Sum + weight * (mean - size), pulls[column].Weight + weight);
        }

        double largest = 0;
        for (int column = 0; column < units.Length; column++)
        {
            if (isFixed[column] || pulls[column].Weight == 0)
                continue;
            double next = pulls[column].Sum / pulls[column].Weight;
            largest = Math.Max(largest, Math.Abs(next - units[column]));
            units[column] = next;
        }

        return largest;
    }
}
