namespace LrpEngine;

/// <summary>
/// Routes and stock decisions, by the caller's ids. Costs and loads are the checker's, and are ignored in a plan that
/// is passed in.
/// </summary>
public sealed record Plan
{
    /// <summary>What the vehicles drive.</summary>
    public required IReadOnlyList<PlanRoute> Routes
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>
    /// The what-if that its costs are for. A saved plan keeps it, and a comparison prices it under that.
    /// </summary>
    public Scenario Scenario
    {
        get;
        init => field = Argument.Require(value, value is not null, "a scenario, or Scenario.None")!;
    } = Scenario.None;

    /// <summary>The total.</summary>
    public double Cost { get; init; }

    /// <summary>The parts of the total, such as depots and distance.</summary>
    public IReadOnlyDictionary<string, double> CostBreakdown
    {
        get;
        init => field = Frozen.Map(value);
    } = Frozen.Map([]);

    /// <summary>A depot that has a route or is required is open, listed or not.</summary>
    public IReadOnlyList<string> OpenDepots
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<string>([]);

    /// <summary>
    /// Location-routing: the ids of the customers who are left out. A plan that is passed in lists all of them or none.
    /// </summary>
    public IReadOnlyList<string> Skipped
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<string>([]);

    /// <summary>Location-routing with orders or the rules of a fleet: the vehicles that each depot keeps.</summary>
    public IReadOnlyList<KeptVehicles> Fleet
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<KeptVehicles>([]);

    /// <summary>
    /// Location-routing with orders: in place of <see cref="Skipped"/>, what is left out on which day.
    /// </summary>
    public IReadOnlyList<SkippedOrder> SkippedOrders
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<SkippedOrder>([]);

    /// <summary>Location-routing: the depots at positions that the plan has chosen. All of them are open.</summary>
    public IReadOnlyList<PlacedDepot> NewDepots
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<PlacedDepot>([]);

    /// <summary>Location-routing with plants: what brings the depots their loads.</summary>
    public IReadOnlyList<TrunkRoute> TrunkRoutes
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<TrunkRoute>([]);

    /// <summary>Location-routing: the plants that are open.</summary>
    public IReadOnlyList<OpenPlant> Plants
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<OpenPlant>([]);

    /// <summary>Location-routing with orders: the figures of each day.</summary>
    public IReadOnlyList<PlanDay> Days
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<PlanDay>([]);

    /// <summary>
    /// In a model that chooses depots: each customer's share of the cost, in the problem's order. They add up to it.
    /// </summary>
    public IReadOnlyList<CustomerCost> CostToServe
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<CustomerCost>([]);

    /// <summary>Multi-product: from the plants to the depots.</summary>
    public IReadOnlyList<Shipment> Shipments
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<Shipment>([]);

    /// <summary>Multi-period: the depots' orders.</summary>
    public IReadOnlyList<Receipt> Receipts
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<Receipt>([]);

    /// <summary>Supply-chain: the demands that fall short.</summary>
    public IReadOnlyList<UnmetDemand> Shortages
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<UnmetDemand>([]);
}

/// <summary>The vehicles of one kind that a depot keeps.</summary>
public sealed record KeptVehicles
{
    /// <summary>The depot's id.</summary>
    public required string Depot { get; init; }

    /// <summary>The kind's id; null if the problem has no table of kinds.</summary>
    public string? Vehicle { get; init; }

    /// <summary>As many as the depot has routes of that kind on its busiest day.</summary>
    public required int Count { get; init; }

    /// <summary>The first day that needs them all, in a problem with orders.</summary>
    public string? PeakDay { get; init; }

    /// <summary>Of all of them.</summary>
    public double OwnershipCost { get; init; }
}

/// <summary>An order that reaches a depot.</summary>
public sealed record Receipt
{
    /// <summary>The depot's id.</summary>
    public required string Depot { get; init; }

    /// <summary>Counted from 1.</summary>
    public required int Period { get; init; }

    /// <summary>In units.</summary>
    public required double Quantity { get; init; }
}

/// <summary>The part of a demand that a plan leaves unmet.</summary>
public sealed record UnmetDemand
{
    /// <summary>The site's id.</summary>
    public required string Site { get; init; }

    /// <summary>The product's id.</summary>
    public required string Product { get; init; }

    /// <summary>What is missing.</summary>
    public required double Quantity { get; init; }
}
