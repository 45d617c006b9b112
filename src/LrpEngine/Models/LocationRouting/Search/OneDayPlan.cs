using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;

namespace LrpEngine.Models.LocationRouting.Search;

/// <summary>A solution of the core search, with the problem whose numbers it uses.</summary>
internal sealed record OneDayPlan(DepotSearchProblem Problem, Solution Solution) : INetworkPlan
{
    public double Cost => Solution.Cost;

    public double Excess => Solution.Excess;

    public int[] OpenDepots => Solution.OpenDepots;

    public StatedPlan ToPlan() => Problem.ToPlan(Solution);
}
