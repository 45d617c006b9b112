using System.Text;
using LrpEngine.Modelling;
using LrpEngine.Tables;
using static LrpEngine.Formats.Benchmarks.VrplibKeyword;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>A node's line of coordinates, with the words that follow them.</summary>
internal readonly record struct VrplibNode(int Number, double X, double Y, double Z, string? Name, int Line);

/// <summary>A number of a section, with the line that a fault in it is reported on.</summary>
internal readonly record struct VrplibNumber(double Value, int Line);

/// <summary>
/// The headers and sections of a VRPLIB or TSPLIB file. One that is not modelled is refused, never skipped.
/// </summary>
internal sealed class VrplibFile(Diagnostics diagnostics)
{
    private const int EndOfDepots = -1;

    private readonly Dictionary<string, (string Value, int Line)> keywords = [];

    public List<VrplibNode> Coordinates { get; } = [];

    public List<VrplibNode> Display { get; } = [];

    public List<VrplibNumber> Weights { get; } = [];

    public Dictionary<int, VrplibNumber> Demands { get; } = [];

    public Dictionary<int, VrplibNumber> ServiceTimes { get; } = [];

    public (int Node, int Line)? Depot { get; private set; }

    /// <summary>Whether the nodes have three coordinates.</summary>
    private bool HasHeights => Text(CoordinateType) == "THREED_COORDS" || VrplibWeights.Is3D(Text(WeightType));

    public static VrplibFile Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics)
    {
        var file = new VrplibFile(diagnostics);
        var lines = new TextLines(utf8, diagnostics);
        string section = "";
        while (lines.MoveNext())
        {
            if (file.Has(EndOfFile))
                throw lines.Fatal("there is more after EOF");
            if (lines.StartsWithNumber)
                file.ReadNumbers(section, lines);
            else
                section = file.ReadKeyword(lines);
        }
        return file;
    }

    public bool Has(string keyword) => keywords.ContainsKey(keyword);

    public string? Text(string header) => keywords.GetValueOrDefault(header).Value;

    /// <summary>0 if the file lacks it.</summary>
    public int LineOf(string keyword) => keywords.GetValueOrDefault(keyword).Line;

    public double? Number(string header) =>
        Text(header) is { } text ? At(header).Parse(Encoding.UTF8.GetBytes(text), header) : null;

    public int? Count(string header, int most) =>
        Number(header) is { } number ? At(header).AsCount(number, header, most) : null;

    public void Require(params ReadOnlySpan<string> needed)
    {
        foreach (string keyword in needed)
        {
            if (Has(keyword))
                continue;
            string hint = Has(EndOfFile) ? "" : "; the file may be cut off";
            throw diagnostics.Fatal(default, $"{keyword} is missing{hint}");
        }
    }

    public InvalidInputException Fatal(string keyword, string message) => At(keyword).Fatal(message);

    /// <summary>An empty line at the keyword's place, so that faults in its value name that line.</summary>
    private TextLines At(string keyword) => new([], diagnostics, LineOf(keyword));

    private string ReadKeyword(TextLines line)
    {
        string whole = Encoding.UTF8.GetString(line.Line);
        string keyword = line.TakeKeyword();
        bool isWholeWord = line.Line is [] or [(byte)':', ..] || char.IsWhiteSpace(whole[keyword.Length]);
        string value = Encoding.UTF8.GetString(line.Line).TrimStart(':', ' ', '\t');
        bool isKnown = Headers.Contains(keyword) || (Sections.Contains(keyword) && value.Length == 0);
        if (!isKnown || !isWholeWord)
        {
            string hint = Spelling.Hint(keyword, Headers.Concat(Sections).Except([keyword]));
            throw line.Fatal($"{Quote.Text(whole)} is not modelled, and ignoring it could give a wrong plan{hint}");
        }
        if (ChoicesOf(keyword) is { } choices)
            value = Choose(line, keyword, value, choices);
        bool isNew = keywords.TryAdd(keyword, (value, line.Number));
        if (!isNew && keyword != Comment)
            throw line.Fatal($"{Quote.Text(keyword)} is given twice");
        return keyword;
    }

    /// <summary>A remark in brackets may follow the choice.</summary>
    private static string Choose(TextLines line, string keyword, string value, string[] choices)
    {
        string choice = value.Split('(')[0].Trim().ToUpperInvariant();
        if (!choices.Contains(choice))
            throw line.Fatal($"{keyword} {Quote.Text(value)} is not modelled; only {string.Join(", ", choices)} are");
        return choice;
    }

    private void ReadNumbers(string section, TextLines line)
    {
        switch (section)
        {
            case CoordinateSection:
                ReadNode(line, Coordinates, HasHeights);
                break;
            case DisplaySection:
                ReadNode(line, Display, hasHeight: false);
                break;
            case DemandSection:
                ReadValue(line, Demands, "demand");
                break;
            case ServiceSection:
                ReadValue(line, ServiceTimes, "service time");
                break;
            case WeightSection:
                ReadWeights(line);
                break;
            case DepotSection:
                ReadDepots(line);
                break;
            default:
                throw line.Fatal("surplus numbers outside a section");
        }
    }

    private static void ReadNode(TextLines line, List<VrplibNode> nodes, bool hasHeight)
    {
        if (nodes.Count > SharedSchema.MostCustomers)
            throw line.Fatal($"there are more than {SharedSchema.MostCustomers:N0} customers, the engine's limit");
        int number = line.TakeCount("the node", int.MaxValue);
        double x = line.TakeNumber("x");
        double y = line.TakeNumber("y");
        double z = hasHeight ? line.TakeNumber("z") : 0;

        // Words are a name. Mere numbers are a column whose meaning is unknown.
        string? name = line.Line.IsEmpty ? null : Encoding.UTF8.GetString(line.Line);
        if (name is not null && !name.Any(char.IsLetter))
            line.EndLine(hasHeight ? "the node's x, y and z" : "the node's x and y");
        nodes.Add(new(number, x, y, z, name, line.Number));
    }

    private static void ReadValue(TextLines line, Dictionary<int, VrplibNumber> values, string what)
    {
        int node = line.TakeCount("the node", int.MaxValue);
        double value = line.TakeNumber($"the {what}");
        if (!values.TryAdd(node, new(value, line.Number)))
            throw line.Fatal($"node {node} is a duplicate: line {values[node].Line} gives its {what}");
        line.EndLine($"the node's {what}");
    }

    private void ReadWeights(TextLines line)
    {
        while (!line.Line.IsEmpty)
        {
            // The diagonal takes no rows of the table.
            if (Weights.Count > SharedSchema.MostDistances + SharedSchema.MostCustomers)
                throw line.Fatal($"there are more than {SharedSchema.MostDistances:N0} distances, the engine's limit");
            Weights.Add(new(line.TakeNumber("a weight"), line.Number));
        }
    }

    private void ReadDepots(TextLines line)
    {
        while (!line.Line.IsEmpty)
        {
            double node = line.TakeNumber("the depot");
            if (node == EndOfDepots)
                continue;
            if (Depot is not null)
                throw line.Fatal("a second depot is not modelled in this format; use the Cordeau format or JSON");
            Depot = (line.AsCount(node, "the depot", int.MaxValue), line.Number);
        }
    }
}
