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

    public override string Name => LocationRoutingInstance.ModelName;

    public override string GeneratorHelp => "A location-routing problem.";

    public override GeneratorOption[] GeneratorOptions => [SizeOptions.Customers, SizeOptions.Depots, Layout, Capacity];

    public override ModelSchema Schema() => LocationRoutingTables.Schema;

    public override Instance Bind(ProblemTables tables) => LocationRoutingTables.Bind(tables);

    public override ProblemTables Generate(GeneratorArguments arguments)
    {
        var (customers, depots) = SizeOptions.Read(arguments);
        bool isClustered = arguments.Choice(Layout) == "clustered";
        bool isTight = arguments.Choice(Capacity) == "tight";
        return new LocationRoutingGenerator(customers, depots, isClustered, isTight, arguments.Seed).Draw();
    }

    public string? UnboundedRule(Instance instance) => FleetRelaxation.Obstacle((LocationRoutingInstance)instance);

    public RouteRelaxation Relax(Instance instance, Func<bool> mustStop) =>
        new PathRelaxation(FleetRelaxation.Of((LocationRoutingInstance)instance), mustStop);
}
