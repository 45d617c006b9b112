using LrpEngine.Modelling;
using LrpEngine.Modelling.Bounds;
using LrpEngine.Modelling.Generating;
using LrpEngine.Models.LocationRouting.Bound;
using LrpEngine.Models.LocationRouting.Networks;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting;

/// <summary>The model of a <see cref="LocationRoutingInstance"/>, as the catalog lists it.</summary>
internal sealed class LocationRoutingModel : ModelDefinition, IBoundedModel
{
    private static readonly ChoiceOption Layout = new(
        "--layout",
        "How the sites lie. [default: uniform]",
        "uniform",
        "clustered"
    );
    private static readonly ChoiceOption Capacity = new(
        "--capacity",
        "Whether the open depots will be full. [default: loose]",
        "loose",
        "tight"
    );
    private static readonly ChoiceOption Windows = new(
        "--windows",
        "The customers' time windows: of five hours, or of two. [default: none]",
        "none",
        "wide",
        "narrow"
    );
    private static readonly CountOption Kinds = new(
        "--kinds",
        "Kinds of vehicle, from small to large. [default: one vehicle]",
        1,
        LocationRoutingTables.MostKinds
    );
    private static readonly ChoiceOption Rules = new(
        "--rules",
        "With all, also volumes, pickups, second trips, and optional and split customers. [default: basic]",
        "basic",
        "all"
    );
    private static readonly CountOption Sizes = new(
        "--sizes",
        "Sizes of each candidate depot, of which one may open. [default: 1]",
        1,
        NetworkGenerator.MostSizes
    );
    private static readonly CountOption NewDepots = new(
        "--new-depots",
        "Depots that may open anywhere. Without --depots, there are no others. [default: 0]",
        0,
        NetworkSchema.MostNewDepots
    );
    private static readonly CountOption Plants = new(
        "--plants",
        "Plants, from which trucks supply the depots. [default: 0]",
        0,
        NetworkSchema.MostPlants
    );
    private static readonly CountOption Days = new(
        "--days",
        "Days of order lines. Half of the customers order on a mean day, and 70% on the peak day. [default: none]",
        1,
        NetworkSchema.MostDays
    );

    public override string Name => LocationRoutingInstance.ModelName;

    public override string GeneratorHelp => "A location-routing problem.";

    public override GeneratorOption[] GeneratorOptions =>
        [
            SizeOptions.Customers,
            SizeOptions.Depots,
            Layout,
            Capacity,
            Windows,
            Kinds,
            Rules,
            Sizes,
            NewDepots,
            Plants,
            Days,
        ];

    public override ModelSchema Schema() => LocationRoutingTables.Schema;

    public override Instance Bind(ProblemTables tables) => LocationRoutingTables.Bind(tables);

    public override ProblemTables Generate(GeneratorArguments arguments)
    {
        var (customers, depots) = SizeOptions.Read(arguments);
        int newDepots = arguments.Count(NewDepots) ?? 0;
        bool listsDepots = newDepots == 0 || arguments.Count(SizeOptions.Depots) is not null;
        int sizes = arguments.Count(Sizes) ?? 1;
        if (sizes > 1 && !listsDepots)
            throw new InvalidInputException(Sizes.Name, "is for candidate depots; add --depots beside --new-depots");
        var orders = arguments.Count(Days) is { } days ? new OrderGenerator(days, arguments.Seed) : null;
        orders?.RequireRoom(customers);
        bool isClustered = arguments.Choice(Layout) == "clustered";
        bool isTight = arguments.Choice(Capacity) == "tight";
        depots = listsDepots ? depots : newDepots;
        var tables = new LocationRoutingGenerator(customers, depots, isClustered, isTight, arguments.Seed).Draw();
        AddFleet(tables, arguments);
        int plants = arguments.Count(Plants) ?? 0;
        new NetworkGenerator(sizes, newDepots, listsDepots, plants, isTight, arguments.Seed).AddTo(tables);
        orders?.AddTo(tables);

        // What has a substitute is then left out of the files.
        return tables.Under(tables.Schema.Waiving([.. tables.Schema.Substitutes().Where(tables.Has)]));
    }

    private static void AddFleet(ProblemTables tables, GeneratorArguments arguments)
    {
        double windowHours = arguments.Choice(Windows) switch
        {
            "wide" => FleetGenerator.WideWindow,
            "narrow" => FleetGenerator.NarrowWindow,
            _ => 0,
        };
        bool hasAllRules = arguments.Choice(Rules) == "all";
        var fleet = new FleetGenerator(windowHours, arguments.Count(Kinds) ?? 0, hasAllRules, arguments.Seed);
        if (fleet.AddsRules)
            fleet.AddTo(tables);
    }

    public string? UnboundedRule(Instance instance) => FleetRelaxation.Obstacle((LocationRoutingInstance)instance);

    public RouteRelaxation Relax(Instance instance, Func<bool> mustStop) =>
        new PathRelaxation(FleetRelaxation.Of((LocationRoutingInstance)instance), mustStop);
}
