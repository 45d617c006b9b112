using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>The one kind of vehicle of a model without a mixed fleet.</summary>
internal sealed record VehicleTerms(double Capacity)
{
    public double FixedCost { get; init; }

    public double CostPerDistance { get; init; } = 1;

    public double MaxDuration { get; init; } = double.PositiveInfinity;

    public double Speed { get; init; } = 1;

    /// <summary>What a model has no setting for keeps its default.</summary>
    public static VehicleTerms Of(ProblemTables tables) =>
        new(tables.Number("vehicle.capacity") ?? double.PositiveInfinity)
        {
            FixedCost = tables.Number("vehicle.fixedCost") ?? 0,
            CostPerDistance = tables.Number("vehicle.costPerDistance") ?? 1,
            MaxDuration = tables.Settings.NumbersIfAny("vehicle.maxDuration")[0] ?? double.PositiveInfinity,
            Speed = tables.Settings.NumbersIfAny("vehicle.speed")[0] ?? 1,
        };
}
