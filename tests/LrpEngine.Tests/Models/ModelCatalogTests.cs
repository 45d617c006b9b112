using LrpEngine.Exact;
using LrpEngine.Formats;
using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Modelling.Bounds;
using LrpEngine.Modelling.Generating;
using LrpEngine.Models;
using LrpEngine.Search;
using LrpEngine.Tables;

namespace LrpEngine.Tests.Models;

public sealed class ModelCatalogTests
{
    public static TheoryData<string> Names => [.. ModelCatalog.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_template_and_a_generated_problem_are_of_their_own_model(string name)
    {
        var generated = ModelCatalog.Named(name).Generate(new(seed: 1, _ => null));
        Assert.Equal(name, ModelCatalog.Bind(generated).Model);
        Assert.Equal(name, ModelCatalog.Bind(ProblemSource.Template(name)).Model);
    }

    [Theory]
    [InlineData("location-routing", "depots")]
    [InlineData("reorder-point", "depots", "inventory")]
    [InlineData("multi-product", "products", "inventory")]
    [InlineData("multi-period", "periods", "inventory")]
    [InlineData("refill", "depots", "facilities")]
    [InlineData("supply-chain", "sites", "products")]
    public void A_file_without_a_model_is_guessed_by_its_fields(string model, params string[] fields) =>
        Assert.Equal(model, ModelCatalog.Likeliest(fields.ToHashSet()).Name);

    [Fact]
    public void A_model_without_a_formulation_is_refused_before_any_search() =>
        AssertUnsupported(() => new ExactSearch(new UnlistedInstance(), "toy.json", null));

    [Fact]
    public void A_model_without_a_public_type_is_refused_by_the_library() =>
        AssertUnsupported(() => new UnlistedModel().PublicType);

    [Fact]
    public void A_model_without_a_bound_is_told_which_models_have_one()
    {
        var refusal = LowerBound.Refusal(new UnlistedInstance(), "toy.json", ModelCatalog.All);
        Assert.Contains("only location-routing and reorder-point have", refusal?.Message);
    }

    private static void AssertUnsupported(Func<object> use)
    {
        var error = Assert.Single(Assert.Throws<InvalidInputException>(use).Errors);
        Assert.Equal(DiagnosticCode.Unsupported, error.Code);
        Assert.Contains("unlisted problem", error.Message);
    }

    /// <summary>Has only a name, so a test fails if anything else is asked of it.</summary>
    private sealed class UnlistedModel : ModelDefinition
    {
        public override string Name => "unlisted";

        public override string GeneratorHelp => "";

        public override GeneratorOption[] GeneratorOptions => [];

        public override ModelSchema Schema() => throw new NotSupportedException();

        public override Instance Bind(ProblemTables tables) => throw new NotSupportedException();

        public override ProblemTables Generate(GeneratorArguments arguments) => throw new NotSupportedException();
    }

    private sealed record UnlistedInstance : Instance
    {
        public override ModelDefinition Definition => new UnlistedModel();

        public override int CustomerCount => 0;

        public override int DepotCount => 0;

        public override IEnumerable<MapSite> MapSites() => [];

        public override IReadOnlyList<Lazy<IUnitServer>> UnitServers(int threads) => [];

        public override CheckedPlan Check(StatedPlan plan) => throw new NotSupportedException();

        protected override SearchResult Search(SolveSettings settings, CancellationToken cancellation) =>
            throw new NotSupportedException();
    }
}
