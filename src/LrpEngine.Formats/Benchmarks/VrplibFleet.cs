using System.Text.Json.Nodes;
using LrpEngine.Tables;
using static LrpEngine.Formats.Benchmarks.VrplibKeyword;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>
/// The vehicles of a VRPLIB file, which lists them one by one. Those that are alike become one kind, with the number of
/// the first as its id.
/// </summary>
internal sealed class VrplibFleet(VrplibFile file, ProblemTables tables, int nodeCount, IReadOnlyList<int> depots)
{
    /// <summary>
    /// In a kind's own data, the numbers of its vehicles, if the file does not list them together. A <c>.sol</c> file
    /// needs them.
    /// </summary>
    public const string NumbersField = "vehicleNumbers";

    private readonly List<Kind> kinds = [];

    public void Add()
    {
        foreach (var term in VehicleKeyword.All)
        {
            if (file.Has(term.Header) && file.Has(term.Section))
                throw file.Fatal(term.Section, $"{term.Section} gives again what {term.Header} gives");
        }
        if (file.Has(RouteLimit) && (file.Has(MaxDuration) || file.Has(VehicleKeyword.SectionOf(MaxDuration))))
            throw file.Fatal(RouteLimit, $"{RouteLimit} gives again what {MaxDuration} gives");
        if (file.Has(Vehicles))
            AddKinds();
        else
            AddOnlyVehicle();
    }

    /// <summary>
    /// The ids of the kinds that may call at a node, as one cell. Null if the file does not limit them.
    /// </summary>
    public string? KindsAt(VrplibNode node)
    {
        if (!file.Has(AccessSection))
            return null;
        int[] allowed = [.. kinds.Where(kind => kind.Clients.Contains(node.Number)).Select(kind => kind.Numbers[0])];
        if (allowed.Length == 0)
            throw file.Fatal(AccessSection, $"no vehicle of {AccessSection} may visit node {node.Number}");
        return IdList.Join(allowed.Select(number => $"{number}"));
    }

    /// <summary>To be called with all the customers' nodes.</summary>
    public void RequireKnownClients(IEnumerable<int> customers)
    {
        if (!file.Has(AccessSection))
            return;
        HashSet<int> known = [.. customers];
        foreach (var (nodes, line) in file.Lists(AccessSection).Values)
        {
            if (nodes.Where(node => !known.Contains(node)).ToArray() is [var unknown, ..])
                throw Fatal(line, $"node {unknown} is not a customer");
        }
    }

    private void AddOnlyVehicle()
    {
        if (VehicleSections.FirstOrDefault(file.Has) is { } section)
            throw file.Fatal(section, $"{section} needs a line {Vehicles} that gives their number");
        var terms = TermsOf(vehicle: 1, depot: null);

        // A problem's one vehicle must state a capacity.
        terms.TryAdd("capacity", new(Unlimited, Line: 0));
        foreach (var (field, (value, line)) in terms)
            tables.Set($"vehicle.{field}", value, line);
    }

    private void AddKinds()
    {
        int count = file.Count(Vehicles, int.MaxValue) ?? 0;
        if (count == 0)
            throw file.Fatal(Vehicles, $"{Vehicles} is 0, so no customer could be served");
        string[] sections = [.. VehicleSections.Where(file.Has)];
        foreach (string section in sections)
            RequireEachVehicle(section, count);

        // Without a section all are alike, however many they are.
        int listed = sections.Length == 0 ? 1 : count;
        Dictionary<string, Kind> byLikeness = [];
        for (int vehicle = 1; vehicle <= listed; vehicle++)
        {
            var kind = Describe(vehicle);
            string likeness = kind.Likeness;
            if (byLikeness.TryAdd(likeness, kind))
                kinds.Add(kind);
            byLikeness[likeness].Numbers.Add(vehicle);
        }
        bool areTogether = kinds.TrueForAll(kind => kind.Numbers[^1] - kind.Numbers[0] == kind.Numbers.Count - 1);
        foreach (var kind in kinds)
            AddRow(kind, sections.Length == 0 ? count : kind.Numbers.Count, keepsNumbers: !areTogether);
    }

    private void RequireEachVehicle(string section, int count)
    {
        var lines = file.LinesOf(section);
        foreach (var (vehicle, line) in lines)
        {
            if (vehicle < 1 || vehicle > count)
                throw Fatal(line, $"there is no vehicle {vehicle}: they count from 1 to {count}, as {Vehicles} says");
        }
        if (lines.Count < count)
        {
            string fault = $"{section} has {lines.Count} vehicles, but {Vehicles} is {count}; the file may be cut off";
            throw file.Fatal(section, fault);
        }
    }

    private Kind Describe(int vehicle)
    {
        int? depot = BaseOf(vehicle);
        int[] clients = file.Has(AccessSection) ? file.Lists(AccessSection)[vehicle].Nodes : [];
        return new(TermsOf(vehicle, depot), depot, [.. clients]);
    }

    private int? BaseOf(int vehicle)
    {
        if (!file.Values(BaseSection).TryGetValue(vehicle, out var depot))
            return null;
        if (!depots.Any(node => node == depot.Value))
            throw Fatal(depot.Line, $"node {Quote.Number(depot.Value)} is not a depot");
        return (int)depot.Value;
    }

    private OrderedDictionary<string, VrplibNumber> TermsOf(int vehicle, int? depot)
    {
        OrderedDictionary<string, VrplibNumber> terms = [];
        foreach (var term in VehicleKeyword.All)
        {
            if (Given(term.Header, term.Section, vehicle) is { Value: not Unlimited } given)
                terms[term.Field] = given;
        }
        if (file.Common(RouteLimit) is { Value: not 0 } limit)
            terms["maxDuration"] = limit;

        // TSPLIB's times are its lengths, also on the globe, where a problem must state a speed.
        if (file.Text(WeightType) == "GEO")
            terms["speed"] = new(1, Line: 0);

        // The file counts reloads, which are one fewer than trips. A trip serves a customer, so nodes are ample.
        bool isLimited = terms.Remove("maxTrips", out var reloads);
        if (isLimited && !file.Has(ReloadSection) && reloads.Value != 0)
            throw Fatal(reloads.Line, $"reloads need a {ReloadSection}");
        if (MayReload(vehicle, depot))
            terms["maxTrips"] = isLimited ? reloads with { Value = reloads.Value + 1 } : new(nodeCount, Line: 0);
        return terms;
    }

    private VrplibNumber? Given(string header, string section, int vehicle) =>
        file.Has(section) ? file.Values(section)[vehicle] : file.Common(header);

    private bool MayReload(int vehicle, int? depot)
    {
        if (!file.Lists(ReloadSection).TryGetValue(vehicle, out var reloads) || reloads.Nodes.Length == 0)
            return false;
        int? home = depots is [var only] ? only : depot;
        if (reloads.Nodes.Any(node => node != home))
            throw Fatal(reloads.Line, "a reload at another node than the vehicle's own depot is not modelled");
        return true;
    }

    private void AddRow(Kind kind, int count, bool keepsNumbers)
    {
        var rows = new SiteRows(tables["vehicles"]);
        int row = rows.Add($"{kind.Numbers[0]}", file.LineOf(Vehicles));
        foreach (var (field, (value, line)) in kind.Terms)
            rows.Set(row, field, value, line);
        rows.Set(row, "count", count);
        if (kind.Depot is { } depot)
            rows.Set(row, "depot", $"{depot}");
        if (keepsNumbers)
            rows.SetExtra(row, new JsonObject { [NumbersField] = string.Join(' ', kind.Numbers) }.ToJsonString());
    }

    private InvalidInputException Fatal(int line, string message) => tables.Diagnostics.Fatal(new(Line: line), message);

    /// <param name="Clients">The nodes that it may visit, in a file that lists them.</param>
    private sealed record Kind(OrderedDictionary<string, VrplibNumber> Terms, int? Depot, HashSet<int> Clients)
    {
        public List<int> Numbers { get; } = [];

        /// <summary>The same for vehicles that are alike.</summary>
        public string Likeness =>
            $"{string.Join(' ', Terms.Select(term => $"{term.Key}={term.Value.Value:R}"))}"
            + $" at {Depot} to {string.Join(' ', Clients.Order())}";
    }
}
