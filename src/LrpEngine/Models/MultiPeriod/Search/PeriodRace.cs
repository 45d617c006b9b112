using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// A race whose founders favour different periods, as a chain settles early which periods a district is served in.
/// </summary>
/// <param name="startsAfresh">Whether each founder builds its own plan, and so chooses its own depots.</param>
internal sealed class PeriodRace(PeriodChains periodChains, bool startsAfresh)
    : RestartRace<PeriodUnit, Tour[], Timetable>(periodChains, FounderSteps, LaterSteps)
{
    // For each customer. A later chain only rewarms a plan, and needs fewer.
    private const int FounderSteps = 800;
    private const int LaterSteps = 300;

    // The part of the later chains that cool until holding costs count.
    private const double FineChance = 0.4;

    private static readonly Cooling Founding = new(2.5, 0.06);
    private static readonly Cooling Rewarming = new(0.55, 0.02);

    private readonly PeriodChains chains = periodChains;

    protected override PeriodUnit Founder(Timetable start, Effort effort)
    {
        if (!startsAfresh)
            return chains.NewUnit(start.Tours, Founding, effort) with { IsContinued = true };
        int[] order = [.. chains.AllCustomers];
        chains.Random.Shuffle<int>(order);
        var bias = Bias.Draw(chains.Horizon.Periods, ref chains.Random);
        bias.FavouredDepot = chains.Random.Below(chains.AllDepots.Length);
        return chains.NewUnit([], Founding, effort) with { Unplanned = order, Bias = bias };
    }

    protected override PeriodUnit Continue(IReadOnlyList<Timetable> field, int runner, Effort effort)
    {
        var cooling = Varied(Rewarming);
        if (chains.Random.Chance(FineChance))
            cooling = cooling with { End = chains.Horizon.FineTemperature };
        return chains.NewUnit(field[runner].Tours, cooling, effort) with { IsContinued = true };
    }
}
