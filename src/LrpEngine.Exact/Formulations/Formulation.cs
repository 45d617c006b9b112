using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;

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

    /// <summary>Sets the whole variables of a solution that is no dearer than a feasible plan.</summary>
    public abstract void Encode(CheckedPlan plan, Values values);

    public abstract StatedPlan Decode(Values values);
}
