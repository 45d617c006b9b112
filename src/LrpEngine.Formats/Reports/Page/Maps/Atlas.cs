using System.Text.Json;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>Where street tiles come from, once a reader asks for them.</summary>
/// <param name="Tiles">An address with {z}, {x} and {y}.</param>
/// <param name="Terms">A page that the credit links to.</param>
internal sealed record Streets(string Tiles, string Credit, string? Terms = null)
{
    private static readonly Streets OpenStreetMap = new(
        "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
        "© OpenStreetMap contributors",
        "https://www.openstreetmap.org/copyright"
    );

    public string Origin => new Uri(Tiles).GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);

    public static Streets Of(Presentation settings) =>
        settings.Tiles is { } tiles ? new(tiles, settings.TileCredit ?? new Uri(tiles).Host) : OpenStreetMap;
}

/// <summary>
/// The maps of one page, one for each of some plans of a problem. They share a base map, move together, and give a
/// depot the same colour.
/// </summary>
internal sealed class Atlas
{
    private const double FullTurn = 360;

    // About 10 cm.
    private const int DecimalsOfDegrees = 6;

    private readonly Instance problem;
    private readonly Dictionary<string, int> colours = [];
    private readonly double westernEdge;

    /// <param name="reports">At least one.</param>
    public Atlas(params IReadOnlyList<Report> reports)
    {
        problem = reports[0].Problem;
        Plans = [.. reports.Select(report => new MappedPlan(report))];
        foreach (var use in reports.SelectMany(report => report.Plan.OpenDepots))
            colours.TryAdd(use.Depot.Place, colours.Count);
        if (IsGlobe && Placed.Any())
        {
            westernEdge = WesternEdge(Placed.Select(site => site.X));
            Streets = Streets.Of(problem.Presentation);
        }
    }

    public IReadOnlyList<MappedPlan> Plans { get; }

    /// <summary>Null unless the sites are on the globe.</summary>
    public Streets? Streets { get; }

    private bool IsGlobe => problem.Distances.Coordinates == Coordinates.Sphere;

    private IEnumerable<Node> Placed =>
        Plans.SelectMany(plan => plan.Sites.All).Select(each => each.Site).Where(site => site.HasPosition);

    /// <summary>Of a depot that is open in any of the plans.</summary>
    public string ColourOf(Node depot) => Palette.Of(colours.GetValueOrDefault(depot.Place));

    /// <summary>A site's position. On the globe, longitudes run on across the date line.</summary>
    public MapPoint PositionOf(Node site) =>
        IsGlobe
            ? new(
                Math.Round(westernEdge + WithinTurn(WithinTurn(site.X) - WithinTurn(westernEdge)), DecimalsOfDegrees),
                Math.Round(site.Y, DecimalsOfDegrees)
            )
            : new(site.X, site.Y);

    public void Write(Utf8JsonWriter json)
    {
        json.WriteTexts("palette", Palette.Colours);
        json.WriteString("distanceUnit", Measures.Of(problem).Distance);
        json.WriteNumber("distanceScale", problem.Distances.Scale);
        json.WriteObjects("plans", Plans, plan => plan.Write(json, this));
        if (Streets is null)
            return;
        json.WriteStartObject("globe");
        json.WriteString("tiles", Streets.Tiles);
        json.WriteString("tileCredit", Streets.Credit);
        json.WriteString("tileTerms", Streets.Terms);
        new BaseMap(MapBox.Around([.. Placed.Select(PositionOf)])).Write(json);
        json.WriteEndObject();
    }

    private static double WithinTurn(double degrees) => degrees < 0 ? degrees + FullTurn : degrees % FullTurn;

    /// <summary>The longitude at which a map begins: the end of the widest stretch that has no site.</summary>
    private static double WesternEdge(IEnumerable<double> longitudes)
    {
        double[] sorted = [.. longitudes.Select(WithinTurn)];
        Array.Sort(sorted);
        double edge = sorted[0];
        double widest = sorted[0] + FullTurn - sorted[^1];
        for (int i = 1; i < sorted.Length; i++)
        {
            double gap = sorted[i] - sorted[i - 1];
            if (gap <= widest)
                continue;
            edge = sorted[i];
            widest = gap;
        }
        return Antimeridian.Wrap(edge);
    }
}
