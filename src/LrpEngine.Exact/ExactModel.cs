using LrpEngine.Exact.Formulations;
using LrpEngine.Exact.Formulations.Days;
using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.Refill;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Exact;

/// <summary>Builds a problem's formulation into an empty linear model.</summary>
/// <param name="start">A feasible plan, which the formulation must have or beat.</param>
/// <param name="visits">The least cap on a vehicle's visits to one site.</param>
/// <exception cref="ModelTooLargeException">The linear model would pass its limit.</exception>
internal delegate Formulation Formulator<in TInstance>(
    TInstance instance,
    LinearModel model,
    StatedPlan? start,
    int? visits
);

/// <summary>A model that can be solved exactly and exported. A line in <see cref="All"/> makes it one.</summary>
/// <param name="CapsVisits">
/// Whether the formulation limits how often a vehicle stops at one site. It takes that limit from a good start.
/// </param>
internal sealed record ExactModel(string Name, Formulator<Instance> Formulate, bool CapsVisits)
{
    private static readonly ExactModel[] All =
    [
        For<LocationRoutingInstance>(LocationRoutingInstance.ModelName, (instance, model, _, _) =>
            new DepotFlows(instance, model)
        ),
        For<ReorderPointInstance>(ReorderPointInstance.ModelName, (instance, model, start, _) =>
            new SetPartitioning(instance, model, start)
        ),
        For<MultiProductInstance>(MultiProductInstance.ModelName, (instance, model, start, _) =>
            new SetPartitioning(instance, model, start)
        ),
        For<MultiPeriodInstance>(MultiPeriodInstance.ModelName, (instance, model, _, _) =>
            new GuerreroModel(instance, model)
        ),
        For<RefillInstance>(RefillInstance.ModelName, (instance, model, _, _) => new SetakModel(instance, model)),
        For<SupplyChainInstance>(
            SupplyChainInstance.ModelName,
            (instance, model, start, visits) => new DondoModel(instance, model, start, visits),
            capsVisits: true
        ),
    ];

    /// <summary>A larger problem is refused before any work.</summary>
    public int MostCustomers { get; private init; } = int.MaxValue;

    public static ExactModel? Find(Instance instance) =>
        instance switch
        {
            LocationRoutingInstance { NewDepots: not null } => null,
            LocationRoutingInstance problem when problem.HasFleetRules || problem.HasNetworkRules => ByListing(problem),
            _ => Array.Find(All, model => model.Name == instance.Model),
        };

    /// <param name="file">For the error.</param>
    /// <exception cref="InvalidInputException">The problem has no formulation.</exception>
    public static ExactModel Of(Instance instance, string file) =>
        Find(instance)
        ?? throw new InvalidInputException(
            file,
            instance is LocationRoutingInstance { NewDepots: not null }
                ? "there is no exact model for depots at positions of the plan's choice (newDepots); "
                    + "list the candidates in depots instead"
                : $"this is a {instance.Model} problem, which has no exact model",
            DiagnosticCode.Unsupported
        );

    private static ExactModel ByListing(LocationRoutingInstance problem)
    {
        var listing = For<LocationRoutingInstance>(
            problem.Model,
            (instance, model, start, visits) => new DayPartitioning(instance, model, start, visits),
            capsVisits: problem.Customers.Any(customer => customer.Terms.Split)
        );
        return listing with { MostCustomers = CustomerSet.MostCustomers };
    }

    private static ExactModel For<TInstance>(string name, Formulator<TInstance> formulate, bool capsVisits = false)
        where TInstance : Instance =>
        new(name, (instance, model, start, visits) => formulate((TInstance)instance, model, start, visits), capsVisits);
}
