namespace LrpEngine.Modelling;

/// <summary>The vehicles of one kind that a depot keeps.</summary>
/// <param name="Vehicle">Null if the problem has no table of kinds.</param>
/// <param name="OwnershipCost">Of all of them.</param>
internal sealed record FleetRow(string Depot, string? Vehicle, int Count, double OwnershipCost) : IPlanRow
{
    /// <summary>The first day that needs them all, in a problem with orders.</summary>
    public string? PeakDay { get; init; }

    public void Describe(IFieldWriter fields)
    {
        fields.Text("depot", Depot);
        if (Vehicle is not null)
            fields.Text("vehicle", Vehicle);
        fields.Number("count", Count);
        if (PeakDay is not null)
            fields.Text("peakDay", PeakDay);
        fields.Number("ownershipCost", OwnershipCost);
    }
}

/// <summary>A customer who is left out.</summary>
/// <param name="Cost">What that adds to the plan's cost.</param>
internal sealed record SkippedRow(CustomerNode Customer, double Cost) : IPlanRow
{
    /// <summary>Null in a problem without orders.</summary>
    public string? Day { get; init; }

    public void Describe(IFieldWriter fields)
    {
        fields.Text("customer", Customer.Id);
        if (Day is not null)
            fields.Text("day", Day);
        fields.Number("demand", Customer.Demand);
        fields.Number("cost", Cost);
    }
}
