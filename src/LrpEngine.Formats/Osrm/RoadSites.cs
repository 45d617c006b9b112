using LrpEngine.Geometry;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Osrm;

/// <summary>A problem's places, numbered in the order of its rows. The sizes of one depot are one place.</summary>
internal sealed class RoadSites
{
    private readonly MapSite[] all;
    private readonly Dictionary<string, int> numbers = [];
    private readonly DistanceTable? given;
    private readonly int[] givenPlaces;

    public RoadSites(Instance problem)
    {
        all = [.. problem.MapSites().DistinctBy(each => each.Site.Place)];
        foreach (var (place, each) in all.Index())
            numbers.Add(each.Site.Place, place);
        given = problem.Distances.Table;
        givenPlaces = Array.ConvertAll(all, each => given?.Places.GetValueOrDefault(each.Site.Place, -1) ?? -1);
        HasDepots = Array.Exists(all, each => each.Role == SiteRole.Depot);
        var required = problem.MapSites().Where(each => each.Site is DepotNode { Status: SiteStatus.Required });
        Required = [.. required.Where(each => each.Site.HasPosition).Select(each => Find(each.Site.Place)).Distinct()];
        Placed = [.. Enumerable.Range(0, all.Length).Where(place => all[place].Site.HasPosition)];
        var positions = Array.ConvertAll(all, each => each.Site.HasPosition ? (each.Site.X, each.Site.Y) : default);
        Points = SphereMetric.Project(positions, new(Scale: 1, Detour: 1, Rounding.None, Speed: 1));
        NearOnesTogether = new KdTree(Points, Placed).Renumber();
    }

    public int Count => all.Length;

    public bool HasDepots { get; }

    /// <summary>Those that have a position.</summary>
    public int[] Placed { get; }

    /// <summary>The same, in another order.</summary>
    public int[] NearOnesTogether { get; }

    /// <summary>Those of them that must open.</summary>
    public int[] Required { get; }

    public Point[] Points { get; }

    public MapSite this[int place] => all[place];

    public string NameOf(int place) => all[place].Site.Place;

    public Position PositionOf(int place) => Position.Of(all[place].Site);

    /// <summary>-1 if no place has the name.</summary>
    public int Find(string name) => numbers.GetValueOrDefault(name, -1);

    /// <summary>Whether the problem has a leg already. One that it gives one way only holds both ways.</summary>
    public bool HasLeg(int from, int to) => Given(from, to) is not null;

    /// <summary>Whether it has a leg that can be driven.</summary>
    public bool HasRoad(int from, int to) => Given(from, to)?.Distance < double.PositiveInfinity;

    private RoadSpan? Given(int from, int to)
    {
        if (given is null || givenPlaces[from] < 0 || givenPlaces[to] < 0)
            return null;
        return given.Roads.TryFind(givenPlaces[from], givenPlaces[to], out var road) ? road : null;
    }
}
