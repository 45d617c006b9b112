using LrpEngine.Modelling;
using LrpEngine.Operators;
using LrpEngine.Routing.Chains;

namespace LrpEngine.Library;

/// <summary>Holds a caller's operators against each other, and against the problem.</summary>
internal static class OperatorFit
{
    // Shares such as 0.1 may add up to a little over 1 by rounding.
    private const double ShareTolerance = 1e-9;

    public static void Require(IReadOnlyList<AddedOperator> operators, Instance instance)
    {
        if (operators.Any(each => each is null))
            throw new ArgumentException("An operator is null.", nameof(operators));
        if (operators.Sum(each => each.Share) > 1 + ShareTolerance)
            throw new ArgumentException("The operators' shares add up to more than 1.", nameof(operators));
        if (RepeatedName(operators, instance) is { } twice)
            throw new ArgumentException($"Two operators are called {twice}; give one another Name.", nameof(operators));
    }

    /// <summary>The built-in operators' names count too.</summary>
    private static string? RepeatedName(IReadOnlyList<AddedOperator> operators, Instance instance)
    {
        var names = operators.Select(each => each.Name).Concat(Workspace.ActivityNames.Union(instance.OwnActivities));
        return names.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1)?.Key;
    }
}
