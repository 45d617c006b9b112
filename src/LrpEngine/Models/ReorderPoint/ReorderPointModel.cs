using LrpEngine.Modelling;
using LrpEngine.Modelling.Bounds;
using LrpEngine.Modelling.Generating;
using LrpEngine.Models.ReorderPoint.Bound;
using LrpEngine.Tables;

namespace LrpEngine.Models.ReorderPoint;

/// <summary>The model of a <see cref="ReorderPointInstance"/>, as the catalog lists it.</summary>
internal sealed class ReorderPointModel : ModelDefinition, IBoundedModel
{
    private static readonly NumberOption OpeningCost = new("--opening-cost", "Of each depot. [default: 1000]");
    private static readonly NumberOption VehicleCapacity = new(
        "--vehicle-capacity",
        "The largest order. [default: 300]"
    );
    private static readonly NumberOption ServiceCapacity = new(
        "--service-capacity",
        "The most demand on one route. [default: 4000]"
    );

    public override string Name => ReorderPointInstance.ModelName;

    public override string TypicalField => "inventory";

    public override string GeneratorHelp => "A problem with the settings of Liu and Lin.";

    public override GeneratorOption[] GeneratorOptions =>
        [SizeOptions.Customers, SizeOptions.Depots, OpeningCost, VehicleCapacity, ServiceCapacity];

    public override ModelSchema Schema() => ReorderPointTables.Schema;

    public override Instance Bind(ProblemTables tables) => ReorderPointTables.Bind(tables);

    public override ProblemTables Generate(GeneratorArguments arguments)
    {
        var (customers, depots) = SizeOptions.Read(arguments);
        var paper = new ReorderPointGenerator(customers, depots, arguments.Seed);
        var generator = paper with
        {
            OpeningCost = arguments.Number(OpeningCost) ?? paper.OpeningCost,
            VehicleCapacity = arguments.Number(VehicleCapacity) ?? paper.VehicleCapacity,
            ServiceCapacity = arguments.Number(ServiceCapacity) ?? paper.ServiceCapacity,
        };
        return generator.Draw();
    }

    public RouteRelaxation Relax(Instance instance, Func<bool> mustStop) =>
        new ListedRelaxation((ReorderPointInstance)instance, mustStop);
}
