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
internal sealed class FacilityUse(FacilityNode facility) : IPlanRow
{
    public FacilityNode Facility { get; } = facility;

    public int Refills { get; set; }

    public double Load { get; set; }

    public double RefillCost => Refills * Facility.UseCost;

    public void Describe(IFieldWriter fields)
    {
        fields.Text("id", Facility.Id);
        fields.Number("refills", Refills);
        fields.Number("load", Load);
        if (double.IsFinite(Facility.Capacity))
            fields.Number("capacity", Facility.Capacity);
        fields.Number("openingCost", Facility.OpeningCost);
        fields.Number("refillCost", RefillCost);
    }
}
