using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>The map of one plan of an atlas. A plan without positions has none.</summary>
/// <param name="index">Which of the atlas's plans.</param>
internal sealed class MapSection(string title, Atlas atlas, int index = 0) : Section(title)
{
    private readonly MappedPlan plan = atlas.Plans[index];

    /// <summary>The ids of some customers to draw a ring around, and what the key calls them.</summary>
    public (IEnumerable<string> Customers, string Meaning)? Ringed { get; init; }

    protected override string Kind => "map";

    protected override bool NeedsScript => true;

    protected override bool IsEmpty => !plan.Sites.HasPositions;

    protected override void WriteBody(Markup html)
    {
        int[] ringed = [.. (Ringed?.Customers ?? []).Select(plan.Sites.Stop).Where(site => site != SiteIndex.None)];
        html.Write($"<div class=\"frame\"></div>\n<p class=\"note key\">");
        foreach (string entry in Key(ringed.Length > 0))
            html.Write($"<span>{entry}</span> ");
        html.Write($"</p>\n");
        html.WriteData("data", json =>
        {
            json.WriteNumber("plan", index);
            json.WriteIndexes("ringed", ringed);
        });
    }

    private IEnumerable<string> Key(bool hasRings)
    {
        var drawn = plan.Kinds.Distinct().Where(kind => kind.Shape != SiteShape.Hidden);
        foreach (var kind in drawn.OrderBy(kind => (kind.Shape, !kind.IsUsed)))
            yield return $"{kind.Symbol} {kind.Name}";
        if (plan.Report.Plan.Skipped.Any())
            yield return "✕ skipped";
        if (plan.HasSupply)
            yield return "┅ supply from a plant";
        if (hasRings)
            yield return $"◯ {Ringed?.Meaning}";
        yield return plan.Report.Tracks switch
        {
            null => "Legs are drawn straight.",
            { StraightLegs: 0 } => $"Routes follow the roads, {RoadTracks.Credit}.",
            _ => $"Routes follow the roads, {RoadTracks.Credit}. A leg without one is drawn straight.",
        };
    }
}
