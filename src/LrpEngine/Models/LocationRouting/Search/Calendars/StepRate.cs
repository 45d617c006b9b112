using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>
/// Foretells how many steps a day's time will give, from what earlier days got on this machine. It is safe on any
/// thread.
/// </summary>
/// <param name="stepWeight">Gives the rate until some day has been timed.</param>
internal sealed class StepRate(double stepWeight)
{
    private readonly Lock gate = new();
    private double nominal;
    private double taken;

    /// <summary>Exact for a budget in iterations.</summary>
    public double StepsIn(Budget budget)
    {
        double steps = budget.ExpectedStepsOf(stepWeight);
        lock (gate)
            return budget.Repeats || nominal == 0 ? steps : steps * taken / nominal;
    }

    /// <summary>Learns from a budget that has been spent.</summary>
    public void Note(Budget budget)
    {
        if (budget.Repeats)
            return;
        lock (gate)
        {
            nominal += budget.ExpectedStepsOf(stepWeight);
            taken += budget.Spent;
        }
    }
}
