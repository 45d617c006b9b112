using LrpEngine.Modelling;
using LrpEngine.Modelling.Generating;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiProduct;

/// <summary>The model of a <see cref="MultiProductInstance"/>, as the catalog lists it.</summary>
internal sealed class MultiProductModel : ModelDefinition
{
    private const int DefaultPlants = 3;
    private const int DefaultProducts = 10;

    private static readonly CountOption Plants = new("--plants", "[default: 3]", 1, MultiProductTables.MostPlants);
    private static readonly CountOption Products = new(
        "--products",
        "[default: 10]",
        1,
        MultiProductTables.MostProducts
    );
    private static readonly NumberOption VehicleCapacity = new(
        "--vehicle-capacity",
        "The paper has 1900 and 4500. [default: 1900]"
    );
    private static readonly NumberOption PlantCapacity = new(
        "--plant-capacity",
        "Of each plant, for each product. [default: 160001, and in proportion beyond 350 customers]"
    );
    private static readonly ChoiceOption LoadRule = new(
        "--load-rule",
        "What a vehicle's load is. [default: nominal]",
        "nominal",
        "interval"
    );

    public override string Name => MultiProductInstance.ModelName;

    public override string TypicalField => "products";

    public override string GeneratorHelp => "A problem with the settings of Sajjadi and Cheraghi.";

    public override GeneratorOption[] GeneratorOptions =>
        [SizeOptions.Customers, SizeOptions.Depots, Plants, Products, VehicleCapacity, PlantCapacity, LoadRule];

    public override ModelSchema Schema() => MultiProductTables.Schema;

    public override Instance Bind(ProblemTables tables) => MultiProductTables.Bind(tables);

    public override ProblemTables Generate(GeneratorArguments arguments)
    {
        var (customers, depots) = SizeOptions.Read(arguments);
        int plants = arguments.Count(Plants) ?? DefaultPlants;
        int products = arguments.Count(Products) ?? DefaultProducts;
        var paper = new MultiProductGenerator(customers, depots, plants, products, arguments.Seed);
        var generator = paper with
        {
            VehicleCapacity = arguments.Number(VehicleCapacity) ?? paper.VehicleCapacity,
            PlantCapacity = arguments.Number(PlantCapacity),
            HasNominalLoads = arguments.Choice(LoadRule) != "interval",
        };
        return generator.Draw();
    }
}
