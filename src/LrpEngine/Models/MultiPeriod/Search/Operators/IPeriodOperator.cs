namespace LrpEngine.Models.MultiPeriod.Search.Operators;

/// <summary>A random change to a <see cref="WorkingTimetable{TMetric}"/>, made as an open transaction.</summary>
internal interface IPeriodOperator
{
    /// <summary>False if it has given up, and left the transaction to be undone.</summary>
    /// <param name="customer">Where the change is made.</param>
    /// <param name="threshold">What the step may cost, as a hint.</param>
    bool Try(int customer, double threshold, ref Rng random);
}
