using System.Text.Json.Nodes;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;
using static LrpEngine.Formats.Benchmarks.VrplibKeyword;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>Routing problems in the VRPLIB format, and TSPLIB's tours as a single route.</summary>
internal sealed class VrplibFormat(VrplibFile file, Diagnostics diagnostics)
{
    private readonly ProblemTables tables = new(LocationRoutingTables.Schema, diagnostics);
    private readonly bool isTour = file.Text(ProblemType) is "TSP" or "ATSP" && !file.Has(DemandSection);
    private readonly bool isOnEarth = file.Text(WeightType) == "GEO";

    // Any other file is a problem of format version 1, in which VEHICLES limits the depot's routes.
    private readonly bool hasFleet =
        file.Type != VrplibType.Capacitated || file.Depots.Count > 1 || OfFleets.Any(file.Has);

    /// <summary>
    /// Goes by the lines before the first numbers. A header counts only in capitals, since other text may have a line
    /// such as "Name: x" too.
    /// </summary>
    public static bool Recognises(ReadOnlySpan<byte> utf8)
    {
        var lines = new TextLines(utf8, new(""));
        while (lines.MoveNext() && !lines.StartsWithNumber)
        {
            bool isInCapitals = lines.Line is [_, >= (byte)'A' and <= (byte)'Z', ..];
            string keyword = lines.TakeKeyword();
            if (keyword is CoordinateSection or DemandSection or WeightType)
                return true;
            if (isInCapitals && Headers.Contains(keyword) && lines.Line is [(byte)':', ..])
                return true;
        }
        return false;
    }

    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics) =>
        new VrplibFormat(VrplibFile.Read(utf8, diagnostics), diagnostics).Read();

    private ProblemTables Read()
    {
        RequireKeywords();
        var nodes = ListNodes();
        tables.Set("model", tables.Schema.Name);
        if (file.Text(Name) is { } name)
            tables.Set("name", name);
        var depots = ListDepots(nodes);
        var fleet = new VrplibFleet(file, tables, nodes.Count, [.. depots.Keys]);
        if (hasFleet)
            fleet.Add();
        else
            AddVehicle();
        fleet.RequireKnownClients(nodes.Select(node => node.Number).Except(depots.Keys));
        AddSites(nodes, depots, fleet);
        new VrplibWeights(file, nodes, tables).Add();
        return tables;
    }

    private void RequireKeywords()
    {
        file.Require(Dimension, WeightType);
        if (file.Text(WeightType) != "EXPLICIT")
            file.Require(CoordinateSection);
        if (isTour && hasFleet)
            throw file.Fatal(ProblemType, "a tour with several depots or rules of a fleet needs a type such as VRPTW");
        if (isTour)
            return;
        if (!file.Has(CapacitySection))
            file.Require(Capacity);
        file.Require(DemandSection);

        // The depot may be left out, but only of a file that is known to be whole.
        if (!file.Has(EndOfFile))
            file.Require([DepotSection, .. file.Type.Sections]);
    }

    /// <summary>A file with a matrix of weights may give its nodes no positions.</summary>
    private List<VrplibNode> ListNodes()
    {
        int dimension = file.Count(Dimension, SharedSchema.MostCustomers + 1) ?? 0;
        if (dimension == 0)
            throw file.Fatal(Dimension, "DIMENSION is 0, but it counts the depot");
        RequireSize(CoordinateSection, file.Coordinates.Count, dimension);
        RequireSize(DisplaySection, file.Display.Count, dimension);
        foreach (string section in (string[])[DemandSection, WindowSection, PrizeSection, ReleaseSection])
            RequireSize(section, file.Values(section).Count, dimension);
        if (file.Has(CoordinateSection))
            return file.Coordinates;
        if (file.Has(DisplaySection))
            return file.Display;
        var numbers = isTour ? Enumerable.Range(1, dimension) : file.Values(DemandSection).Keys.Order();
        return [.. numbers.Select(number => new VrplibNode(number, double.NaN, double.NaN, 0, null, 0))];
    }

    private void RequireSize(string section, int count, int dimension)
    {
        if (!file.Has(section) || count == dimension)
            return;
        string hint = count < dimension ? "; the file may be cut off" : "";
        throw diagnostics.Fatal(new(section), $"has {count} nodes, but DIMENSION is {dimension}{hint}");
    }

    private void AddVehicle()
    {
        tables.Set("vehicle.capacity", file.Number(Capacity) ?? 1, file.LineOf(Capacity));

        // The limit holds for length and service times together, and 0 stands for none.
        if (file.Number(RouteLimit) is not { } limit || limit == 0)
            return;
        tables.Set("vehicle.maxDuration", limit, file.LineOf(RouteLimit));
        if (isOnEarth)
            tables.Set("vehicle.speed", 1);
    }

    /// <summary>Each with its line. Without a section of them, the lowest node is the depot.</summary>
    private OrderedDictionary<int, int> ListDepots(List<VrplibNode> nodes)
    {
        if (!file.Has(DepotSection))
            return new() { [nodes.Min(node => node.Number)] = 0 };
        if (file.Depots.Count == 0)
            throw diagnostics.Fatal(new(DepotSection), "names no depot; the file may be cut off");
        var known = nodes.Select(node => node.Number).Where(file.Depots.ContainsKey);
        if (file.Depots.Keys.Except(known).ToArray() is not [var unknown, ..])
            return file.Depots;
        throw diagnostics.Fatal(
            new(DepotSection, Line: file.Depots[unknown]),
            $"node {unknown} is not among the file's nodes",
            DiagnosticCode.UnknownId
        );
    }

    private void AddSites(List<VrplibNode> nodes, OrderedDictionary<int, int> depots, VrplibFleet fleet)
    {
        if (file.Has(ServiceSection) && file.Has(ServiceTime))
            throw file.Fatal(ServiceSection, $"service times are given twice, as SERVICE_TIME and {ServiceSection}");
        RequireSize(ServiceSection, file.Values(ServiceSection).Count, nodes.Count);
        var commonService = file.Common(ServiceTime);
        var customers = new SiteRows(tables["customers"]);
        foreach (var node in nodes)
        {
            if (depots.ContainsKey(node.Number))
            {
                AddDepot(node);
                continue;
            }
            int row = AddSite(customers, node);
            Set(customers, row, "demand", ValueOf(node, DemandSection) ?? default(VrplibNumber));
            Set(customers, row, "serviceTime", ValueOf(node, ServiceSection) ?? commonService);
            if (hasFleet)
                AddTerms(customers, row, node, fleet);
        }
    }

    private static void Set(SiteRows sites, int row, string field, VrplibNumber? given)
    {
        if (given is var (value, line))
            sites.Set(row, field, value, line);
    }

    /// <summary>Null if the file has no such section.</summary>
    private VrplibNumber? ValueOf(VrplibNode node, string section)
    {
        if (!file.Has(section))
            return null;
        if (file.Values(section).TryGetValue(node.Number, out var value))
            return value;
        throw diagnostics.Fatal(
            new(Line: node.Line),
            $"node {node.Number} is not in {section}",
            DiagnosticCode.UnknownId
        );
    }

    private void AddTerms(SiteRows customers, int row, VrplibNode node, VrplibFleet fleet)
    {
        AddWindow(customers, row, node);
        Set(customers, row, "ready", ValueOf(node, ReleaseSection));
        Set(customers, row, "skipCost", ValueOf(node, PrizeSection));
        if (fleet.KindsAt(node) is { } kinds)
            customers.Set(row, "vehicles", kinds);
    }

    private void AddWindow(SiteRows sites, int row, VrplibNode node)
    {
        Set(sites, row, "earliest", ValueOf(node, WindowSection));
        if (file.WindowEnds.TryGetValue(node.Number, out var end) && end.Value != Unlimited)
            Set(sites, row, "latest", end);
    }

    private void AddDepot(VrplibNode node)
    {
        RequireZeroAtDepot(node, DemandSection, "demand");
        RequireZeroAtDepot(node, ServiceSection, "service time");
        RequireZeroAtDepot(node, PrizeSection, "prize");
        RequireZeroAtDepot(node, ReleaseSection, "release time");
        var depots = new SiteRows(tables["depots"]);
        int row = AddSite(depots, node);
        if (hasFleet)
            AddWindow(depots, row, node);
        else if (file.Count(Vehicles, int.MaxValue) is { } vehicles)
            depots.Set(row, "maxRoutes", vehicles);
        else if (isTour)
            depots.Set(row, "maxRoutes", 1);
    }

    private void RequireZeroAtDepot(VrplibNode depot, string section, string what)
    {
        if (ValueOf(depot, section) is not { Value: not 0 } given)
            return;
        throw diagnostics.Fatal(
            new(Line: given.Line),
            $"the depot has a {what} of {Quote.Number(given.Value)}, which is not modelled"
        );
    }

    private int AddSite(SiteRows sites, VrplibNode node)
    {
        string id = $"{node.Number}";
        bool isInPlane = !isOnEarth && !double.IsNaN(node.X);
        int row = isInPlane ? sites.Add(id, node.X, node.Y, node.Line) : sites.Add(id, node.Line);
        if (isOnEarth)
        {
            sites.Set(row, "latitude", VrplibWeights.Degrees(node.X));
            sites.Set(row, "longitude", VrplibWeights.Degrees(node.Y));
        }
        if (node.Name is { } name)
            sites.SetExtra(row, new JsonObject { ["name"] = name }.ToJsonString());
        return row;
    }
}
