namespace LrpEngine.Modelling;

/// <summary>Another choice of sites, with the cheapest plan that the search happened to find for it.</summary>
/// <param name="ExtraCost">Above the plan that it is an alternative to.</param>
internal sealed record Alternative(IReadOnlyList<string> Sites, double Cost, double ExtraCost) : IPlanRow
{
    public void Describe(IFieldWriter fields)
    {
        fields.Ids("sites", Sites);
        fields.Number("cost", Cost);
        fields.Number("extraCost", ExtraCost);
    }
}
