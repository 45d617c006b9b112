using LrpEngine.Modelling;

namespace LrpEngine.Models.Refill;

/// <param name="Loads">What is on board on leaving the depot, and then each stop.</param>
internal sealed record RefillRoute(StatedRoute Route, double Load, double Length, double Duration, double[] Loads)
    : CheckedRoute(Route, Load, Length, Duration)
{
    protected override void DescribeFigures(IFieldWriter fields)
    {
        fields.Number("startLoad", Loads[0]);
        fields.Series("loadAfter", Loads[1..]);
        base.DescribeFigures(fields);
    }
}

/// <summary>A facility that is used or required, and what it hands out.</summary>
internal sealed class FacilityRow(FacilityNode facility) : IPlanRow
{
    public int Refills { get; set; }

    public double Load { get; set; }

    public void Describe(IFieldWriter fields)
    {
        fields.Text("id", facility.Id);
        fields.Number("refills", Refills);
        fields.Number("load", Load);
        if (double.IsFinite(facility.Capacity))
            fields.Number("capacity", facility.Capacity);
        fields.Number("openingCost", facility.OpeningCost);
        fields.Number("refillCost", Refills * facility.UseCost);
    }
}
