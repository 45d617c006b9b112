using LrpEngine.Modelling;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>A vehicle's field that VRPLIB gives for all vehicles in a header, or for each in a section.</summary>
internal sealed record VehicleKeyword(string Header, string Field, Func<VehicleTerms, double> ValueOf)
{
    public static readonly VehicleKeyword[] All =
    [
        new(VrplibKeyword.Capacity, "capacity", kind => kind.Capacity),
        new(VrplibKeyword.FixedCost, "fixedCost", kind => kind.FixedCost),
        new(VrplibKeyword.DistanceCost, "costPerDistance", kind => kind.CostPerDistance),
        new(VrplibKeyword.MaxDuration, "maxDuration", kind => kind.MaxDuration),
        new(VrplibKeyword.MaxDistance, "maxDistance", kind => kind.MaxDistance),
        new(VrplibKeyword.MaxReloads, "maxTrips", kind => kind.MaxTrips - 1),
    ];

    public string Section { get; } = SectionOf(Header);

    public static string SectionOf(string header) => $"{header}_SECTION";
}
