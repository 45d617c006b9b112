using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Rules.Days;

/// <summary>
/// The time of a vehicle that starts as early as it may. One that is late goes back in time, and that
/// <i>time warp</i> is its excess, so one delay counts once (Nagata, Bräysy and Dullaert 2010).
/// </summary>
internal struct DayClock(double start)
{
    private double now = start;
    private double busy;
    private double waited;

    // How much later it could have started (Savelsbergh 1992).
    private double slack = double.PositiveInfinity;

    public double Warp { get; private set; }

    /// <summary>From the start that makes it shortest.</summary>
    public readonly double Duration => busy + double.MaxNative(waited - slack, 0);

    /// <summary>Lets time pass in driving or in service.</summary>
    [MethodImpl(Compile.Inline)]
    public void Spend(double time)
    {
        now += time;
        busy += time;
    }

    /// <summary>Arrives at a site with these hours.</summary>
    [MethodImpl(Compile.Inline)]
    public void Begin(double earliest, double latest)
    {
        double open = double.MaxNative(now, earliest);
        waited += open - now;
        now = double.MinNative(open, latest);
        Warp += open - now;
        slack = double.MinNative(slack, waited + (latest - now));
    }
}
