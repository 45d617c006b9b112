namespace LrpEngine.Modelling.Bounds;

/// <summary>Added to the definition of a model that has a <see cref="LowerBound"/>.</summary>
internal interface IBoundedModel
{
    /// <param name="instance">A problem of this model.</param>
    RouteRelaxation Relax(Instance instance, Func<bool> mustStop);
}
