using LrpEngine.Modelling;
using LrpEngine.Modelling.Generating;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>The model of a <see cref="MultiPeriodInstance"/>, as the catalog lists it.</summary>
internal sealed class MultiPeriodModel : ModelDefinition
{
    private const int DefaultPeriods = 5;

    private static readonly CountOption Periods = new("--periods", "[default: 5]", 1, MultiPeriodTables.MostPeriods);
    private static readonly ChoiceOption Policy = new(
        "--policy",
        "What a visit may bring. [default: maximum-level]",
        "maximum-level",
        "order-up-to"
    );

    public override string Name => MultiPeriodInstance.ModelName;

    public override string TypicalField => "periods";

    public override bool PlansNeedQuantities => true;

    public override string GeneratorHelp => "A problem with the settings of Guerrero, Prodhon, Velasco and Amaya.";

    public override GeneratorOption[] GeneratorOptions => [SizeOptions.Customers, SizeOptions.Depots, Periods, Policy];

    public override ModelSchema Schema() => MultiPeriodTables.Schema;

    public override Instance Bind(ProblemTables tables) => MultiPeriodTables.Bind(tables);

    public override ProblemTables Generate(GeneratorArguments arguments)
    {
        var (customers, depots) = SizeOptions.Read(arguments);
        int periods = arguments.Count(Periods) ?? DefaultPeriods;
        bool ordersUpTo = arguments.Choice(Policy) == "order-up-to";
        return new MultiPeriodGenerator(customers, depots, periods, arguments.Seed) { OrdersUpTo = ordersUpTo }.Draw();
    }
}
