using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// The penalty weight of a limit: the price of a unit beyond it. It settles where the limit is broken about a quarter
/// of the time.
/// </summary>
internal record struct Penalty(double Weight)
{
    /// <summary>The part of its moderate price that a limit keeps while it does not bind.</summary>
    public const double Idle = 0.05;

    /// <summary>Slow: a price that swings lets overloads pile up, and then tears routes apart to mend them.</summary>
    public const double UsualRise = 1.03;

    private const double Fall = 0.99;

    // A limit that stays broken for so many reviews has a price that is far too low.
    private const int Stubborn = 30;
    private const double SteepRise = 1.15;

    // Lets a limit outbid any real saving.
    private const double Ceiling = 1e12;

    private int brokenFor;

    /// <summary>The part of a further demand that does not fit.</summary>
    [MethodImpl(Compile.Inline)]
    public static double Overflow(double load, double demand, double capacity) =>
        double.MinNative(double.MaxNative(load - capacity + demand, 0), demand);

    /// <summary>
    /// How many legs of a route cannot be driven, if each of them has the length <paramref name="blocked"/>.
    /// </summary>
    /// <remarks>
    /// The drivable legs of a route add up to less than half a blocked one, and the quarter absorbs rounding.
    /// </remarks>
    [MethodImpl(Compile.Inline)]
    public static double BlockedLegs(double length, double blocked) => Math.Floor(length / blocked + 0.25);

    /// <param name="floor">Keeps a long-idle limit from being ignored when it starts to bind.</param>
    /// <param name="insists">
    /// Whether all limits must soon hold at once. The weight then rises steeply, and never falls.
    /// </param>
    [MethodImpl(Compile.Inline)]
    public void Adapt(bool broken, double floor, double rise = UsualRise, bool insists = false)
    {
        brokenFor = broken ? brokenFor + 1 : 0;
        if (broken)
            Weight = double.MinNative(Weight * (insists || brokenFor > Stubborn ? SteepRise : rise), floor * Ceiling);
        else if (!insists)
            Weight = double.MaxNative(Weight * Fall, floor);
    }
}
