using System.Text.Json.Nodes;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;
using static LrpEngine.Formats.Benchmarks.VrplibFile;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>Routing from one depot in the VRPLIB format, and TSPLIB's tours as a single route.</summary>
internal sealed class VrplibFormat(VrplibFile file, Diagnostics diagnostics)
{
    private readonly ProblemTables tables = new(LocationRoutingTables.Schema, diagnostics);
    private readonly bool isTour = file.Text("TYPE") is "TSP" or "ATSP" && !file.Has(DemandSection);
    private readonly bool isOnEarth = file.Text("EDGE_WEIGHT_TYPE") == "GEO";

    /// <summary>By the lines before the first numbers. Other text has a name or a type too, in small letters.</summary>
    public static bool Recognises(ReadOnlySpan<byte> utf8)
    {
        var lines = new TextLines(utf8, new(""));
        while (lines.MoveNext() && !lines.StartsWithNumber)
        {
            bool isInCapitals = lines.Line is [_, >= (byte)'A' and <= (byte)'Z', ..];
            string keyword = lines.TakeKeyword();
            if (keyword is CoordinateSection or DemandSection or "EDGE_WEIGHT_TYPE")
                return true;
            if (isInCapitals && IsHeader(keyword) && lines.Line is [(byte)':', ..])
                return true;
        }
        return IsSolomon(utf8);
    }

    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics) =>
        IsSolomon(utf8)
            ? throw diagnostics.Fatal(
                default,
                "is in Solomon's format, whose time windows are not modelled; ignoring them could give a wrong plan"
            )
            : new VrplibFormat(VrplibFile.Read(utf8, diagnostics), diagnostics).Read();

    /// <summary>The older layout of VRPLIB's files with time windows: a name, and then the fleet's heading.</summary>
    private static bool IsSolomon(ReadOnlySpan<byte> utf8)
    {
        const int HeadingLines = 4;
        var lines = new TextLines(utf8, new(""));
        for (int i = 0; i < HeadingLines && lines.MoveNext(); i++)
        {
            if (lines.TakeKeyword() == "NUMBER" && lines.TakeKeyword() == "CAPACITY")
                return true;
        }
        return false;
    }

    private ProblemTables Read()
    {
        file.Require("DIMENSION", "EDGE_WEIGHT_TYPE");
        if (file.Text("EDGE_WEIGHT_TYPE") != "EXPLICIT")
            file.Require(CoordinateSection);
        if (!isTour)
            file.Require("CAPACITY", DemandSection);
        if (!isTour && !file.Has("EOF"))
            file.Require(DepotSection);
        var nodes = ListNodes();
        tables.Set("model", tables.Schema.Name);
        if (file.Text("NAME") is { } name)
            tables.Set("name", name);
        AddVehicle();
        AddSites(nodes);
        new VrplibWeights(file, nodes, tables).Add();
        return tables;
    }

    private List<VrplibNode> ListNodes()
    {
        int dimension = file.Count("DIMENSION", SharedSchema.MostCustomers + 1) ?? 0;
        if (dimension == 0)
            throw file.Fatal("DIMENSION", "DIMENSION is 0, but it counts the depot");
        RequireSize(CoordinateSection, file.Coordinates.Count, dimension);
        RequireSize(DisplaySection, file.Display.Count, dimension);
        RequireSize(DemandSection, file.Demands.Count, dimension);
        if (file.Has(CoordinateSection))
            return file.Coordinates;
        if (file.Has(DisplaySection))
            return file.Display;
        var numbers = isTour ? Enumerable.Range(1, dimension) : file.Demands.Keys.Order();
        return [.. numbers.Select(number => new VrplibNode(number, double.NaN, double.NaN, 0, null, 0))];
    }

    private void RequireSize(string section, int count, int dimension)
    {
        if (!file.Has(section) || count == dimension)
            return;
        throw diagnostics.Fatal(
            new(section),
            $"has {count} nodes, but DIMENSION is {dimension}{(count < dimension ? "; the file may be cut off" : "")}"
        );
    }

    private void AddVehicle()
    {
        tables.Set("vehicle.capacity", file.Number("CAPACITY") ?? 1, file.LineOf("CAPACITY"));

        // The limit holds for length and service times together, and 0 stands for none.
        if (file.Number("DISTANCE") is not { } limit || limit == 0)
            return;
        tables.Set("vehicle.maxDuration", limit, file.LineOf("DISTANCE"));
        if (isOnEarth)
            tables.Set("vehicle.speed", 1);
    }

    private void AddSites(List<VrplibNode> nodes)
    {
        if (file.Has(DepotSection) && file.Depot is null)
            throw diagnostics.Fatal(new(DepotSection), "names no depot; the file may be cut off");
        if (file.Has(ServiceSection) && file.Has("SERVICE_TIME"))
            throw file.Fatal(ServiceSection, $"service times are given twice, as SERVICE_TIME and {ServiceSection}");
        RequireSize(ServiceSection, file.ServiceTimes.Count, nodes.Count);
        var (depot, depotLine) = file.Depot ?? (nodes.Min(node => node.Number), 0);
        double? commonService = file.Number("SERVICE_TIME");
        var customers = new SiteRows(tables["customers"]);
        foreach (var node in nodes)
        {
            var demand = ValueOf(node, DemandSection, file.Demands) ?? (0, 0);
            var service = ValueOf(node, ServiceSection, file.ServiceTimes);
            if (node.Number == depot)
            {
                RequireNone(demand, "demand");
                RequireNone(service ?? (0, 0), "service time");
                AddDepot(node);
                continue;
            }
            int row = AddSite(customers, node);
            customers.Set(row, "demand", demand.Value, demand.Line);
            if ((service?.Value ?? commonService) is { } time)
                customers.Set(row, "serviceTime", time, service?.Line ?? file.LineOf("SERVICE_TIME"));
        }
        if (tables["depots"].Rows > 0)
            return;
        throw diagnostics.Fatal(
            new(DepotSection, Line: depotLine),
            $"node {depot} is not among the file's nodes",
            DiagnosticCode.UnknownId
        );
    }

    /// <summary>Null if the file has no such section.</summary>
    private (double Value, int Line)? ValueOf(VrplibNode node, string section, Dictionary<int, (double, int)> values)
    {
        if (values.TryGetValue(node.Number, out var value))
            return value;
        if (!file.Has(section))
            return null;
        throw diagnostics.Fatal(
            new(Line: node.Line),
            $"node {node.Number} is not in {section}",
            DiagnosticCode.UnknownId
        );
    }

    private void RequireNone((double Value, int Line) given, string what)
    {
        if (given.Value == 0)
            return;
        throw diagnostics.Fatal(
            new(Line: given.Line),
            $"the depot has a {what} of {Quote.Number(given.Value)}, which is not modelled"
        );
    }

    private void AddDepot(VrplibNode node)
    {
        var depots = new SiteRows(tables["depots"]);
        int row = AddSite(depots, node);
        if (file.Count("VEHICLES", int.MaxValue) is { } vehicles)
            depots.Set(row, "maxRoutes", vehicles);
        else if (isTour)
            depots.Set(row, "maxRoutes", 1);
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
