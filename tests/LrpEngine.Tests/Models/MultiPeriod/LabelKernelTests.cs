using LrpEngine.Geometry;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Tests.Support;
using VisitPlace = LrpEngine.Models.MultiPeriod.Search.Place;

namespace LrpEngine.Tests.Models.MultiPeriod;

/// <summary>Levels and costs are small whole numbers, so that ties are common and sums exact.</summary>
public sealed class LabelKernelTests
{
    private const int Labels = 120;

    [SeededProperty(MaxTest = 300)]
    public void Levels_are_reached_as_by_the_scalar_twin(int seed)
    {
        var random = new Random(seed);
        var (wide, scalar) = (Drawn(new(seed)), Drawn(new(seed)));
        int previous = 1 + random.Next(5);
        int first = previous + 1 + random.Next(random.Next(2) == 0 ? 6 : 56);
        int end = first + random.Next(14);
        var terms = new VisitTerms
        {
            Nearest = new(random.Next(-5, 20), random.Next(10), 0, 0),
            Roomy = random.Next(4) == 0 ? VisitPlace.None : new(random.Next(30), random.Next(20), 1, 0),
            Alone = random.Next(4) == 0 ? VisitPlace.Never : random.Next(40),
            PerUnit = random.Next(-1, 3),
            DepotRoom = random.Next(2) == 0 ? double.PositiveInfinity : random.Next(10),
        };
        var cost = new DeliveryCost(in terms, random.Next(5), random.Next(5));
        var rule = new DeliveryRule(random.Next(3), 5 + random.Next(15), FillsUp: false);

        Assert.Equal(
            scalar.ScalarReach(previous, first, end, cost, rule),
            wide.WideReach(previous, first, end, cost, rule)
        );
        Assert.Equal(scalar.Costs[..end], wide.Costs[..end]);
        Assert.Equal(scalar.Parents[..end], wide.Parents[..end]);
    }

    [SeededProperty(MaxTest = 300)]
    public void Labels_are_searched_as_by_the_scalar_twins(int seed)
    {
        var random = new Random(seed);
        var labels = Drawn(random);
        int first = 1 + random.Next(20);
        int end = first + 1 + random.Next(56);
        (double low, double high) = (random.Next(20), random.Next(40));
        Assert.Equal(labels.ScalarBetween(first, end, low, high), labels.WideBetween(first, end, low, high));
        Assert.Equal(labels.ScalarHighest(first, end), labels.WideHighest(first, end));

        end = first + random.Next(LabelKernel.Few);
        (double level, double cost, double perUnit) = (random.Next(30), random.Next(30), random.Next(-1, 2));
        Assert.Equal(
            labels.ScalarPlaceOf(first, end, level, cost, perUnit),
            labels.WidePlaceOf(first, end, level, cost, perUnit)
        );
    }

    [SeededProperty]
    public void Visits_are_found_in_both_directions_over_any_horizon(int seed)
    {
        var random = new Random(seed);
        int periods = 1 + random.Next(70);
        int spacing = 1 + random.Next(30);
        int[] slots =
        [
            .. Enumerable.Range(0, 2 * periods + RowKernel.Padding).Select(i => random.Next(spacing) == 0 ? i : -1),
        ];
        int[] expected = [.. Enumerable.Range(0, periods).Where(period => slots[periods + period] >= 0)];
        var visits = new VisitPeriods(slots, periods, periods);

        List<int> listed = [];
        foreach (int period in visits)
            listed.Add(period);
        Assert.Equal(expected, listed);
        int at = random.Next(periods + 1);
        Assert.Equal(expected.FirstOrDefault(period => period >= at, VisitPeriods.None), visits.From(at));
        Assert.Equal(expected.LastOrDefault(period => period < at, VisitPeriods.None), visits.Before(at));
    }

    private static LabelKernel Drawn(Random random)
    {
        var labels = new LabelKernel(Labels);
        for (int i = 0; i < Labels; i++)
        {
            labels.Levels[i] = random.Next(30);
            labels.Costs[i] = random.Next(60);
        }

        return labels;
    }
}
