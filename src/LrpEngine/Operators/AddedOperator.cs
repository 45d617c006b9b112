using LrpEngine.Location;
using LrpEngine.Models.Shared;
using LrpEngine.Routing;

namespace LrpEngine.Operators;

/// <summary>An operator or a ruin rule of your own, for <see cref="SolveOptions.Operators"/>.</summary>
public sealed record AddedOperator
{
    private AddedOperator(string name, AddedStep step) => (Name, Step) = (name, step);

    /// <summary>What the profile and errors call it. By default, the name of its type.</summary>
    public string Name { get; init => field = SolveOptions.Require(value, !string.IsNullOrWhiteSpace(value), "some text"); }

    /// <summary>The part of the annealing steps that it gets; 0.1 by default. The shares of a solve add up to 1 at most.</summary>
    public double Share { get; init => field = SolveOptions.Require(value, value is > 0 and <= 1, "above 0 and at most 1"); } = 0.1;

    internal AddedStep Step { get; }

    /// <summary>A neighbourhood operator. Annealing chains give it its share, and tabu chains try it wherever they try their own.</summary>
    public static AddedOperator Move<TOperator>(TOperator move) where TOperator : struct, IOperator =>
        new(typeof(TOperator).Name, new AddedMove<TOperator>(move));

    /// <summary>A ruin rule, for annealing chains.</summary>
    public static AddedOperator Ruin<TRule>(TRule rule) where TRule : struct, IRuinRule => new(typeof(TRule).Name, new AddedRuin<TRule>(rule));

    internal static void RequireFit(IReadOnlyList<AddedOperator> operators, Instance problem)
    {
        if (operators.Any(each => each is null)) throw new ArgumentException("An operator is null.", nameof(operators));
        if (operators.Sum(each => each.Share) > 1 + 1e-9)
            throw new ArgumentException("The operators' shares add up to more than 1.", nameof(operators));
        if (operators.Select(each => each.Name).Concat(Workspace.ActivityNames).CountBy(name => name).FirstOrDefault(each => each.Value > 1)
            .Key is { } twice)
            throw new ArgumentException($"Two operators are called {twice}; give one another Name.", nameof(operators));
        if (operators.Count > 0 && !problem.TakesOperators)
        {
            throw new InvalidInputException("",
                $"a {problem.Model} problem takes no added operators; location-routing, reorder-point and multi-product do",
                DiagnosticCode.Unsupported);
        }
    }
}
