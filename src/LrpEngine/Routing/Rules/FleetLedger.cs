using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// How many vehicles of each kind a chain has to spare, in transactions. No step takes one that is not there. Only
/// loading does, for a customer whom no route can take, and the chain then pays a penalty until it gives one back.
/// </summary>
internal sealed class FleetLedger(int kinds)
{
    private readonly Journal<int> spare = new(kinds);
    private double perMissing;
    private int missing;

    /// <summary>Whether the committed routes have their vehicles.</summary>
    public bool IsFeasible => missing == 0;

    public int Spare(int kind) => spare[kind];

    /// <param name="counts">By kind, the vehicles that the chain may use.</param>
    public void Reset(ReadOnlySpan<int> counts, Scales scales)
    {
        spare.Commit();
        counts.CopyTo(spare.Values);
        perMissing = scales.PerBlockedLeg;
        missing = 0;
    }

    /// <summary>What so many more routes of a kind add to the penalty.</summary>
    public double Surcharge(int kind, int routes) =>
        perMissing * (Missing(spare[kind] - routes) - Missing(spare[kind]));

    /// <summary>Books so many more routes of a kind, and returns what that adds.</summary>
    public double Book(int kind, int routes)
    {
        double change = Surcharge(kind, routes);
        spare.Change(kind) -= routes;
        return change;
    }

    public void Commit()
    {
        foreach (var (kind, before) in spare.Changes)
            missing += Missing(spare[kind]) - Missing(before);
        spare.Commit();
    }

    public void Undo() => spare.Undo();

    private static int Missing(int vehicles) => Math.Max(0, -vehicles);
}
