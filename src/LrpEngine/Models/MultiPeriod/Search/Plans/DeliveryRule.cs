namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>What one visit may bring.</summary>
/// <param name="Most">The vehicle's capacity.</param>
/// <param name="FillsUp">Whether it must bring just what fills the customer.</param>
internal readonly record struct DeliveryRule(double Least, double Most, bool FillsUp)
{
    public double LeastAllowed { get; } = Least * (1 - Horizon.Tolerance);

    public double MostAllowed { get; } = Most * (1 + Horizon.Tolerance);

    public bool Allows(double quantity) => quantity >= LeastAllowed && quantity <= MostAllowed;
}
