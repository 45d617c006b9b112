using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.Refill;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// A problem's mixed-integer model, and the way between its solutions and plans. Names hold rows of tables, counted
/// from 1.
/// </summary>
internal abstract class Formulation(LinearModel model)
{
    public LinearModel Model { get; } = model;

    /// <summary>Set if the model has only the plans in which no vehicle stops at a site more often.</summary>
    public int? VisitCap { get; protected init; }

    /// <param name="start">A feasible plan, which the model must have or beat.</param>
    /// <exception cref="ModelTooLargeException">The model would pass its limit.</exception>
    public static Formulation Of(Instance problem, LinearModel model, StatedPlan? start, int? visits) =>
        problem switch
        {
            LocationRoutingInstance classic => new DepotFlows(classic, model),
            MultiPeriodInstance periods => new GuerreroModel(periods, model),
            DepotInstance stocked => new SetPartitioning(stocked, model, start),
            RefillInstance refill => new SetakModel(refill, model),
            _ => new DondoModel((SupplyChainInstance)problem, model, start, visits),
        };

    /// <summary>Sets the whole variables of a solution that is no dearer than a feasible plan.</summary>
    public abstract void Encode(CheckedPlan plan, Values values);

    public abstract StatedPlan Decode(Values values);
}
