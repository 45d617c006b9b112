using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>
/// Names new depots. Those of a user's start keep their ids, and the others are new-1, new-2 and so on.
/// </summary>
internal sealed class NewDepotIds
{
    private const string Prefix = "new-";

    // Without regard to case, as a spreadsheet's look-ups have none.
    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> kept;

    public NewDepotIds(LocationRoutingInstance instance, StatedPlan? start)
    {
        HashSet<string> wanted = [.. start?.NewDepots.Select(depot => depot.Id) ?? []];
        var sites = instance.Customers.Concat<Node>(instance.Depots).Concat(instance.Plants);
        var names = sites.Select(site => site.Id).Concat(instance.Depots.Select(depot => depot.Place));
        foreach (string name in names.Concat(instance.Distances.Table?.Places.Keys ?? []))
        {
            wanted.Remove(name);
            if (name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase))
                taken.Add(name);
        }

        kept = wanted;
        taken.UnionWith(kept);
    }

    /// <summary>Whether a new depot of the start may keep its id.</summary>
    public bool IsKept(string id) => kept.Contains(id);

    /// <summary>Ids without end that no site of the problem or of the start has.</summary>
    public IEnumerable<string> Fresh() =>
        Enumerable.Range(1, int.MaxValue).Select(number => $"{Prefix}{number}").Where(id => !taken.Contains(id));

    /// <summary>The plan with its new depots numbered without gaps, from west to east.</summary>
    public StatedPlan Renumber(StatedPlan plan)
    {
        var unnamed = plan.NewDepots.Where(depot => !IsKept(depot.Id)).OrderBy(depot => (depot.X, depot.Y)).ToList();
        var names = unnamed.Zip(Fresh()).ToDictionary(pair => pair.First.Id, pair => pair.Second);
        return plan with
        {
            NewDepots =
            [
                .. plan
                    .NewDepots.Where(depot => IsKept(depot.Id))
                    .Concat(unnamed)
                    .Select(depot => depot with { Id = NameOf(depot.Id) }),
            ],
            OpenDepots = [.. plan.OpenDepots.Select(NameOf)],
            Routes = [.. plan.Routes.Select(route => route with { Depot = NameOf(route.Depot) })],
            TrunkRoutes = [.. plan.TrunkRoutes.Select(route => route with { Stops = [.. route.Stops.Select(NameOf)] })],
        };

        string NameOf(string id) => names.GetValueOrDefault(id, id);
    }
}
