namespace LrpEngine.Modelling.Bounds;

/// <summary>Added to the definition of a model that has a <see cref="LowerBound"/>.</summary>
internal interface IBoundedModel
{
    /// <summary>A rule of the problem under which the bound could be above a plan, or null if it has none.</summary>
    /// <param name="instance">A problem of this model.</param>
    string? UnboundedRule(Instance instance) => null;

    /// <param name="instance">A problem of this model.</param>
    RouteRelaxation Relax(Instance instance, Func<bool> mustStop);
}
