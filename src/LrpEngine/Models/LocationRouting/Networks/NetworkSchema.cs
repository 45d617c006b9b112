using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Networks;

/// <summary>The settings and tables of new depots, plants and days.</summary>
internal static class NetworkSchema
{
    public const int MostNewDepots = 10_000;
    public const int MostPlants = 1_000;

    /// <summary>Ten years.</summary>
    public const int MostDays = 3_660;

    public const int MostOrderLines = 10_000_000;

    public static readonly Field[] Trunk =
    [
        Field.Positive("capacity").Divisor(),
        Field.Whole("maxStops") with
        {
            ExcludesZero = true,
        },
        Field.Flag("split"),
        Field.Number("fixedCost"),
        Field.Number("costPerDistance"),
        Field.Number("costPerUnitDistance"),
        Field.Positive("distanceScale"),
    ];

    public static readonly TableSchema Plants = Optional(
        "plants",
        MostPlants,
        [
            .. SharedSchema.Site,
            Field.Number("openingCost"),
            Field.Number("capacity"),
            Field.Number("handlingCost"),
            SharedSchema.Status,
        ]
    );

    public static readonly TableSchema Orders = Optional(
        "orders",
        MostOrderLines,
        [
            Field.Id("customer").Required(),
            Field.Day("day").Required(),
            Field.Number("demand").Required(),
            Field.Number("volume"),
            Field.Number("pickup"),
            Field.Number("pickupVolume"),
        ]
    ) with
    {
        Keys = ["customer", "day"],
        IsSummed = true,
    };

    public static readonly TableSchema Days = Optional(
        "days",
        MostDays,
        [Field.Day("id").Required(), Field.Number("repeats")]
    );

    /// <param name="depotTerms">The columns of <c>depots</c> that a new depot has too.</param>
    public static IEnumerable<Field> Settings(Field[] depotTerms)
    {
        Field[] newDepots =
        [
            Field.Whole("max") with
            {
                Most = MostNewDepots,
            },
            Field.Number("openingCost"),
            .. depotTerms,
        ];
        Field[] settings =
        [
            .. newDepots.Select(field => field.In("newDepots")),
            .. Trunk.Select(field => field.In("trunk")),
            Field.Text("territories", "free", "fixed"),
        ];
        return settings.Select(field => field.NewIn(FormatVersions.Network));
    }

    private static TableSchema Optional(string name, int mostRows, Field[] fields) =>
        new(name, fields)
        {
            IsRequired = false,
            MostRows = mostRows,
            Since = FormatVersions.Network,
        };
}
