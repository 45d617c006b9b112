namespace LrpEngine.Exact.Mip;

internal readonly record struct Column(string Name, double Least, double Most, double Cost, bool IsWhole);

internal enum Sense
{
    AtMost,
    Equal,
    AtLeast,
}

internal readonly record struct Constraint(string Name, Term[] Terms, Sense Sense, double Limit);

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

    /// <summary>
    /// By how much a soft limit is broken, at a cost for each unit. Without a cost the limit is hard.
    /// </summary>
    public Sum Slack(string name, double? cost) => cost is { } rate ? Real(name, cost: rate) : (Sum)0;

    public double CostOf(Var variable) => columns[variable.Index].Cost;

    public string NameOf(Var variable) => columns[variable.Index].Name;

    /// <summary>Adds to the objective.</summary>
    public void Charge(Sum cost)
    {
        foreach (var (variable, factor) in cost.Terms)
            columns[variable.Index] = columns[variable.Index] with { Cost = CostOf(variable) + factor };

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
        ThrowIfStopped();
        if (entries + more > mostEntries)
            throw new ModelTooLargeException($"its model would have more than {mostEntries:N0} entries");
    }

    public void ThrowIfStopped() => stop.ThrowIfCancellationRequested();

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
        var terms = Combine(sum.Terms);
        if (terms.Length == 0 && Holds(sum.Constant, sense))
            return;
        Count(1 + terms.Length);

        // A constraint that nothing can meet still needs a variable to be written down.
        if (terms.Length == 0)
            terms = [new(Real($"zero_{columns.Count}", most: 0), 1)];

        // A plain minus would write 0 as -0.
        double limit = 0 - sum.Constant;
        rows.Add(new($"{name}_{rows.Count + 1}", terms, sense, limit));
    }

    /// <summary>
    /// One term for each variable whose factors do not cancel, in the order in which they first appear.
    /// </summary>
    private static Term[] Combine(Term[] terms)
    {
        var totals = terms.AggregateBy(
            term => term.Variable,
            default(FactorTotal),
            (total, term) => total.Plus(term.Factor)
        );
        return [.. totals.Where(each => each.Value.Remains).Select(each => new Term(each.Key, each.Value.Net))];
    }

    /// <summary>Whether a number stands to 0 as the sense asks.</summary>
    private static bool Holds(double value, Sense sense) =>
        sense switch
        {
            Sense.AtMost => value <= 0,
            Sense.AtLeast => value >= 0,
            _ => value == 0,
        };

    private void Count(int more)
    {
        Expect(more);
        entries += more;
    }

    private readonly record struct FactorTotal(double Net, double Gross)
    {
        public bool Remains => Math.Abs(Net) > Cancelled * Gross;

        public FactorTotal Plus(double factor) => new(Net + factor, Gross + Math.Abs(factor));
    }
}

internal sealed class ModelTooLargeException(string cause) : Exception(cause);
