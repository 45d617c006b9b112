using LrpEngine.Modelling;
using LrpEngine.Modelling.Generating;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <summary>The model of a <see cref="SupplyChainInstance"/>, as the catalog lists it.</summary>
internal sealed class SupplyChainModel : ModelDefinition
{
    private const int DefaultSites = 100;

    private static readonly CountOption Sites = new(
        "--sites",
        "Factories, warehouses and customers together. [default: 100]",
        2,
        SupplyChainTables.MostSites
    )
    {
        Alias = "--customers",
    };
    private static readonly CountOption Vehicles = new(
        "--vehicles",
        "[default: one for every 7 sites]",
        1,
        SupplyChainTables.MostVehicles
    );

    public override string Name => SupplyChainInstance.ModelName;

    public override string TypicalField => "sites";

    public override bool PlansNeedQuantities => true;

    public override string GeneratorHelp => "A problem that scales example V of Dondo, Méndez and Cerdá.";

    public override GeneratorOption[] GeneratorOptions => [Sites, Vehicles];

    public override ModelSchema Schema() => SupplyChainTables.Schema;

    public override Instance Bind(ProblemTables tables) => SupplyChainTables.Bind(tables);

    public override ProblemTables Generate(GeneratorArguments arguments)
    {
        int sites = arguments.Count(Sites) ?? DefaultSites;
        return new SupplyChainGenerator(sites, arguments.Seed) { Vehicles = arguments.Count(Vehicles) }.Draw();
    }
}
