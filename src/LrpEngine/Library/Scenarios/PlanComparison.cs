using LrpEngine.Library;
using LrpEngine.Modelling;

namespace LrpEngine;

/// <summary>Plans of one problem, each set against the baseline: the first of them that exists.</summary>
public sealed class PlanComparison
{
    internal PlanComparison(Comparison source)
    {
        Source = source;
        Plans = Frozen.List(source.Sides.Select(side => ComparisonMapping.Of(side, source)));
    }

    /// <summary>In the order in which they were given.</summary>
    public IReadOnlyList<ComparedPlan> Plans { get; }

    internal Comparison Source { get; }
}

/// <summary>One plan of a <see cref="PlanComparison"/>, and how it differs from the baseline.</summary>
public sealed record ComparedPlan
{
    /// <summary>That of its scenario, or else one such as <c>Plan 2</c>.</summary>
    public required string Name { get; init; }

    /// <summary>What it is priced under.</summary>
    public required Scenario Scenario { get; init; }

    /// <summary>Null for a scenario that has none.</summary>
    public Plan? Plan { get; init; }

    /// <summary>Whether there is a plan, and it breaks no rule.</summary>
    public bool IsFeasible { get; init; }

    /// <summary>The rules that the plan breaks, or why there is none.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<Diagnostic>([]);

    /// <summary>Its cost less the baseline's, so a saving is negative. Null without a plan.</summary>
    public double? CostChange { get; init; }

    /// <summary>The same for each part of the cost.</summary>
    public IReadOnlyDictionary<string, double> CostChanges
    {
        get;
        init => field = Frozen.Map(value);
    } = Frozen.Map([]);

    /// <summary>
    /// The ids of the depots and facilities that only it has. Others are named as in <c>plant P</c> and <c>new depot
    /// near X</c>.
    /// </summary>
    public IReadOnlyList<string> Opened
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<string>([]);

    /// <summary>Those that only the baseline has.</summary>
    public IReadOnlyList<string> Closed
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<string>([]);

    /// <summary>
    /// By its id in this plan, how far a new depot stands from where the baseline has it; on the globe, in km. One that
    /// stays is left out.
    /// </summary>
    public IReadOnlyDictionary<string, double> Relocated
    {
        get;
        init => field = Frozen.Map(value);
    } = Frozen.Map([]);

    /// <summary>The customers who change depot.</summary>
    public IReadOnlyList<CustomerMove> Moves
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<CustomerMove>([]);
}
