using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>A problem in which some new depots are ordinary rows, and no others may open.</summary>
internal sealed record Variant(LocationRoutingInstance Problem, IReadOnlyList<StatedDepot> NewDepots);

/// <summary>Derives the <see cref="Variant"/>s of a problem, and turns their plans into its own.</summary>
internal sealed class Derivations(LocationRoutingInstance instance, Atlas atlas, NewDepotIds ids)
{
    private readonly Dictionary<string, int> listed = instance.Depots.IndexById();
    private readonly int most = instance.NewDepots!.Max;

    /// <summary>Whether some listed depot may be either open or closed.</summary>
    public bool ChoosesListed { get; } =
        instance.Depots.Any(depot => depot.Status is not (SiteStatus.Required or SiteStatus.Excluded));

    /// <summary>Any of the listed depots and of a few new ones may open.</summary>
    /// <param name="spots">No more than may all open.</param>
    public Variant Free(IEnumerable<Spot> spots) => With(instance.Depots, Enough(At(spots, ids.Fresh())), default);

    /// <summary>The same with a plan's new depots: the busiest, if it has too many.</summary>
    public Variant Free(StatedPlan plan)
    {
        var stops = plan.Routes.ToLookup(route => route.Depot, route => route.Stops.Count);
        StatedDepot[] busiest = [.. plan.NewDepots.OrderByDescending(depot => stops[depot.Id].Sum()).Take(most)];
        return With(instance.Depots, Enough(busiest), default);
    }

    /// <summary>Just the depots of a feasible plan are open, so that all effort goes to the routes.</summary>
    public Variant Fixed(StatedPlan plan) =>
        plan.OpenDepots.Count > 0 ? With(ListedAsIn(plan), plan.NewDepots, SiteStatus.Required) : Free(plan);

    /// <summary>A plan's listed depots are open, and as many new ones as may be are chosen among many.</summary>
    public Variant Pool(StatedPlan plan, IEnumerable<Spot> spots)
    {
        var variant = With(ListedAsIn(plan), At(spots, ids.Fresh()), default);
        long limit = (long)plan.OpenDepots.Count(listed.ContainsKey) + most;
        return variant with
        {
            Problem = variant.Problem with { MostDepots = (int)Math.Min(instance.MostDepots, limit) },
        };
    }

    public PlacedPlan Place(Variant variant, INetworkPlan found)
    {
        var plan = found.ToPlan();
        HashSet<string> open = [.. plan.OpenDepots];
        plan = plan with { NewDepots = [.. variant.NewDepots.Where(depot => open.Contains(depot.Id))] };
        return Place(plan, found.Cost, found.Excess);
    }

    public PlacedPlan Place(StatedPlan plan, double cost, double excess)
    {
        var rows = plan.OpenDepots.Where(listed.ContainsKey).Select(id => listed[id]).Order();
        return new(
            ids.Renumber(plan),
            cost,
            excess,
            [.. rows, .. Enumerable.Range(listed.Count, plan.NewDepots.Count)]
        );
    }

    private List<StatedDepot> At(IEnumerable<Spot> spots, IEnumerable<string> names) =>
        [.. spots.Select(atlas.PositionOf).Zip(names, (position, id) => new StatedDepot(id, position.X, position.Y))];

    /// <summary>Some new depots, and further ones among the customers if there are none or too few to count.</summary>
    private List<StatedDepot> Enough(IReadOnlyList<StatedDepot> depots)
    {
        int sites = instance
            .Depots.Where(depot => depot.Status != SiteStatus.Excluded)
            .DistinctBy(depot => depot.Place)
            .Count();
        int missing = Math.Max(0, Math.Clamp(instance.FewestDepots - sites, 1, most) - depots.Count);
        var spots = Enumerable
            .Range(0, missing)
            .Select(i => atlas.Spots.Length > 0 ? atlas.Spots[(long)i * atlas.Spots.Length / missing] : atlas.Origin);
        return [.. depots, .. At(spots, ids.Fresh().Except(depots.Select(depot => depot.Id)))];
    }

    private IEnumerable<DepotNode> ListedAsIn(StatedPlan plan)
    {
        HashSet<string> open = [.. plan.OpenDepots];
        return instance.Depots.Select(depot =>
            depot with
            {
                Status = open.Contains(depot.Id) ? SiteStatus.Required : SiteStatus.Excluded,
            }
        );
    }

    private Variant With(IEnumerable<DepotNode> others, IReadOnlyList<StatedDepot> added, SiteStatus status)
    {
        var terms = instance.NewDepots!.Terms with { Status = status };
        var rows = added.Select(depot => terms with { Id = depot.Id, X = depot.X, Y = depot.Y });
        return new(instance with { NewDepots = null, Depots = [.. others, .. rows] }, added);
    }
}
