using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>What the phases of a search over days share.</summary>
/// <param name="routes">Those of some day, which show how full vehicles run.</param>
internal sealed class CalendarTools(CalendarProblem problem, Route[] routes, WorkerPool workers)
{
    public CalendarProblem Problem => problem;

    public DayRouter Router { get; } = new(problem);

    public VehiclePricing Pricing { get; } = new(problem);

    public ServingCosts Serving => field ??= new(problem, routes, workers);

    public TerritoryChoice Territories => field ??= new(Problem, Serving);

    /// <summary>A plan's routes as a start on other depots and plants, with territories like its own.</summary>
    /// <param name="settled">The depots of customers who must not move.</param>
    public CalendarPlan Move(CalendarPlan plan, Design design, Dictionary<int, int>? settled = null) =>
        plan.On(
            Problem.HasFixedTerritories ? Territories.For(design, Territories.VotesOf(plan), settled).Design : design
        );

    /// <summary>The days of a plan that have no feasible routes.</summary>
    public DayBatch InfeasibleDays(CalendarPlan plan) =>
        new(
            plan,
            [.. Enumerable.Range(0, plan.Days.Length).Where(day => !plan.Days[day].IsFeasible)],
            Pricing.First(plan)
        );
}
