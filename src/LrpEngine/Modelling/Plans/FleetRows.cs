namespace LrpEngine.Modelling;

/// <summary>The vehicles of one kind that a depot keeps.</summary>
/// <param name="Vehicle">Null if the problem has no table of kinds.</param>
/// <param name="OwnershipCost">Of all of them.</param>
internal sealed record FleetRow(string Depot, string? Vehicle, int Count, double OwnershipCost) : IPlanRow
{
    public void Describe(IFieldWriter fields)
    {
        fields.Text("depot", Depot);
        if (Vehicle is not null)
            fields.Text("vehicle", Vehicle);
        fields.Number("count", Count);
        fields.Number("ownershipCost", OwnershipCost);
    }
}

/// <summary>A customer who is left out.</summary>
/// <param name="Cost">What that adds to the plan's cost.</param>
internal sealed record SkippedRow(CustomerNode Customer, double Cost) : IPlanRow
{
    public void Describe(IFieldWriter fields)
    {
        fields.Text("customer", Customer.Id);
        fields.Number("demand", Customer.Demand);
        fields.Number("cost", Cost);
    }
}
