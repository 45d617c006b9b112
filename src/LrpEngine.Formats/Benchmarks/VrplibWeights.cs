using LrpEngine.Modelling;
using LrpEngine.Tables;
using static LrpEngine.Formats.Benchmarks.VrplibKeyword;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>
/// The edge weights of TSPLIB (Reinelt 1991). Those that are no straight lines in the plane become a table.
/// </summary>
internal sealed class VrplibWeights(VrplibFile file, IReadOnlyList<VrplibNode> nodes, ProblemTables tables)
{
    public static readonly string[] Types =
    [
        "EUC_2D",
        "CEIL_2D",
        "FLOOR_2D",
        "EXACT_2D",
        "ATT",
        "GEO",
        "MAN_2D",
        "MAX_2D",
        "EUC_3D",
        "MAN_3D",
        "MAX_3D",
        "EXPLICIT",
    ];

    public static readonly string[] Layouts =
    [
        "FUNCTION",
        "FULL_MATRIX",
        "UPPER_ROW",
        "LOWER_ROW",
        "UPPER_DIAG_ROW",
        "LOWER_DIAG_ROW",
        "UPPER_COL",
        "LOWER_COL",
        "UPPER_DIAG_COL",
        "LOWER_DIAG_COL",
    ];

    // TSPLIB cuts pi short, and its optima rest on that.
    private const double Pi = 3.141592;

    // In kilometres, as TSPLIB has it.
    private const double EarthRadius = 6378.388;

    // ATT's pseudo-Euclidean distance multiplies the square of a length by this.
    private const double AttSquareScale = 0.1;

    // Rounding moves a leg by a quarter on average, which is 5% of one of this length.
    private const double ShortLeg = 5;

    private readonly Table table = tables["distances"];
    private readonly string? type = file.Text(WeightType);

    /// <summary>GEO writes degrees, a point, and minutes: 10.30 is 10.5 degrees.</summary>
    public static double Degrees(double written)
    {
        // A hundred over sixty is five thirds.
        double minutesAsDegrees = written % 1 * 5 / 3;
        return Math.Truncate(written) + minutesAsDegrees;
    }

    public static bool Is3D(string? weightType) => weightType is "EUC_3D" or "MAN_3D" or "MAX_3D";

    public void Add()
    {
        if (type != "EXPLICIT" && file.Has(WeightSection))
            throw file.Fatal(WeightSection, $"weights are given, but {WeightType} is {type}, not EXPLICIT");
        switch (type)
        {
            case "EXPLICIT":
                AddMatrix();
                break;
            case "GEO":
                AddPairs(GreatCircle);
                break;
            case "EUC_2D" when file.Type != VrplibType.Capacitated:
                file.Type.Round(tables);
                break;
            case "EUC_2D":
                Round("nearest");
                break;
            case "CEIL_2D":
                Round("up");
                break;
            case "FLOOR_2D":
                Round("down");
                break;
            case "EXACT_2D":
                break;
            case "ATT":
                tables.Set("distance.scale", Math.Sqrt(AttSquareScale));
                Round("up");
                break;
            default:
                AddPairs(Norm);
                Round("nearest");
                break;
        }
    }

    /// <summary>TSPLIB's formula, in which x is the latitude and y the longitude.</summary>
    private static double GreatCircle(VrplibNode from, VrplibNode to)
    {
        static double Radians(double written) => Pi * Degrees(written) / 180;
        double across = Math.Cos(Radians(from.Y) - Radians(to.Y));
        double difference = Math.Cos(Radians(from.X) - Radians(to.X));
        double sum = Math.Cos(Radians(from.X) + Radians(to.X));
        double cosine = ((1 + across) * difference - (1 - across) * sum) / 2;
        return Math.Floor(EarthRadius * Math.Acos(Math.Clamp(cosine, -1, 1)) + 1);
    }

    private double Norm(VrplibNode from, VrplibNode to)
    {
        double x = Math.Abs(from.X - to.X);
        double y = Math.Abs(from.Y - to.Y);
        double z = Is3D(type) ? Math.Abs(from.Z - to.Z) : 0;
        return type switch
        {
            "MAN_2D" or "MAN_3D" => x + y + z,
            "MAX_2D" or "MAX_3D" => Math.Max(x, Math.Max(y, z)),
            _ => Math.Sqrt(x * x + y * y + z * z),
        };
    }

    /// <summary>Sites with decimals, or close together, suggest a writer who did not expect whole legs.</summary>
    private bool IsRoundingSuspect()
    {
        double width = nodes.Max(node => node.X) - nodes.Min(node => node.X);
        double height = nodes.Max(node => node.Y) - nodes.Min(node => node.Y);
        bool areClose = double.Hypot(width, height) < ShortLeg * Math.Sqrt(nodes.Count);
        return areClose || !nodes.All(node => double.IsInteger(node.X) && double.IsInteger(node.Y));
    }

    private void Round(string rounding)
    {
        tables.Set("distance.rounding", rounding);
        if (!IsRoundingSuspect())
            return;
        tables.Diagnostics.Note(
            new(Field: "distance.rounding", Line: file.LineOf(WeightType)),
            $"{type} rounds each leg to a whole number; with --set distance.rounding=none legs keep their decimals"
        );
    }

    private void AddPairs(Func<VrplibNode, VrplibNode, double> length)
    {
        string[] ids = [.. nodes.Select(node => $"{node.Number}")];
        foreach (var (from, to) in Cells("LOWER_ROW"))
            AddLeg(ids[from], ids[to], length(nodes[from], nodes[to]), nodes[from].Line);
    }

    private void AddMatrix()
    {
        file.Require(WeightLayout, WeightSection);
        string layout = file.Text(WeightLayout)!;
        if (layout == "FUNCTION")
            throw file.Fatal(WeightLayout, "EXPLICIT weights need a matrix, not a FUNCTION");
        int needed = Cells(layout).Count();
        if (file.Weights.Count != needed)
        {
            throw file.Fatal(
                WeightSection,
                $"{WeightSection} has {file.Weights.Count:N0} "
                    + $"numbers, but {layout} takes {needed:N0} for {nodes.Count:N0} nodes"
            );
        }
        string[] ids = [.. nodes.Select(node => node.Number).Order().Select(number => $"{number}")];
        foreach (var ((from, to), (weight, line)) in Cells(layout).Zip(file.Weights))
        {
            if (from != to)
                AddLeg(ids[from], ids[to], weight, line);
        }
    }

    /// <summary>A layout's cells in the order of the file. A triangle by columns is the other one by rows.</summary>
    private IEnumerable<(int From, int To)> Cells(string layout)
    {
        bool isFull = layout == "FULL_MATRIX";
        RequireRoom(isFull);
        bool isLower = layout.Contains("LOWER") == layout.Contains("ROW");
        int diagonal = layout.Contains("DIAG") ? 1 : 0;
        for (int row = 0; row < nodes.Count; row++)
        {
            int first = isFull || isLower ? 0 : row + 1 - diagonal;
            int end = isFull || !isLower ? nodes.Count : row + diagonal;
            for (int column = first; column < end; column++)
                yield return (row, column);
        }
    }

    private void RequireRoom(bool isFullMatrix)
    {
        long orderedPairs = (long)nodes.Count * (nodes.Count - 1);
        long legs = isFullMatrix ? orderedPairs : orderedPairs / 2;
        if (legs <= SharedSchema.MostDistances)
            return;
        throw file.Fatal(
            WeightType,
            $"{type} takes a table of {legs:N0} distances for {nodes.Count:N0} nodes, "
                + $"and {SharedSchema.MostDistances:N0} is the most that the engine takes"
        );
    }

    private void AddLeg(string from, string to, double length, int line) =>
        new NewRow(table, table.AddRow(line)).With("from", from).With("to", to).With("distance", length);
}
