using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// How one step bends the prices that its insertions see. A greedy choice would never be the first to pay for a route,
/// a vehicle or a depot, and would put customers back just where they were. The step itself is judged at the true
/// prices.
/// </summary>
internal struct Bias()
{
    private const int None = -1;

    // Few steps have any one bias, so that most insert at nearly the true prices.
    private const double NoiseChance = 0.3;
    private const double DiscountChance = 0.2;
    private const double LenientChance = 0.7;
    private const double PeriodChance = 0.15;
    private const double MostNoise = 1;

    /// <summary>
    /// The parts that are charged of a new route, of a further vehicle, and of the penalty for an overload.
    /// </summary>
    public double Route = 1;
    public double Fleet = 1;
    public double Overload = 1;

    /// <summary>The most that is added at random to a visit, in steps' costs.</summary>
    public double Noise;

    /// <summary>A period that is avoided, and one in which a new route is free.</summary>
    public int Shunned = None;
    public int Favoured = None;

    /// <summary>
    /// Whether a route with a missing road invites everyone, since the way round it may lead through several customers.
    /// </summary>
    public bool Invites;

    /// <summary>A depot that may not be used, and one that is tried for every customer and opens for nothing.</summary>
    public int Banned = None;
    public int Guest = None;

    [MethodImpl(Compile.Inline)]
    public static Bias Draw(int periods, ref Rng random) =>
        new()
        {
            Route = random.Chance(DiscountChance) ? random.NextDouble() : 1,
            Fleet = random.Chance(2 * DiscountChance) ? random.NextDouble() / periods : 1,

            // Quantities may yet be shifted off an overloaded route.
            Overload = random.Chance(LenientChance) ? random.NextDouble() * random.NextDouble() : 1,
            Noise = random.Chance(NoiseChance) ? MostNoise * random.NextDouble() : 0,
            Shunned = random.Chance(PeriodChance) ? random.Below(periods) : None,
            Favoured = random.Chance(PeriodChance) ? random.Below(periods) : None,
        };
}
