namespace LrpEngine.Formats.Benchmarks;

/// <summary>The keywords of VRPLIB and TSPLIB that are modelled.</summary>
internal static class VrplibKeyword
{
    public const string Name = "NAME";
    public const string Comment = "COMMENT";
    public const string ProblemType = "TYPE";
    public const string Dimension = "DIMENSION";
    public const string Capacity = "CAPACITY";
    public const string Vehicles = "VEHICLES";
    public const string RouteLimit = "DISTANCE";
    public const string ServiceTime = "SERVICE_TIME";
    public const string WeightType = "EDGE_WEIGHT_TYPE";
    public const string WeightLayout = "EDGE_WEIGHT_FORMAT";
    public const string CoordinateType = "NODE_COORD_TYPE";
    public const string DisplayType = "DISPLAY_DATA_TYPE";

    public const string CoordinateSection = "NODE_COORD_SECTION";
    public const string DisplaySection = "DISPLAY_DATA_SECTION";
    public const string WeightSection = "EDGE_WEIGHT_SECTION";
    public const string DemandSection = "DEMAND_SECTION";
    public const string DepotSection = "DEPOT_SECTION";
    public const string ServiceSection = "SERVICE_TIME_SECTION";
    public const string EndOfFile = "EOF";

    /// <summary>Those with a value on the same line.</summary>
    public static readonly string[] Headers =
    [
        Name,
        Comment,
        ProblemType,
        Dimension,
        Capacity,
        Vehicles,
        RouteLimit,
        ServiceTime,
        WeightType,
        WeightLayout,
        CoordinateType,
        DisplayType,
    ];

    /// <summary>Those that stand alone on their line.</summary>
    public static readonly string[] Sections =
    [
        CoordinateSection,
        DisplaySection,
        WeightSection,
        DemandSection,
        DepotSection,
        ServiceSection,
        EndOfFile,
    ];

    /// <summary>The values that a header may have, or null if it may have any.</summary>
    public static string[]? ChoicesOf(string header) =>
        header switch
        {
            ProblemType => ["CVRP", "DCVRP", "ACVRP", "TSP", "ATSP"],
            WeightType => VrplibWeights.Types,
            WeightLayout => VrplibWeights.Layouts,
            CoordinateType => ["TWOD_COORDS", "THREED_COORDS", "NO_COORDS"],
            _ => null,
        };
}
