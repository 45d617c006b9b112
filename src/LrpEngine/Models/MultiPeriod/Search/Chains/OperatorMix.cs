using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// The part of the steps that each operator gets. The rest reschedule neighbours over the whole horizon.
/// </summary>
internal sealed record OperatorMix(double Joins, double Visits, double Routes, double Depots, double Windows)
{
    // Changes in periods far apart have little to do with each other, and are seldom all for the better. So from so
    // many periods on, most rescheduling keeps to a window.
    private const int ManyPeriods = 8;

    private static readonly OperatorMix WholeHorizon = new(0.2, 0.2, Routes: 0.04, Depots: 0.04, Windows: 0);
    private static readonly OperatorMix MostlyWindows = new(0.2, 0.2, Routes: 0.01, Depots: 0.02, Windows: 0.5);

    /// <summary>A visit that must fill its customer could not end a window at a given level.</summary>
    public static OperatorMix For(Horizon horizon) =>
        horizon.Periods >= ManyPeriods && !horizon.Rule.FillsUp ? MostlyWindows : WholeHorizon;

    /// <summary>One of the activities of a <see cref="PeriodWorkspace"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public int Draw(bool hasOtherDepots, ref Rng random)
    {
        double draw = random.NextDouble();
        if (draw < Windows)
            return PeriodWorkspace.Windows;
        draw -= Windows;
        if (draw < Joins)
            return PeriodWorkspace.Joins;
        draw -= Joins;
        if (draw < Visits)
            return PeriodWorkspace.Visits;
        draw -= Visits;
        if (draw < Routes)
            return PeriodWorkspace.Routes;
        draw -= Routes;
        return draw < Depots && hasOtherDepots ? PeriodWorkspace.Depots : PeriodWorkspace.Customers;
    }
}
