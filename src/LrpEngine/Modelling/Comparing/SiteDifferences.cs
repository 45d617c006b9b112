namespace LrpEngine.Modelling;

/// <summary>Finds the depots, facilities and plants that open, close, move and stay from one plan to another.</summary>
internal static class SiteDifferences
{
    /// <param name="pairs">See <see cref="NewDepotPairs"/>.</param>
    public static List<SiteDifference> Of(ServedNetwork before, ServedNetwork after, Dictionary<string, string> pairs)
    {
        var legs = new CheckedLegs(after.Side.Problem.Distances, speed: 1);
        var unmatched = OpenIn(before).ToDictionary(site => (site.Kind, site.Id));
        List<SiteDifference> sites = [];
        foreach (var now in OpenIn(after))
        {
            string? id = now.Kind == Kind.New ? pairs.GetValueOrDefault(now.Id) : now.Id;
            if (id is null || !unmatched.Remove((now.Kind, id), out var was))
            {
                sites.Add(Difference(null, now, SiteFate.Opens));
                continue;
            }
            double distance =
                now.Kind == Kind.New ? legs.Beeline(before.NewDepots[id].Depot, after.NewDepots[now.Id].Depot) : 0;
            sites.Add(
                distance > 0
                    ? Difference(was, now, SiteFate.Moves) with
                    {
                        Destination = (now.Name, distance),
                    }
                    : Difference(was, now, SiteFate.Stays)
            );
        }
        sites.AddRange(unmatched.Values.Select(was => Difference(was, null, SiteFate.Closes)));
        return [.. sites.OrderBy(site => site.Fate)];
    }

    private static IEnumerable<OpenSite> OpenIn(ServedNetwork network)
    {
        var plan = network.Plan;
        foreach (var use in plan.OpenDepots)
        {
            string id = use.Depot.Id;
            var kind = network.NewDepots.ContainsKey(id) ? Kind.New : Kind.Listed;
            yield return new(kind, id, network.NameOf(id), use.Customers, use.Load);
        }
        foreach (string facility in plan.Sites.Except(plan.OpenDepots.Select(use => use.Depot.Id)))
            yield return new(Kind.Listed, facility, facility, Customers: null, Load: null);
        foreach (var plant in plan.Plants)
            yield return new(Kind.Plant, plant.Id, $"plant {plant.Id}", Customers: null, plant.Load.Mean);
    }

    /// <summary>One of the two is there.</summary>
    private static SiteDifference Difference(OpenSite? was, OpenSite? now, SiteFate fate) =>
        new((now ?? was)!.Id, (was ?? now)!.Name, fate)
        {
            Customers = Pair(was?.Customers, now?.Customers),
            Load = Pair(was?.Load, now?.Load),
        };

    private static BeforeAndAfter? Pair(double? was, double? now) =>
        (was ?? now) is null ? null : new(was ?? 0, now ?? 0);

    private enum Kind
    {
        Listed,
        New,
        Plant,
    }

    private sealed record OpenSite(Kind Kind, string Id, string Name, int? Customers, double? Load);
}
