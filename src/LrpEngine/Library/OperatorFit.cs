using LrpEngine.Modelling;
using LrpEngine.Operators;
using LrpEngine.Routing.Chains;

namespace LrpEngine.Library;

/// <summary>Holds a caller's operators against each other, and against the problem.</summary>
internal static class OperatorFit
{
    public static void Require(IReadOnlyList<AddedOperator> operators, Instance problem)
    {
        if (operators.Any(each => each is null))
            throw new ArgumentException("An operator is null.", nameof(operators));
        if (operators.Sum(each => each.Share) > 1 + 1e-9)
            throw new ArgumentException("The operators' shares add up to more than 1.", nameof(operators));
        if (
            operators
                .Select(each => each.Name)
                .Concat(Workspace.ActivityNames)
                .CountBy(name => name)
                .FirstOrDefault(each => each.Value > 1)
                .Key is
            { } twice
        )
            throw new ArgumentException($"Two operators are called {twice}; give one another Name.", nameof(operators));
        if (operators.Count > 0 && !problem.TakesOperators)
        {
            throw new InvalidInputException(
                "",
                $"a {problem.Model} problem takes no added operators; location-routing, reorder-point and multi-product do",
                DiagnosticCode.Unsupported
            );
        }
    }
}
