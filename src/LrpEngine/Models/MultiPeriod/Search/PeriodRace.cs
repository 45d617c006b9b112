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

    // The part that try another size of one site.
    private const double ResizeChance = 0.3;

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
        int favoured = chains.Random.Below(chains.Horizon.Depots.Length - chains.Horizon.Network.Sizes.ExtraRows);
        var unit = chains.NewUnit([], Founding, effort);
        bias.FavouredDepot = unit.Depots[favoured];
        return unit with { Unplanned = [.. order.Intersect(unit.Customers)], Bias = bias };
    }

    protected override PeriodUnit Continue(IReadOnlyList<Timetable> field, int runner, Effort effort)
    {
        var cooling = Varied(Rewarming);
        if (chains.Random.Chance(FineChance))
            cooling = cooling with { End = chains.Horizon.FineTemperature };
        var tours = field[runner].Tours;
        if (chains.Horizon.Network.Sizes.HasSizes && chains.Random.Chance(ResizeChance))
            tours = new TourResizing(chains.Engine, chains.Horizon).Vary(tours, ref chains.Random);
        return chains.NewUnit(tours, cooling, effort) with { IsContinued = true };
    }
}
