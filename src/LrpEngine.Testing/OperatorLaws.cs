using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.Refill;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Operators;
using LrpEngine.Routing.Chains;
using LrpEngine.Testing.Drawing;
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

    /// <summary>
    /// The types of the problems to walk through, such as <see cref="RefillProblem"/>. By default, those of all models.
    /// </summary>
    public IReadOnlyList<Type> Models
    {
        get;
        init
        {
            var types = Frozen.List(value);
            bool areModels = types.Count > 0 && types.All(AllModels.Contains);
            field = Argument.Require(types, areModels, "one or more types of problem");
        }
    } = Frozen.List(AllModels);

    private static IEnumerable<Type> AllModels => RandomModels.All.Select(model => model.Type);
}

/// <summary>Holds an operator or a ruin rule to each <see cref="Law"/>, under any test framework.</summary>
public static class OperatorLaws
{
    /// <summary>Walks it through random plans of each model.</summary>
    /// <returns>How many of its moves were judged.</returns>
    /// <exception cref="LawBrokenException">It broke one.</exception>
    public static int Check(AddedOperator added, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(added);
        options ??= new();
        return Trial.Run([.. options.Models], (problem, seed) => SubjectsOf(problem, seed, added), options);
    }

    /// <summary>A maker of equal subjects, or null if the problem has no plan to walk from.</summary>
    internal static Func<Subject>? SubjectsOf(Instance problem, int seed, AddedOperator added)
    {
        int activity = MoveSubject.AddedActivity(problem);
        return problem switch
        {
            MultiPeriodInstance periods => PeriodSubject.Of(periods, activity, added),
            RefillInstance refills => RefillSubject.Of(refills, activity, added),
            SupplyChainInstance supply => SupplySubject.Of(supply, activity, added),
            _ => RouteSubject.Of(problem, seed, Workspace.FirstAdded, added),
        };
    }
}
