using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>How long and how warm the chains on a plan's routes are. Steps are for each customer.</summary>
/// <param name="Final">The one long cooling of a plan that is not bred.</param>
/// <param name="Founding">A founder melts its start, so that founders differ.</param>
/// <param name="Rewarming">A child is only warmed, so that it keeps what its parents gave it.</param>
/// <param name="CheapDepot">In routes, the dearest depot that the final cooling may open and close.</param>
/// <param name="RaceShare">The depots' part of the budget: more where routes are slow to settle.</param>
/// <param name="FoundingShare">The founders' part of the budget.</param>
/// <param name="FounderSteps">The fewest for one founder.</param>
/// <param name="CrossedCustomers">
/// A cross works on a part of the plan with about so many. A gain there would otherwise drown in losses elsewhere.
/// </param>
internal sealed record RouteTuning(
    Cooling Final,
    Cooling Founding,
    Cooling Rewarming,
    double CheapDepot,
    double RaceShare,
    double FoundingShare,
    double FounderSteps,
    double ChildSteps,
    double CrossedCustomers
)
{
    /// <summary>
    /// A chain may open and close a depot that costs at most this many routes. It would overload the others to close a
    /// dearer one.
    /// </summary>
    public const double UsualCheapDepot = 3;

    // A chain that is hot enough to change its vehicles opens dearer depots than this, and never closes them again.
    private const double HotCheapDepot = 0.3;

    // With the steps of so many founders, a population beats one long cooling.
    private const double FoundersToEvolve = 5;

    // A larger plan has more to settle than crosses can mend, so its founders take so many steps for each pair.
    private const double PlainFounderStepsPerPair = 1;

    // Hours tie a customer to routes far and wide, so such a chain settles later the more customers there are. These
    // are its steps for each pair of them.
    private const double FounderStepsPerPair = 5;
    private const double ChildStepsPerPair = 0.4;

    // Which kinds drive where is settled early, and takes so many times the heat to change.
    private const double FleetHeat = 3;

    // Where kinds differ in cost, a step at the usual kind's rates understates what moves cost, to the very end.
    private const double UsualEnd = 0.04;
    private const double MixedCostsEnd = 0.125;

    // More heat would undo which depot serves whom, and that is slow to find again.
    private static readonly Cooling AmongDepots = new(0.8, 0.04);

    // Long routes settle their number and their sides of the map while it is still hot.
    private static readonly Cooling FoundingAtOneDepot = new(3, 0.02);

    private static readonly RouteTuning Plain = new(
        Final: new(1.2, 0.04),
        Founding: new(1.2, 0.02),
        Rewarming: new(0.22, 0.02),
        CheapDepot: UsualCheapDepot,
        RaceShare: 0.2,
        FoundingShare: 0.4,
        FounderSteps: 300,
        ChildSteps: 30,
        CrossedCustomers: 250
    );

    public double StepsToEvolve => FoundersToEvolve * FounderSteps;

    public static RouteTuning For(Network network)
    {
        if (network.Days is not { HasTimes: true } terms)
            return Plain with
            {
                Final = network.Depots.Length > 1 ? AmongDepots : Plain.Final,
                Founding = network.Depots.Length > 1 ? Plain.Founding : FoundingAtOneDepot,
                FounderSteps = Math.Max(Plain.FounderSteps, PlainFounderStepsPerPair * network.Customers),
            };
        bool mixesCosts = terms.Costs.Distinct().Count() > 1;
        double heat = mixesCosts || terms.HasScarceAccess ? FleetHeat : 1;
        return new(
            Final: new(heat * 2.5, mixesCosts ? MixedCostsEnd : UsualEnd),
            Founding: new(heat * 2, 0.03),
            Rewarming: new(0.4, 0.025),
            CheapDepot: heat > 1 ? HotCheapDepot : UsualCheapDepot,
            RaceShare: 0.4,
            FoundingShare: 0.5,
            FounderSteps: Math.Max(Plain.FounderSteps, FounderStepsPerPair * network.Customers),
            ChildSteps: Math.Max(Plain.ChildSteps, ChildStepsPerPair * network.Customers),
            CrossedCustomers: double.PositiveInfinity
        );
    }
}
