using LrpEngine.Modelling;
using LrpEngine.Modelling.Generating;
using LrpEngine.Tables;

namespace LrpEngine.Models.Refill;

/// <summary>The model of a <see cref="RefillInstance"/>, as the catalog lists it.</summary>
internal sealed class RefillModel : ModelDefinition
{
    private static readonly CountOption Customers = new("--customers", "[default: 100]", 0, RefillTables.MostCustomers);
    private static readonly CountOption Facilities = new(
        "--facilities",
        "[default: one for every 10 customers, and at least 2]",
        0,
        RefillTables.MostFacilities
    );

    public override string Name => RefillInstance.ModelName;

    public override string TypicalField => "facilities";

    public override string GeneratorHelp => "A problem in the style of Setak, Jalili Bolhassani and Karimi.";

    public override GeneratorOption[] GeneratorOptions => [Customers, Facilities];

    public override ModelSchema Schema() => RefillTables.Schema;

    public override Instance Bind(ProblemTables tables) => RefillTables.Bind(tables);

    public override ProblemTables Generate(GeneratorArguments arguments)
    {
        int customers = arguments.Count(Customers) ?? SizeOptions.DefaultCustomers;
        return new RefillGenerator(customers, arguments.Seed) { Facilities = arguments.Count(Facilities) }.Draw();
    }
}
