namespace LrpEngine.Modelling;

/// <summary>What leaves a depot or a plant on the mean day, and on its busiest.</summary>
/// <param name="PeakDay">The first such day. Null in a problem without orders, and while nothing leaves.</param>
internal readonly record struct DailyLoad(double Mean, double Peak, string? PeakDay)
{
    /// <param name="weight">The day's part of all repeats.</param>
    public DailyLoad With(double load, string? day, double weight) =>
        load > Peak ? new(Mean + weight * load, load, day) : this with { Mean = Mean + weight * load };

    public void DescribePeak(IFieldWriter fields)
    {
        if (PeakDay is null)
            return;
        fields.Number("peakLoad", Peak);
        fields.Text("peakDay", PeakDay);
    }
}
