using System.Runtime.InteropServices;
using System.Text;
using LrpEngine.Modelling;
using LrpEngine.Tables;
using static LrpEngine.Formats.Benchmarks.VrplibKeyword;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>A node's line of coordinates, with the words that follow them.</summary>
internal readonly record struct VrplibNode(int Number, double X, double Y, double Z, string? Name, int Line);

/// <summary>A number of a section, with the line that a fault in it is reported on.</summary>
internal readonly record struct VrplibNumber(double Value, int Line);

/// <summary>The nodes that a section lists for a vehicle.</summary>
internal readonly record struct VrplibList(int[] Nodes, int Line);

/// <summary>
/// The headers and sections of a VRPLIB or TSPLIB file. One that is not modelled is refused, never skipped.
/// </summary>
internal sealed class VrplibFile(Diagnostics diagnostics)
{
    private const int EndOfDepots = -1;

    private readonly Dictionary<string, (string Value, int Line)> keywords = [];
    private readonly Dictionary<string, Dictionary<int, VrplibNumber>> values = [];
    private readonly Dictionary<string, Dictionary<int, VrplibList>> lists = [];

    public List<VrplibNode> Coordinates { get; } = [];

    public List<VrplibNode> Display { get; } = [];

    public List<VrplibNumber> Weights { get; } = [];

    /// <summary>The end of each node's window. Its start is among <see cref="Values"/>.</summary>
    public Dictionary<int, VrplibNumber> WindowEnds { get; } = [];

    /// <summary>The line of each depot's node.</summary>
    public OrderedDictionary<int, int> Depots { get; } = [];

    public VrplibType Type => VrplibType.Named(Text(ProblemType));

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

    /// <summary>A header's number, which holds for every node or vehicle.</summary>
    public VrplibNumber? Common(string header) => Number(header) is { } value ? new(value, LineOf(header)) : null;

    /// <summary>A section's number for each node or vehicle. Empty if the file lacks it.</summary>
    public Dictionary<int, VrplibNumber> Values(string section) => Of(values, section);

    /// <summary>A section's nodes for each vehicle. Empty if the file lacks it.</summary>
    public Dictionary<int, VrplibList> Lists(string section) => Of(lists, section);

    /// <summary>The line that each vehicle has in a section of either kind.</summary>
    public Dictionary<int, int> LinesOf(string section) =>
        section is ReloadSection or AccessSection
            ? Lists(section).ToDictionary(each => each.Key, each => each.Value.Line)
            : Values(section).ToDictionary(each => each.Key, each => each.Value.Line);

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

    private static Dictionary<int, T> Of<T>(Dictionary<string, Dictionary<int, T>> sections, string section)
    {
        ref var found = ref CollectionsMarshal.GetValueRefOrAddDefault(sections, section, out _);
        found ??= [];
        return found;
    }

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
                ReadValue(line, section, "node", "demand");
                break;
            case ServiceSection:
                ReadValue(line, section, "node", "service time");
                break;
            case PrizeSection:
                ReadValue(line, section, "node", "prize");
                break;
            case ReleaseSection:
                ReadValue(line, section, "node", "release time");
                break;
            case WindowSection:
                ReadWindow(line);
                break;
            case ReloadSection or AccessSection:
                ReadList(line, Lists(section));
                break;
            case var _ when VehicleSections.Contains(section):
                ReadValue(line, section, "vehicle", "value");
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

    /// <param name="owner">What the line's first number counts.</param>
    private void ReadValue(TextLines line, string section, string owner, string what)
    {
        TakeValue(ref line, Values(section), owner, what);
        line.EndLine($"the {owner}'s {what}");
    }

    /// <summary>Returns the number of its owner.</summary>
    private static int TakeValue(ref TextLines line, Dictionary<int, VrplibNumber> known, string owner, string what)
    {
        int number = line.TakeCount($"the {owner}", int.MaxValue);
        double value = line.TakeNumber($"the {what}");
        if (!known.TryAdd(number, new(value, line.Number)))
            throw line.Fatal($"{owner} {number} is a duplicate: line {known[number].Line} gives its {what}");
        return number;
    }

    private void ReadWindow(TextLines line)
    {
        int node = TakeValue(ref line, Values(WindowSection), "node", "earliest time");
        WindowEnds[node] = new(line.TakeNumber("the latest time"), line.Number);
        line.EndLine("the node's time window");
        if (WindowEnds[node].Value < Values(WindowSection)[node].Value)
            throw line.Fatal("the window ends before it begins");
    }

    private static void ReadList(TextLines line, Dictionary<int, VrplibList> known)
    {
        int vehicle = line.TakeCount("the vehicle", int.MaxValue);
        if (!known.TryAdd(vehicle, new(line.TakeCounts("a node"), line.Number)))
            throw line.Fatal($"vehicle {vehicle} is a duplicate: line {known[vehicle].Line} gives its nodes");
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
            if (!Depots.TryAdd(line.AsCount(node, "the depot", int.MaxValue), line.Number))
                throw line.Fatal($"depot {node} is a duplicate");
        }
    }
}
