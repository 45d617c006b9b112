using LrpEngine.Geometry;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Geometry;

public sealed class SparseTableTests
{
    private const int Places = 20;
    private const int Sites = 24;

    /// <summary>Some sites share a place, and the last is a new depot, which has none.</summary>
    [SeededProperty(MaxTest = 40)]
    public void Lengths_times_and_screens_are_those_of_the_table(int seed, bool estimates)
    {
        var random = new Random(seed);
        var rule = new LegRule(1 + random.NextDouble(), 1.3, Rounding.None, Speed: double.NaN);
        int[] placeOf = [.. Enumerable.Range(0, Sites).Select(site => site < Sites - 1 ? site % Places : 99)];
        var positions = Array.ConvertAll(placeOf, _ => (10 * random.NextDouble(), 50 + 5 * random.NextDouble()));
        var sphere = new SphereMetric(positions, rule);
        var legs = new RoadLegs(RandomRoads(random), placeOf, rule, estimates ? sphere.Length : null, 1e4);
        double diameter = 2 * SphereMetric.EarthRadiusKm * rule.Scale * rule.Detour;
        var metric = new SparseTableMetric(legs, SphereMetric.Project(positions, rule), rule, diameter);
        var stops = new StopColumns(Sites);
        for (int site = 0; site < Sites; site++)
            stops.Site[site] = site;
        for (int from = 0; from < Sites; from++)
        {
            for (int to = 0; to < Sites; to++)
            {
                Assert.Equal(legs.Length(from, to), metric.Length(from, to));
                Assert.Equal(legs.Time(from, to), metric.Time(from, to, legs.Length(from, to)));
                var times = FloatPair.Of(Untabled.IfNaN(legs.Time(from, to)), Untabled.IfNaN(legs.Time(to, from)));
                Assert.Equal(times, metric.TimesOf(from)[to]);
                Check<Lanes128>(from, to);
                Check<Lanes256>(from, to);
            }
        }

        void Check<T>(int from, int to)
            where T : struct, ILanes<T>
        {
            var (outward, homeward) = metric.Screen<T>(from, default, stops, to);
            foreach (
                var (screened, exact) in new[] { (outward, legs.Length(from, to)), (homeward, legs.Length(to, from)) }
            )
            {
                var lanes = new float[T.Count];
                T.Store(screened, lanes, 0);
                Assert.Equal(exact, lanes[0], 1e-3 + 1e-5 * exact);
            }
        }
    }

    private static Roads RandomRoads(Random random)
    {
        int[] cells = [.. Enumerable.Range(0, Places * Places).Where(_ => random.Next(4) == 0)];
        var spans = Array.ConvertAll(cells, _ => new RoadSpan(
            random.Next(9) == 0 ? double.PositiveInfinity : random.Next(500),
            random.Next(3) == 0 ? double.NaN : random.NextDouble()
        ));
        return new(
            Places,
            [.. cells.Select(cell => cell / Places)],
            [.. cells.Select(cell => cell % Places)],
            spans,
            (_, _) => { }
        );
    }
}
