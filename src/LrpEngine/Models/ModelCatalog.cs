using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models;

/// <summary>The models that the engine solves. A line here gives a model every verb of the command.</summary>
internal static class ModelCatalog
{
    /// <summary>In the order of the help, from the plainest to the most special.</summary>
    public static readonly ModelDefinition[] All =
    [
        new LocationRouting.LocationRoutingModel(),
        new ReorderPoint.ReorderPointModel(),
        new MultiProduct.MultiProductModel(),
        new MultiPeriod.MultiPeriodModel(),
        new Refill.RefillModel(),
        new SupplyChain.SupplyChainModel(),
    ];

    public static IEnumerable<string> Names => All.Select(model => model.Name);

    public static ModelDefinition? Find(string name) => Array.Find(All, model => model.Name == name);

    /// <summary>For a name that no user typed, and so must be a model's.</summary>
    public static ModelDefinition Named(string name) =>
        Find(name) ?? throw new ArgumentException(Unknown(name), nameof(name));

    /// <summary>
    /// A guess for a file that names no model, which only serves to word its errors. A special model may share the
    /// fields of plainer ones, so the last that fits is taken.
    /// </summary>
    public static ModelDefinition Likeliest(IReadOnlySet<string> fields) =>
        Array.FindLast(All, model => model.TypicalField is { } typical && fields.Contains(typical)) ?? All[0];

    /// <summary>Why a name is no model's.</summary>
    public static string Unknown(string name) =>
        $"{Quote.Text(name)} is not a model that this release solves; "
        + $"it solves {string.Join(", ", Names)}{Spelling.Hint(name, Names)}";

    /// <inheritdoc cref="ModelDefinition.Bind"/>
    public static Instance Bind(ProblemTables tables)
    {
        var instance = Named(tables.Schema.Name).Bind(tables);
        ScenarioTable.Read(tables);
        Outliers.Warn(tables);
        return instance;
    }
}
