namespace LrpEngine.Exact.Mip;

internal readonly record struct Column(string Name, double Least, double Most, double Cost, bool IsWhole);

internal enum Sense
{
    AtMost,
    Equal,
    AtLeast,
}

internal readonly record struct Constraint(
    string Name,
    (Var Variable, double Factor)[] Terms,
    Sense Sense,
    double Limit
);

/// <summary>
/// A mixed-integer model to minimise, in managed memory, so that it can be measured before a solver gets it. No
/// variable is negative.
/// </summary>
/// <param name="mostEntries">Its variables, constraints and coefficients together.</param>
/// <param name="stop">Ends the building with an <see cref="OperationCanceledException"/>.</param>
internal sealed class LinearModel(long mostEntries, CancellationToken stop)
{
    // Factors of one variable that cancel to this part of their size leave only rounding error.
    private const double Cancelled = 1e-14;

    private readonly List<Column> columns = [];
    private readonly List<Constraint> rows = [];
    private long entries;

    public IReadOnlyList<Column> Columns => columns;

    public IReadOnlyList<Constraint> Rows => rows;

    public Var Binary(string name, double cost = 0, bool isForced = false) =>
        Add(new(name, isForced ? 1 : 0, 1, cost, true));

    public Var Whole(string name, double most, double cost = 0) => Add(new(name, 0, most, cost, true));

    public Var Real(string name, double most = double.PositiveInfinity, double cost = 0, double least = 0) =>
        Add(new(name, least, most, cost, false));

    /// <summary>Adds to the objective.</summary>
    public void Charge(Sum cost)
    {
        foreach (var (variable, factor) in cost.Terms)
            columns[variable.Index] = columns[variable.Index] with { Cost = columns[variable.Index].Cost + factor };

        // Solvers disagree on how a file states a constant.
        if (cost.Constant != 0)
            Real($"constant_{columns.Count}", 1, cost.Constant, least: 1);
    }

    /// <summary>An infinite right side adds nothing.</summary>
    public void AtMost(string name, Sum left, Sum right) => Add(name, left - right, Sense.AtMost);

    public void AtLeast(string name, Sum left, Sum right) => Add(name, left - right, Sense.AtLeast);

    public void Equal(string name, Sum left, Sum right) => Add(name, left - right, Sense.Equal);

    /// <summary>Refuses a model that is sure to have so many more entries, before it takes the memory.</summary>
    /// <exception cref="ModelTooLargeException">It would pass the limit.</exception>
    public void Expect(double more)
    {
        stop.ThrowIfCancellationRequested();
        if (entries + more > mostEntries)
            throw new ModelTooLargeException($"its model would have more than {mostEntries:N0} entries");
    }

    private Var Add(Column column)
    {
        Count(1);
        columns.Add(column);
        return new(columns.Count - 1);
    }

    private void Add(string name, Sum sum, Sense sense)
    {
        if (double.IsInfinity(sum.Constant))
            return;
        (Var, double)[] terms =
        [
            .. sum
                .Terms.AggregateBy(
                    term => term.Variable,
                    (Net: 0.0, Gross: 0.0),
                    (sums, term) => (sums.Net + term.Factor, sums.Gross + Math.Abs(term.Factor))
                )
                .Where(term => Math.Abs(term.Value.Net) > Cancelled * term.Value.Gross)
                .Select(term => (term.Key, term.Value.Net)),
        ];
        if (
            terms.Length == 0
            && sense switch
            {
                Sense.AtMost => sum.Constant <= 0,
                Sense.AtLeast => sum.Constant >= 0,
                _ => sum.Constant == 0,
            }
        )
            return;
        Count(1 + terms.Length);

        // A constraint that nothing can meet still needs a variable to be written down.
        rows.Add(
            new(
                $"{name}_{rows.Count + 1}",
                terms.Length > 0 ? terms : [(Real($"zero_{columns.Count}", 0), 1)],
                sense,
                0 - sum.Constant
            )
        );
    }

    private void Count(int more)
    {
        Expect(more);
        entries += more;
    }
}

internal sealed class ModelTooLargeException(string cause) : Exception(cause);
