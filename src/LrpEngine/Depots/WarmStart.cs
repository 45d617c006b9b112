using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// Routes from an earlier plan that still hold, and the customers who have lost their place or never had one.
/// </summary>
internal sealed record WarmStart(Route[] Routes, int[] Unrouted)
{
    // Each customer tries every route. Beyond this, too little of the plan is left to be worth it.
    private const double MostTries = 2e9;

    /// <summary>A good plan joins the cooling here, so that it does not melt.</summary>
    public const double HalfWay = 0.5;

    /// <summary>How far down the cooling it joins.</summary>
    public double Cooled { get; init; } = HalfWay;

    /// <summary>Its trunk routes, which may no longer fit.</summary>
    public SupplyRoute[]? Supply { get; init; }

    /// <summary>The routes with all customers on them; null if they are no start.</summary>
    public Solution? Complete(RouteChains chains)
    {
        if (Routes.Length == 0 || (double)Unrouted.Length * Routes.Length > MostTries)
            return null;
        if (Unrouted.Length == 0)
        {
            var plan = chains.Price(Routes, new(Supply));
            chains.Aggregator.Offer(plan);
            return plan;
        }

        var depots = chains.SharesOf(chains.Choice.Price(Routes).OpenDepots);
        var unit = chains.Schedule(
            new(Routes, depots) { Unrouted = Unrouted, Supply = Supply },
            new(1, 1),
            Effort.OfSteps(0)
        );
        return chains.ExecuteAll([unit with { PenaltyFactor = ChainUnit.MendingFactor }])[0];
    }
}
