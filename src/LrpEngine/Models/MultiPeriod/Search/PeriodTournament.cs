using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// A tournament whose founders favour different periods, as a chain settles early which periods a district is served
/// in.
/// </summary>
internal sealed class PeriodTournament(PeriodChains chains, bool startsAfresh)
    : Tournament<PeriodUnit, Timetable>(chains, chains.ExpectedSteps)
{
    private static readonly Cooling Founding = new(2.5, 0.06);
    private static readonly Cooling Raising = new(0.55, 0.02);

    // The part of the later chains that cool until holding costs count.
    private const double FineChance = 0.4;

    protected override double FounderSteps => 800 * chains.AllCustomers.Length;

    protected override double ChildSteps => 300 * chains.AllCustomers.Length;

    protected override PeriodUnit Founder(Timetable start, Effort effort)
    {
        if (!startsAfresh)
            return chains.NewUnit(start.Tours, Founding, effort) with { IsContinued = true };
        int[] order = [.. chains.AllCustomers];
        chains.Random.Shuffle<int>(order);
        var bias = Bias.Draw(chains.Horizon.Periods, ref chains.Random) with
        {
            Guest = chains.Random.Below(chains.AllDepots.Length),
        };
        return chains.NewUnit([], Founding, effort) with { Unplanned = order, Bias = bias };
    }

    protected override PeriodUnit Child(IReadOnlyList<Timetable> field, int parent, Effort effort)
    {
        var cooling = Raising.Times(Math.Exp(WarmthSpread * chains.Random.NextGaussian()));
        if (chains.Random.Chance(FineChance))
            cooling = cooling with { End = chains.Horizon.FineTemperature };
        return chains.NewUnit(field[parent].Tours, cooling, effort) with { IsContinued = true };
    }
}
