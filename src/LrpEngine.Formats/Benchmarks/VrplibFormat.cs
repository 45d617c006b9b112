using System.Text;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.Shared;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>Capacitated vehicle routing in the VRPLIB format. Any keyword or section that it does not model is refused, never skipped.</summary>
internal sealed class VrplibFormat(Diagnostics diagnostics)
{
    private const string Coordinates = "NODE_COORD_SECTION", Demands = "DEMAND_SECTION", Depots = "DEPOT_SECTION";

    private static readonly string[] Needed = ["DIMENSION", "CAPACITY", "EDGE_WEIGHT_TYPE", Coordinates, Demands, Depots];

    private readonly ProblemTables tables = new(LocationRoutingTables.Schema, diagnostics);
    private readonly HashSet<string> seen = [];
    private readonly List<(int Node, double X, double Y, int Line)> nodes = [];
    private readonly Dictionary<int, (double Demand, int Line)> demands = [];
    private int dimension, depot = -1, depotLine;

    public static bool Recognises(ReadOnlySpan<byte> utf8) =>
        utf8.IndexOf("_SECTION"u8) >= 0 || utf8.IndexOf("DIMENSION"u8) >= 0 || utf8.StartsWith("NAME"u8);

    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics) => new VrplibFormat(diagnostics).Read(new(utf8, diagnostics));

    private ProblemTables Read(TextLines lines)
    {
        string section = "";
        while (lines.MoveNext())
        {
            if (seen.Contains("EOF")) throw lines.Fatal("there is more after EOF");
            if (!lines.StartsWithNumber) section = ReadKeyword(lines);
            else if (section == Coordinates) ReadNode(ref lines);
            else if (section == Demands) ReadDemand(ref lines);
            else if (section == Depots) ReadDepots(ref lines);
            else throw lines.Fatal("surplus numbers outside a section");
        }
        foreach (string keyword in Needed)
        {
            if (!seen.Contains(keyword)) throw lines.Fatal($"{keyword} is missing{(seen.Contains("EOF") ? "" : "; the file may be cut off")}");
        }
        foreach (var (name, count) in (ReadOnlySpan<(string, int)>)[(Coordinates, nodes.Count), (Demands, demands.Count)])
        {
            if (count != dimension)
                throw diagnostics.Fatal(new(name),
                    $"has {count} nodes, but DIMENSION is {dimension}{(count < dimension ? "; the file may be cut off" : "")}");
        }
        AddSites();
        return tables;
    }

    private string ReadKeyword(TextLines lines)
    {
        string line = Encoding.UTF8.GetString(lines.Line);
        int end = line.AsSpan().IndexOfAny(": \t");
        string keyword = end < 0 ? line : line[..end], value = end < 0 ? "" : line[end..].TrimStart(':', ' ', '\t');
        if (!seen.Add(keyword) && keyword != "COMMENT") throw lines.Fatal($"{Quote.Text(keyword)} is given twice");
        switch (keyword)
        {
            case "NAME": tables.Set("name", value); break;
            case "DIMENSION":
                dimension =
                lines.AsCount(lines.Parse(Encoding.UTF8.GetBytes(value), keyword), keyword, SharedSchema.MostCustomers + 1); break;
            case "CAPACITY": tables.Set("vehicle.capacity", lines.Parse(Encoding.UTF8.GetBytes(value), keyword), lines.Number); break;
            case "TYPE": Expect(lines, keyword, value, "CVRP"); break;
            case "EDGE_WEIGHT_TYPE": Expect(lines, keyword, value, "EUC_2D"); break;
            case "NODE_COORD_TYPE": Expect(lines, keyword, value, "TWOD_COORDS"); break;
            case "COMMENT" or "DISPLAY_DATA_TYPE": break;
            case Coordinates or Demands or Depots or "EOF" when value.Length == 0: break;
            default:
                throw lines.Fatal(
                $"{Quote.Text(line)} is not modelled, and ignoring it could give a wrong plan{Spelling.Hint(keyword, Needed.Except([keyword]))}");
        }
        return keyword;
    }

    private static void Expect(TextLines lines, string keyword, string value, string modelled)
    {
        if (value != modelled) throw lines.Fatal($"{keyword} {Quote.Text(value)} is not modelled; only {modelled} is");
    }

    private void ReadNode(ref TextLines lines)
    {
        if (nodes.Count > SharedSchema.MostCustomers)
            throw lines.Fatal($"there are more than {SharedSchema.MostCustomers:N0} customers, the most that the engine takes");
        nodes.Add((lines.TakeCount("the node", int.MaxValue), lines.TakeNumber("x"), lines.TakeNumber("y"), lines.Number));
        lines.EndLine("the node's x and y");
    }

    private void ReadDemand(ref TextLines lines)
    {
        int node = lines.TakeCount("the node", int.MaxValue);
        if (!demands.TryAdd(node, (lines.TakeNumber("the demand"), lines.Number)))
            throw lines.Fatal($"node {node} is a duplicate: line {demands[node].Line} gives its demand");
        lines.EndLine("the node's demand");
    }

    private void ReadDepots(ref TextLines lines)
    {
        while (!lines.Line.IsEmpty)
        {
            double node = lines.TakeNumber("the depot");
            if (node == -1) continue;
            if (depot >= 0) throw lines.Fatal("a second depot is not modelled in this format; use the Cordeau format or JSON");
            (depot, depotLine) = (lines.AsCount(node, "the depot", int.MaxValue), lines.Number);
        }
    }

    private void AddSites()
    {
        SiteRows depots = new(tables["depots"]), customers = new(tables["customers"]);
        foreach (var (node, x, y, line) in nodes)
        {
            if (!demands.TryGetValue(node, out var given))
                throw diagnostics.Fatal(new(Line: line), $"node {node} is not in {Demands}", DiagnosticCode.UnknownId);
            if (node != depot) customers.Set(customers.Add($"{node}", x, y, line), "demand", given.Demand, given.Line);
            else if (given.Demand == 0) depots.Add($"{node}", x, y, line);
            else throw diagnostics.Fatal(new(Line: given.Line), $"the depot has a demand of {Quote.Number(given.Demand)}, which is not modelled");
        }
        if (tables["depots"].Rows == 0)
            throw diagnostics.Fatal(new(Depots, Line: depotLine), depot < 0
                ? "names no depot; the file may be cut off"
                : $"node {depot} is not in {Coordinates}", DiagnosticCode.UnknownId);
        tables.Set("distance.rounding", "nearest");
    }
}
