using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// How one step bends the prices that its insertions see. A greedy choice would never be the first to pay for a route,
/// a vehicle or a depot, and would put customers back just where they were. The step itself is judged at the true
/// prices.
/// </summary>
internal struct Bias()
{
    /// <summary>No period, or no depot.</summary>
    public const int None = -1;

    // Few steps have any one bias, so that most insert at nearly the true prices.
    private const double NoiseChance = 0.3;
    private const double RouteDiscountChance = 0.2;
    private const double FleetDiscountChance = 0.4;
    private const double PeriodChance = 0.15;

    // Most steps discount an overload, since quantities may yet be shifted off the route.
    private const double OverloadDiscountChance = 0.7;

    /// <summary>Multiplies the cost of a new route.</summary>
    public double RouteFactor = 1;

    /// <summary>Multiplies the cost of a further vehicle.</summary>
    public double FleetFactor = 1;

    /// <summary>Multiplies the penalty for an overload.</summary>
    public double OverloadFactor = 1;

    /// <summary>The most that is added at random to a visit, in steps' costs.</summary>
    public double Noise;

    /// <summary>Gets a visit only if there is no other way.</summary>
    public int AvoidedPeriod = None;

    /// <summary>A new route is free in it.</summary>
    public int FavouredPeriod = None;

    /// <summary>
    /// Whether a route with a missing road attracts everyone, since the way round it may lead through several
    /// customers.
    /// </summary>
    public bool FavoursBlockedRoutes;

    /// <summary>May not be used.</summary>
    public int BannedDepot = None;

    /// <summary>Is tried for every customer, and opens for nothing.</summary>
    public int FavouredDepot = None;

    [MethodImpl(Compile.Inline)]
    public static Bias Draw(int periods, ref Rng random) =>
        new()
        {
            RouteFactor = random.Chance(RouteDiscountChance) ? random.NextDouble() : 1,
            FleetFactor = random.Chance(FleetDiscountChance) ? random.NextDouble() / periods : 1,
            OverloadFactor = random.Chance(OverloadDiscountChance) ? random.NextDouble() * random.NextDouble() : 1,
            Noise = random.Chance(NoiseChance) ? random.NextDouble() : 0,
            AvoidedPeriod = random.Chance(PeriodChance) ? random.Below(periods) : None,
            FavouredPeriod = random.Chance(PeriodChance) ? random.Below(periods) : None,
        };
}
