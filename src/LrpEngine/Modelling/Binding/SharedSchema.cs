using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>The settings and columns that several models have.</summary>
internal static class SharedSchema
{
    public const int MostCustomers = 2_000_000;
    public const int MostDepots = 200_000;
    public const int MostDistances = 16_000_000;

    private const double FarthestCoordinate = 1e15;

    private const string DescribesToday =
        "describes today, and is no constraint: write required for a depot that must be open, "
        + "excluded for one that may not be used, or candidate to let the search decide";

    public static readonly Field[] Settings =
    [
        Field.Text("model").Required(),
        Field.Text("name"),
        Field.Whole("formatVersion") with
        {
            ExcludesZero = true,
        },
        Field.Positive("distance.scale"),
        Field.Positive("distance.detour"),
        Field.Text("distance.rounding", "none", "nearest", "up", "down"),
        Field.Text("distance.missing", "impassable", "estimate"),
        .. Presentation.Settings,
    ];

    /// <summary>The speed of the vehicles that state none, in the models that have times.</summary>
    public static readonly Field UsualSpeed = Field.Positive("distance.speed").Divisor().NewIn(FormatVersions.Fleet);

    public static readonly Field[] Vehicle =
    [
        Field.Number("vehicle.capacity").Required(),
        Field.Number("vehicle.fixedCost"),
        Field.Number("vehicle.costPerDistance"),
    ];

    public static readonly Field[] DepotCount = [Field.Whole("depotCount.min"), Field.Whole("depotCount.max")];

    public static readonly Field[] Site =
    [
        Field.Id("id").Required(),
        Coordinate("x", -FarthestCoordinate, FarthestCoordinate),
        Coordinate("y", -FarthestCoordinate, FarthestCoordinate),
        Coordinate("latitude", -90, 90),
        Coordinate("longitude", -180, 360),
    ];

    public static readonly Field Status = Field.Text("status", "candidate", "required", "excluded") with
    {
        Refused = [("open", DescribesToday), ("closed", DescribesToday)],
    };

    public static readonly TableSchema Distances = new(
        "distances",
        [
            Field.Id("from").Required(),
            Field.Id("to").Required(),
            Field.Number("distance").Required() with
            {
                NullIsInfinite = true,
            },
            Field.Duration("duration"),
        ]
    )
    {
        IsRequired = false,
        Keys = ["from", "to"],
        MostRows = MostDistances,
    };

    private static Field Coordinate(string name, double least, double most) =>
        Field.Number(name) with
        {
            Least = least,
            Most = most,
        };
}
