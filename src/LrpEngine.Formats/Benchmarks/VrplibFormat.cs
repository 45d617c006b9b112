using System.Text.Json.Nodes;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;
using static LrpEngine.Formats.Benchmarks.VrplibKeyword;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>Routing from one depot in the VRPLIB format, and TSPLIB's tours as a single route.</summary>
internal sealed class VrplibFormat(VrplibFile file, Diagnostics diagnostics)
{
    private readonly ProblemTables tables = new(LocationRoutingTables.Schema, diagnostics);
    private readonly bool isTour = file.Text(ProblemType) is "TSP" or "ATSP" && !file.Has(DemandSection);
    private readonly bool isOnEarth = file.Text(WeightType) == "GEO";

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
        return IsSolomon(utf8);
    }

    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics)
    {
        if (IsSolomon(utf8))
        {
            throw diagnostics.Fatal(
                default,
                "is in Solomon's format, whose time windows are not modelled; ignoring them could give a wrong plan"
            );
        }
        return new VrplibFormat(VrplibFile.Read(utf8, diagnostics), diagnostics).Read();
    }

    /// <summary>The older layout of VRPLIB's files with time windows: a name, and then the fleet's heading.</summary>
    private static bool IsSolomon(ReadOnlySpan<byte> utf8)
    {
        const int HeadingLines = 4;
        var lines = new TextLines(utf8, new(""));
        for (int i = 0; i < HeadingLines; i++)
        {
            if (!lines.MoveNext())
                return false;
            if (lines.TakeKeyword() == "NUMBER" && lines.TakeKeyword() == "CAPACITY")
                return true;
        }
        return false;
    }

    private ProblemTables Read()
    {
        RequireKeywords();
        var nodes = ListNodes();
        tables.Set("model", tables.Schema.Name);
        if (file.Text(Name) is { } name)
            tables.Set("name", name);
        AddVehicle();
        AddSites(nodes);
        new VrplibWeights(file, nodes, tables).Add();
        return tables;
    }

    private void RequireKeywords()
    {
        file.Require(Dimension, WeightType);
        if (file.Text(WeightType) != "EXPLICIT")
            file.Require(CoordinateSection);
        if (isTour)
            return;
        file.Require(Capacity, DemandSection);

        // The depot may be left out, but only of a file that is known to be whole.
        if (!file.Has(EndOfFile))
            file.Require(DepotSection);
    }

    /// <summary>A file with a matrix of weights may give its nodes no positions.</summary>
    private List<VrplibNode> ListNodes()
    {
        int dimension = file.Count(Dimension, SharedSchema.MostCustomers + 1) ?? 0;
        if (dimension == 0)
            throw file.Fatal(Dimension, "DIMENSION is 0, but it counts the depot");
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

    private void AddSites(List<VrplibNode> nodes)
    {
        if (file.Has(DepotSection) && file.Depot is null)
            throw diagnostics.Fatal(new(DepotSection), "names no depot; the file may be cut off");
        if (file.Has(ServiceSection) && file.Has(ServiceTime))
            throw file.Fatal(ServiceSection, $"service times are given twice, as SERVICE_TIME and {ServiceSection}");
        RequireSize(ServiceSection, file.ServiceTimes.Count, nodes.Count);
        var (depot, depotLine) = file.Depot ?? (nodes.Min(node => node.Number), 0);
        var commonService = CommonServiceTime();
        var customers = new SiteRows(tables["customers"]);
        foreach (var node in nodes)
        {
            var demand = ValueOf(node, DemandSection, file.Demands) ?? default;
            var service = ValueOf(node, ServiceSection, file.ServiceTimes);
            if (node.Number == depot)
                AddDepot(node, demand, service ?? default);
            else
                AddCustomer(customers, node, demand, service ?? commonService);
        }
        if (tables["depots"].Rows == 0)
        {
            throw diagnostics.Fatal(
                new(DepotSection, Line: depotLine),
                $"node {depot} is not among the file's nodes",
                DiagnosticCode.UnknownId
            );
        }
    }

    private VrplibNumber? CommonServiceTime() =>
        file.Number(ServiceTime) is { } time ? new(time, file.LineOf(ServiceTime)) : null;

    /// <summary>Null if the file has no such section.</summary>
    private VrplibNumber? ValueOf(VrplibNode node, string section, Dictionary<int, VrplibNumber> values)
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

    private void AddCustomer(SiteRows customers, VrplibNode node, VrplibNumber demand, VrplibNumber? service)
    {
        int row = AddSite(customers, node);
        customers.Set(row, "demand", demand.Value, demand.Line);
        if (service is { } time)
            customers.Set(row, "serviceTime", time.Value, time.Line);
    }

    private void AddDepot(VrplibNode node, VrplibNumber demand, VrplibNumber service)
    {
        RequireZeroAtDepot(demand, "demand");
        RequireZeroAtDepot(service, "service time");
        var depots = new SiteRows(tables["depots"]);
        int row = AddSite(depots, node);
        if (file.Count(Vehicles, int.MaxValue) is { } vehicles)
            depots.Set(row, "maxRoutes", vehicles);
        else if (isTour)
            depots.Set(row, "maxRoutes", 1);
    }

    private void RequireZeroAtDepot(VrplibNumber given, string what)
    {
        if (given.Value == 0)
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
