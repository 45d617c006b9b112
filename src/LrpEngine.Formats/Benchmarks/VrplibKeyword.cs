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
    public const string FixedCost = "VEHICLES_FIXED_COST";
    public const string DistanceCost = "VEHICLES_UNIT_DISTANCE_COST";
    public const string MaxDuration = "VEHICLES_MAX_DURATION";
    public const string MaxDistance = "VEHICLES_MAX_DISTANCE";
    public const string MaxReloads = "VEHICLES_MAX_RELOADS";

    public const string CoordinateSection = "NODE_COORD_SECTION";
    public const string DisplaySection = "DISPLAY_DATA_SECTION";
    public const string WeightSection = "EDGE_WEIGHT_SECTION";
    public const string DemandSection = "DEMAND_SECTION";
    public const string DepotSection = "DEPOT_SECTION";
    public const string ServiceSection = "SERVICE_TIME_SECTION";
    public const string WindowSection = "TIME_WINDOW_SECTION";
    public const string PrizeSection = "PRIZE_SECTION";
    public const string ReleaseSection = "RELEASE_TIME_SECTION";
    public const string CapacitySection = "CAPACITY_SECTION";
    public const string BaseSection = "VEHICLES_DEPOT_SECTION";
    public const string ReloadSection = "VEHICLES_RELOAD_DEPOT_SECTION";
    public const string AccessSection = "VEHICLES_ALLOWED_CLIENTS_SECTION";
    public const string EndOfFile = "EOF";

    /// <summary>
    /// Stands for no limit, which the format has no word for. Solvers that scale it to thousandths still hold it.
    /// </summary>
    public const double Unlimited = 999_999_999_999;

    /// <summary>The sections with a line for each vehicle.</summary>
    public static readonly string[] VehicleSections =
    [
        .. VehicleKeyword.All.Select(term => term.Section),
        BaseSection,
        ReloadSection,
        AccessSection,
    ];

    /// <summary>The keywords that only a problem with rules of a fleet has.</summary>
    public static readonly string[] OfFleets =
    [
        .. VehicleKeyword.All.Select(term => term.Header).Except([Capacity]),
        .. VehicleSections,
        WindowSection,
        PrizeSection,
        ReleaseSection,
    ];

    /// <summary>Those with a value on the same line.</summary>
    public static readonly string[] Headers =
    [
        Name,
        Comment,
        ProblemType,
        Dimension,
        .. VehicleKeyword.All.Select(term => term.Header),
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
        WindowSection,
        PrizeSection,
        ReleaseSection,
        .. VehicleSections,
        EndOfFile,
    ];

    /// <summary>The values that a header may have, or null if it may have any.</summary>
    public static string[]? ChoicesOf(string header) =>
        header switch
        {
            ProblemType => ["CVRP", "DCVRP", "ACVRP", "TSP", "ATSP", .. VrplibType.OfFleets.Select(type => type.Name)],
            WeightType => VrplibWeights.Types,
            WeightLayout => VrplibWeights.Layouts,
            CoordinateType => ["TWOD_COORDS", "THREED_COORDS", "NO_COORDS"],
            _ => null,
        };
}
