using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting.Networks;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting;

/// <summary>The model's tables, and the problem that they mean.</summary>
internal static class LocationRoutingTables
{
    /// <summary>The search keeps a bit for each kind.</summary>
    public const int MostKinds = 64;

    // Beyond this, the tolerance of a rounding step is lost in the last digits of a long leg.
    private const int MostDecimals = 6;

    private static readonly Field[] Hours = [Field.Time("earliest"), Field.Time("latest")];

    // What format version 2 adds to the one vehicle, and so also to a kind.
    private static readonly Field[] FleetTerms = New([
        Field.Whole("count"),
        Field.Number("volumeCapacity"),
        Field.Number("costPerTime"),
        Field.Number("ownershipCost"),
        Field.Number("maxDistance"),
        .. Hours,
        Field.Id("depot"),
        Field.Whole("maxTrips") with
        {
            ExcludesZero = true,
        },
        Field.Flag("returns"),
        Field.Positive("timeFactor"),
    ]);

    private static readonly Field[] DepotTerms =
    [
        Field.Number("capacity"),
        Field.Number("handlingCost"),
        Field.Whole("maxRoutes"),
        .. New([.. Hours, Field.Duration("loadTime")]),
    ];

    private static readonly TableSchema Settings = new(
        "",
        [
            .. SharedSchema.Settings,
            Field.Whole("distance.decimals") with
            {
                Most = MostDecimals,
                Since = FormatVersions.Fleet,
            },
            SharedSchema.UsualSpeed,
            Field.Number("vehicle.capacity") with
            {
                OptionalSince = FormatVersions.Fleet,
            },
            Field.Number("vehicle.fixedCost"),
            Field.Number("vehicle.costPerDistance"),
            .. SharedSchema.DepotCount,
            Field.Duration("vehicle.maxDuration"),
            Field.Positive("vehicle.speed"),
            .. FleetTerms.Select(field => field.In("vehicle")),
            Field.Number("routeRepeats"),
            .. NetworkSchema.Settings(DepotTerms),
        ]
    );

    private static readonly TableSchema Vehicles = new(
        "vehicles",
        [
            Field.Id("id").Required(),
            Field.Number("capacity"),
            Field.Number("fixedCost"),
            Field.Number("costPerDistance"),
            Field.Duration("maxDuration"),
            Field.Positive("speed").Divisor(),
            .. FleetTerms,
        ]
    )
    {
        IsRequired = false,
        MostRows = MostKinds,
        Since = FormatVersions.Fleet,
    };

    private static readonly TableSchema Depots = DepotTables.DepotTable(DepotTerms) with
    {
        UnlessGiven = "newDepots.max",
    };

    private static readonly TableSchema Customers = DepotTables.CustomerTable([
        Field.Number("demand").Required() with
        {
            UnlessGiven = "orders",
        },
        Field.Duration("serviceTime"),
        .. New([
            .. Hours,
            Field.Number("volume"),
            Field.Number("pickup"),
            Field.Number("pickupVolume"),
            Field.Time("ready"),
            Field.Duration("unloadTime"),
            Field.Number("skipCost"),
            Field.Flag("split"),
            Field.Ids("vehicles"),
            Field.Number("maxDepotDistance"),
            Field.Duration("maxDepotTime"),
        ]),
    ]);

    public static readonly ModelSchema Schema = new(
        LocationRoutingInstance.ModelName,
        Settings,
        [
            Vehicles,
            Depots,
            Customers,
            NetworkSchema.Plants,
            NetworkSchema.Orders,
            NetworkSchema.Days,
            SharedSchema.Distances,
            ScenarioTable.Schema,
        ]
    );

    public static LocationRoutingInstance Bind(ProblemTables tables)
    {
        tables.Diagnostics.ThrowIfUnreadable();
        var fleet = new FleetBinder(tables);
        var terms = new ServiceTermsBinder(tables["customers"], fleet.KindIds);
        var depotTables = new DepotTables(tables, terms.AreStated ? terms.Of : null);
        fleet.CheckBases(depotTables);
        OpeningHours.Check(tables["depots"]);
        OpeningHours.Check(tables["customers"]);
        var supply = new SupplyBinder(tables, depotTables.Sites);
        var sites = depotTables.SiteRows().Concat(supply.SiteRows());
        var calendar = new CalendarBinder(tables, depotTables.CustomerIds).Bind();
        var customers = calendar?.Average(depotTables.Customers) ?? depotTables.Customers;
        var instance = depotTables.Finish(
            new LocationRoutingInstance(depotTables.Depots, customers, fleet.Kinds[0])
            {
                RouteRepeats = calendar?.Days.Sum(day => day.Repeats) ?? tables.Number("routeRepeats") ?? 1,
                Plants = supply.Plants,
                Trunk = supply.Trunk,
                NewDepots = NewDepotsBinder.Bind(tables, sites),
                Calendar = calendar,
            },
            supply.SiteRows()
        );
        supply.CheckLegs(instance.Distances, sites);
        supply.CheckTrucks(instance);
        if (fleet.KindIds.Count > 0)
            instance = instance with { Vehicles = fleet.Kinds };
        fleet.RequireSpeeds(instance, depotTables.SiteRows());
        tables.Diagnostics.ThrowIfAny();
        return instance;
    }

    private static Field[] New(Field[] fields) => Array.ConvertAll(fields, field => field.NewIn(FormatVersions.Fleet));
}
