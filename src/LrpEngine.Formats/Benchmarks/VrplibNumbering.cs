using System.Text.Json.Nodes;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>The numbers, from 1, that a problem's sites and vehicles have in VRPLIB's files.</summary>
internal sealed class VrplibNumbering
{
    // A count above this, and above the customers, stands for no limit, and must not fill a file with idle vehicles.
    private const int AmpleVehicles = 100_000;

    private readonly LocationRoutingInstance instance;
    private readonly int[][]? recorded;

    public VrplibNumbering(LocationRoutingInstance instance)
    {
        this.instance = instance;
        Node[] sites = [.. instance.Depots, .. instance.Customers];
        int[] ids = Array.ConvertAll(sites, site => NumberIn(site.Id));
        KeepsIds = CountFromOne(ids);
        if (KeepsIds)
            Array.Sort(ids, sites);
        Nodes = sites;
        recorded = RecordedVehicles();
    }

    /// <summary>
    /// By their ids, if those count from 1 without a gap. Otherwise depots first, in the order of the rows.
    /// </summary>
    public IReadOnlyList<Node> Nodes { get; }

    public bool KeepsIds { get; }

    /// <summary>
    /// The problem, if it has more than format version 1 holds. Then its <c>.sol</c> file goes by these numbers.
    /// </summary>
    public static LocationRoutingInstance? WithFleet(Instance instance) =>
        instance is LocationRoutingInstance problem && (problem.HasFleetRules || problem.Distances.Decimals > 0)
            ? problem
            : null;

    /// <summary>The number of each depot, or of each customer, by its id.</summary>
    public Dictionary<string, int> NumbersOf<TNode>()
        where TNode : Node =>
        Nodes.Index().Where(node => node.Item is TNode).ToDictionary(node => node.Item.Id, node => node.Index + 1);

    /// <summary>
    /// The kind of each vehicle: kind after kind, unless the problem's file had them in another order.
    /// </summary>
    public IEnumerable<VehicleTerms> Vehicles()
    {
        var kinds = instance.Vehicles;
        if (recorded is null)
            return kinds.SelectMany(kind => Enumerable.Repeat(kind, CountOf(kind)));
        var numbered = kinds.Zip(recorded).SelectMany(kind => kind.Second.Select(number => (number, kind.First)));
        return numbered.OrderBy(vehicle => vehicle.number).Select(vehicle => vehicle.First);
    }

    /// <summary>0 unless the text is a plain whole number.</summary>
    private static int NumberIn(string text) => int.TryParse(text, out int number) && text == $"{number}" ? number : 0;

    private static bool CountFromOne(int[] numbers) =>
        numbers.Order().SequenceEqual(Enumerable.Range(1, numbers.Length));

    private static int[] NumbersIn(string json) =>
        JsonNode.Parse(json)?[VrplibFleet.NumbersField] is JsonValue value && value.TryGetValue(out string? text)
            ? Array.ConvertAll(text.Split(' '), NumberIn)
            : [];

    /// <summary>A kind without a count has a vehicle for each customer, which is always enough.</summary>
    private int CountOf(VehicleTerms kind) =>
        Math.Min(kind.Count ?? Math.Max(1, instance.CustomerCount), Math.Max(AmpleVehicles, instance.CustomerCount));

    /// <summary>Null if the kinds have no numbers, or have been edited so that those no longer fit.</summary>
    private int[][]? RecordedVehicles()
    {
        if (instance.Extras.FirstOrDefault(extras => extras.Table.Name == "vehicles") is not { } own)
            return null;
        int[][] numbers = [.. own.Rows.Select(row => NumbersIn(row.Json))];
        bool fits = numbers.Select(kind => kind.Length).SequenceEqual(instance.Vehicles.Select(CountOf));
        return fits && CountFromOne([.. numbers.SelectMany(kind => kind)]) ? numbers : null;
    }
}
