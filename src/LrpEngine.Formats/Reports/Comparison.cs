using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>What changes from one plan of a problem to another.</summary>
internal sealed class Comparison(CheckedPlan before, CheckedPlan after)
{
    public double Saving => before.Cost.Total - after.Cost.Total;

    public IEnumerable<(string Name, double Before, double After)> Costs =>
        before
            .Cost.Parts.Zip(after.Cost.Parts, (was, now) => (was.Name, was.Amount, now.Amount))
            .Append(("total", before.Cost.Total, after.Cost.Total));

    public IEnumerable<string> Opened => after.Sites.Except(before.Sites);

    public IEnumerable<string> Closed => before.Sites.Except(after.Sites);

    /// <summary>The routes of the second plan that the first has too, in either direction.</summary>
    public int KeptRoutes => after.Routes.Select(Key).Count(before.Routes.Select(Key).ToHashSet().Contains);

    /// <summary>
    /// How many sites are served from other depots than before, for each such change; the largest first.
    /// </summary>
    public List<(string From, string To, int Count)> Moves()
    {
        Dictionary<string, string> was = Depots(before);
        Dictionary<string, string> now = Depots(after);
        return
        [
            .. was
                .Keys.Union(now.Keys)
                .Select(id => (From: was.GetValueOrDefault(id, ""), To: now.GetValueOrDefault(id, "")))
                .Where(move => move.From != move.To)
                .CountBy(move => move)
                .OrderByDescending(move => move.Value)
                .Select(move => (move.Key.From, move.Key.To, move.Value)),
        ];
    }

    private static Dictionary<string, string> Depots(CheckedPlan plan)
    {
        HashSet<string> refills = [.. plan.Sites.Except(plan.OpenDepots.Select(use => use.Depot.Id))];
        return plan
            .Routes.SelectMany(
                route => route.Route.Stops.Where(stop => !refills.Contains(stop)),
                (route, stop) => (Stop: stop, route.Route.Depot)
            )
            .GroupBy(visit => visit.Stop)
            .ToDictionary(
                visits => visits.Key,
                visits =>
                    string.Join(" and ", visits.Select(visit => visit.Depot).Distinct().Order(StringComparer.Ordinal))
            );
    }

    private static (string, double?, string) Key(CheckedRoute each)
    {
        string forward = string.Join('\0', each.Route.Stops);
        string backward = string.Join('\0', each.Route.Stops.Reverse());
        return (each.Route.Depot, each.Route.Period, string.CompareOrdinal(forward, backward) < 0 ? forward : backward);
    }
}
