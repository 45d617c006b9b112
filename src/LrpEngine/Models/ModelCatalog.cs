using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.Refill;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Tables;

namespace LrpEngine.Models;

/// <summary>A model's input, and the way from it to a problem.</summary>
/// <param name="PublicType">The problem as the library's callers build it.</param>
/// <param name="Schema">Called when needed, so that a run builds only its own model's.</param>
/// <param name="Bind">
/// Throws <see cref="InvalidInputException"/> if the tables have faults, those that a reader found among them.
/// </param>
internal sealed record CatalogEntry(
    string Name,
    Type PublicType,
    Func<ModelSchema> Schema,
    Func<ProblemTables, Instance> Bind
);

/// <summary>The models that the engine solves.</summary>
internal static class ModelCatalog
{
    public static readonly CatalogEntry[] All =
    [
        new(
            LocationRoutingInstance.ModelName,
            typeof(LocationRoutingProblem),
            () => LocationRoutingTables.Schema,
            LocationRoutingTables.Bind
        ),
        new(
            ReorderPointInstance.ModelName,
            typeof(ReorderPointProblem),
            () => ReorderPointTables.Schema,
            ReorderPointTables.Bind
        ),
        new(
            MultiProductInstance.ModelName,
            typeof(MultiProductProblem),
            () => MultiProductTables.Schema,
            MultiProductTables.Bind
        ),
        new(
            MultiPeriodInstance.ModelName,
            typeof(MultiPeriodProblem),
            () => MultiPeriodTables.Schema,
            MultiPeriodTables.Bind
        ),
        new(RefillInstance.ModelName, typeof(RefillProblem), () => RefillTables.Schema, RefillTables.Bind),
        new(
            SupplyChainInstance.ModelName,
            typeof(SupplyChainProblem),
            () => SupplyChainTables.Schema,
            SupplyChainTables.Bind
        ),
    ];

    public static IEnumerable<string> Names => All.Select(model => model.Name);

    public static CatalogEntry? Find(string name) => Array.Find(All, model => model.Name == name);

    /// <summary>Why a name is no model's.</summary>
    public static string Unknown(string name) =>
        $"{Quote.Text(name)} is not a model that this release solves; it solves {string.Join(", ", Names)}{Spelling.Hint(name, Names)}";

    /// <inheritdoc cref="CatalogEntry.Bind"/>
    public static Instance Bind(ProblemTables tables)
    {
        var problem = (
            Find(tables.Schema.Name) ?? throw new ArgumentException(Unknown(tables.Schema.Name), nameof(tables))
        ).Bind(tables);
        Outliers.Warn(tables);
        return problem;
    }
}
