namespace LrpEngine.Operators;

/// <summary>An operator or a ruin rule of your own, for <see cref="SolveOptions.Operators"/>.</summary>
public sealed record AddedOperator
{
    private AddedOperator(string name, AddedStep step)
    {
        Name = name;
        Step = step;
    }

    /// <summary>What the profile and errors call it. By default, the name of its type.</summary>
    public string Name
    {
        get;
        init => field = Argument.Require(value, !string.IsNullOrWhiteSpace(value), "some text");
    }

    /// <summary>
    /// The part of the annealing steps that it gets; 0.1 by default. The shares of a solve add up to 1 at most. In
    /// multi-period, refill and supply-chain, it also gets that part of the moves that a tabu step samples.
    /// </summary>
    public double Share
    {
        get;
        init => field = Argument.Require(value, value is > 0 and <= 1, "above 0 and at most 1");
    } = 0.1;

    internal AddedStep Step { get; }

    /// <summary>
    /// A neighbourhood operator. Annealing chains give it its share, and tabu chains try it wherever they try their
    /// own.
    /// </summary>
    public static AddedOperator Move<TOperator>(TOperator move)
        where TOperator : struct, IOperator => new(typeof(TOperator).Name, new AddedMove<TOperator>(move));

    /// <summary>A ruin rule, for every chain whose own operators remove and insert.</summary>
    public static AddedOperator Ruin<TRule>(TRule rule)
        where TRule : struct, IRuinRule => new(typeof(TRule).Name, new AddedRuin<TRule>(rule));
}
