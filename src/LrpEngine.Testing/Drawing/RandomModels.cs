namespace LrpEngine.Testing.Drawing;

/// <summary>What a random problem is drawn from.</summary>
/// <param name="IsRoomy">Leaves out what could make a problem with depots provably infeasible.</param>
internal sealed record Recipe(int Seed, int Customers, Ground Ground, bool IsRoomy)
{
    // The other sizes follow from the seed. Dividing it first keeps one size from following another.
    public int Depots => 2 + Seed % 4;

    public int Periods => 1 + Seed / 4 % 6;

    public int Facilities => 1 + Seed % 4;

    public int Products => 1 + Seed % 3;

    public int Vehicles => 1 + Seed / 3 % 4;

    /// <summary>In location-routing. It is so for half of the seeds.</summary>
    public bool HasFleetRules => Seed / 24 % 2 == 1;

    /// <summary>
    /// Whether depots may have sizes, and in location-routing plants, days and new depots too. It is so for a third of
    /// the seeds.
    /// </summary>
    public bool HasNetworkRules => Seed / 48 % 3 == 2;

    /// <summary>Fewer than the customers, as each site of a supply chain has several demands.</summary>
    public int Sites => 2 + Customers / 3;
}

/// <summary>How the test kit draws the problems of one model.</summary>
/// <param name="Type">The model's public type.</param>
internal sealed record RandomModel(Type Type, Func<Recipe, Problem> Draw);

/// <summary>Where a model registers with the test kit.</summary>
internal static class RandomModels
{
    public static readonly RandomModel[] All =
    [
        new(typeof(LocationRoutingProblem), LocationRouting),
        new(typeof(ReorderPointProblem), recipe => Sized(recipe, Depots(recipe).ReorderPoint())),
        new(typeof(MultiProductProblem), recipe => Sized(recipe, Depots(recipe).MultiProduct())),
        new(typeof(MultiPeriodProblem), recipe => Sized(recipe, Depots(recipe).MultiPeriod(recipe.Periods))),
        new(typeof(RefillProblem), recipe => Fleet(recipe).Refill(recipe.Customers, recipe.Facilities)),
        new(typeof(SupplyChainProblem), recipe =>
            Fleet(recipe).SupplyChain(recipe.Sites, recipe.Products, recipe.Vehicles)
        ),
    ];

    /// <exception cref="NotSupportedException">The model is not registered.</exception>
    public static RandomModel Of(Type type) =>
        Array.Find(All, model => model.Type == type)
        ?? throw new NotSupportedException(
            $"No random {type.Name} can be drawn; add a line for it to {nameof(RandomModels)}.{nameof(All)}."
        );

    private static LocationRoutingProblem LocationRouting(Recipe recipe)
    {
        var plain = Depots(recipe).LocationRouting();
        var routed = recipe.HasFleetRules ? new FleetRuleSampler(recipe.Seed, recipe.IsRoomy).AddTo(plain) : plain;
        return recipe.HasNetworkRules ? Network(recipe).AddSomeTo(routed) : routed;
    }

    private static DepotProblem Sized(Recipe recipe, DepotProblem problem) =>
        recipe.HasNetworkRules ? Network(recipe).WithSizes(problem) : problem;

    private static NetworkRuleSampler Network(Recipe recipe) => new(recipe.Seed, recipe.Ground, recipe.IsRoomy);

    private static DepotProblemSampler Depots(Recipe recipe) =>
        new(recipe.Seed, recipe.Customers, recipe.Depots, recipe.Ground, recipe.IsRoomy);

    private static FleetProblemSampler Fleet(Recipe recipe) => new(recipe.Seed, recipe.Ground);
}
