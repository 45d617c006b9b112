using LrpEngine.Modelling;
using LrpEngine.Modelling.Bounds;
using LrpEngine.Modelling.Generating;
using LrpEngine.Models.LocationRouting.Bound;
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

    public override string Name => LocationRoutingInstance.ModelName;

    public override string GeneratorHelp => "A location-routing problem.";

    public override GeneratorOption[] GeneratorOptions =>
        [SizeOptions.Customers, SizeOptions.Depots, Layout, Capacity, Windows, Kinds, Rules];

    public override ModelSchema Schema() => LocationRoutingTables.Schema;

    public override Instance Bind(ProblemTables tables) => LocationRoutingTables.Bind(tables);

    public override ProblemTables Generate(GeneratorArguments arguments)
    {
        var (customers, depots) = SizeOptions.Read(arguments);
        bool isClustered = arguments.Choice(Layout) == "clustered";
        bool isTight = arguments.Choice(Capacity) == "tight";
        var tables = new LocationRoutingGenerator(customers, depots, isClustered, isTight, arguments.Seed).Draw();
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
        return tables;
    }

    public string? UnboundedRule(Instance instance) => FleetRelaxation.Obstacle((LocationRoutingInstance)instance);

    public RouteRelaxation Relax(Instance instance, Func<bool> mustStop) =>
        new PathRelaxation(FleetRelaxation.Of((LocationRoutingInstance)instance), mustStop);
}
