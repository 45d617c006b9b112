using LrpEngine.Operators;
using LrpEngine.Routing.Chains;
using LrpEngine.Testing.Laws;

namespace LrpEngine.Testing;

/// <summary>How hard <see cref="OperatorLaws.Check"/> tries.</summary>
public sealed record LawOptions
{
    /// <summary>The random problems for each model. 100 by default.</summary>
    public int Cases
    {
        get;
        init => field = Argument.Require(value, value > 0, "above 0");
    } = 100;

    /// <summary>The same seed gives the same cases.</summary>
    public long Seed { get; init; } = 1;
}

/// <summary>Holds an operator or a ruin rule to each <see cref="Law"/>, under any test framework.</summary>
public static class OperatorLaws
{
    /// <summary>Walks it through random plans of location-routing, reorder-point and multi-product problems.</summary>
    /// <returns>How many of its moves were judged.</returns>
    /// <exception cref="LawBrokenException">It broke one.</exception>
    public static int Check(AddedOperator added, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(added);
        return Trial.Run(
            RouteSubject.Models,
            (problem, seed) => RouteSubject.Of(problem, seed, Workspace.FirstAdded, added),
            options ?? new()
        );
    }
}
