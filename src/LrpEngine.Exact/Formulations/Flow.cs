using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;

namespace LrpEngine.Exact.Formulations;

/// <summary>What a flow may be on an arc that is driven.</summary>
internal readonly record struct FlowRange(double Least, double Most)
{
    public static FlowRange Empty => default;
}

/// <summary>A quantity on each arc: within its range if the arc is driven, and otherwise 0.</summary>
internal sealed class Flow<TArc>
    where TArc : Arc
{
    private readonly Graph<TArc> graph;
    private readonly Dictionary<Var, Sum> amounts = [];

    public Flow(LinearModel model, Graph<TArc> graph, string name, Func<TArc, FlowRange> rangeOf)
    {
        this.graph = graph;
        foreach (var arc in graph.Arcs)
            amounts[arc.IsUsed] = AddAmount(model, name, arc.IsUsed, rangeOf(arc));
    }

    public Sum On(TArc arc) => amounts[arc.IsUsed];

    public Sum Into(int end) => graph.To(end).Total(On);

    public Sum OutOf(int end) => graph.From(end).Total(On);

    /// <summary>Only what is above the least amount gets a variable. An impossible range closes the arc.</summary>
    private static Sum AddAmount(LinearModel model, string name, Var isUsed, FlowRange range)
    {
        var (least, most) = range;
        if (!CheckedLegs.IsWithin(least, most))
            model.AtMost(name, isUsed, 0);
        if (CheckedLegs.IsWithin(most, least))
            return least * isUsed;
        var above = model.Real($"{name}_{model.NameOf(isUsed)}");
        model.AtMost(name, above, (most - least) * isUsed);
        return least * isUsed + above;
    }
}
