using LrpEngine.Depots.Ranking;
using LrpEngine.Routing.Chains;

namespace LrpEngine.Depots.Siting;

/// <summary>
/// Candidates and the customers that they must serve: a whole problem, or a part of a very large one.
/// </summary>
/// <param name="Customers">In ascending order.</param>
/// <param name="Start">Some of the candidates, which may be open together.</param>
internal sealed record SitingProblem(
    RouteEngine Engine,
    DepotChoice Choice,
    int[] Customers,
    int[] Start,
    VehicleShare Share
)
{
    // The usual reserve is this part of a customer, or what so many steps buy of the depot if that is less.
    private const double ReserveCustomers = 0.6;
    private const double ReserveSteps = 0.6;

    /// <summary>Scales the trips, to lean towards fewer or more depots.</summary>
    public double Reach { get; init; } = 1;

    /// <summary>Scales the room that is left free at each depot.</summary>
    public double Reserve { get; init; }

    public double[]? ShadowPrices { get; init; }

    private double MeanDemand { get; } =
        Customers.Length > 0 ? Customers.Average(each => Engine.Network.Demand[each]) : 0;

    /// <summary>
    /// Whole customers fill a depot exactly only by detours, so some room is left free, as far as it is cheap.
    /// </summary>
    public double CapacityOf(int depot)
    {
        double capacity = Engine.Network.Throughput(depot);
        double opening = Engine.Network.OpeningCost[depot];
        double affordable = opening > 0 ? ReserveSteps * Engine.Scales.Step / opening * capacity : capacity;
        return Math.Max(capacity / 2, capacity - Reserve * Math.Min(ReserveCustomers * MeanDemand, affordable));
    }
}
