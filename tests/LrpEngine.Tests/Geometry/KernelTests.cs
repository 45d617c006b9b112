using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Geometry;

/// <summary>Every width is tested on every machine: one that the CPU lacks runs in software.</summary>
public sealed class KernelTests
{
    private const int Sites = 150;

    [SeededProperty(MaxTest = 300)]
    public void Every_width_of_the_scan_finds_the_detour_of_its_scalar_twin(int seed, Ground ground)
    {
        var random = new Random(seed);
        var rule = new LegRule(1 + random.NextDouble(), 1, (Rounding)random.Next(4), 1)
        {
            Decimals = random.Next(2) * random.Next(4),
        };
        var positions = Enumerable
            .Range(0, Sites)
            .Select(_ => (100 * random.NextDouble(), 60 * random.NextDouble()))
            .ToArray();
        if (ground == Ground.Plane)
            Compare(new PlaneMetric(positions, rule), PlaneMetric.Project(positions, rule), random);
        else if (ground == Ground.Sphere)
            Compare(new SphereMetric(positions, rule), SphereMetric.Project(positions, rule), random);
        else
            Compare(new DenseTableMetric(RandomRoads(random, rule), timed: false), new Point[Sites], random);
    }

    [SeededProperty]
    public void Every_width_of_the_threshold_kernel_matches_its_scalar_twin(int seed)
    {
        var random = new Random(seed);
        float[] values =
        [
            .. Enumerable.Range(0, 128).Select(_ => random.Next(10) == 0 ? float.NegativeInfinity : random.Next(8)),
        ];
        (int first, float threshold) = (64 * random.Next(2), random.Next(8));
        ulong expected = ThresholdKernel.Scalar(values, first, threshold);
        Assert.Equal(expected, ThresholdKernel.Wide<Lanes128>(values, first, threshold));
        Assert.Equal(expected, ThresholdKernel.Wide<Lanes256>(values, first, threshold));
        Assert.Equal(expected, ThresholdKernel.Wide<Lanes512>(values, first, threshold));

        int count = random.Next(48);
        int below = ThresholdKernel.ScalarCountBelow(values, first, count, threshold);
        Assert.Equal(below, ThresholdKernel.CountBelow<Lanes128>(values, first, count, threshold));
        Assert.Equal(below, ThresholdKernel.CountBelow<Lanes256>(values, first, count, threshold));
        Assert.Equal(below, ThresholdKernel.CountBelow<Lanes512>(values, first, count, threshold));
    }

    [SeededProperty]
    public void Block_copies_move_stops_as_a_list_would(int seed)
    {
        var random = new Random(seed);
        var stops = new StopColumns(100);
        var expected = Enumerable.Range(0, 2 + random.Next(60)).ToList();
        foreach (int site in expected)
            stops.Set<SphereMetric>(site, site, new(site, 2 * site, 3 * site));
        int at = random.Next(expected.Count - 1);
        int removed = 1 + random.Next(expected.Count - 1 - at);
        stops.Copy<SphereMetric>(at + removed, at, expected.Count - at - removed);
        expected.RemoveRange(at, removed);
        at = random.Next(expected.Count);
        stops.OpenGap<SphereMetric>(at, expected.Count - at);
        stops.Set<SphereMetric>(at, 99, new(99, 198, 297));
        expected.Insert(at, 99);
        Assert.Equal(
            expected.Select(site => (site, 1f * site, 2f * site, 3f * site)),
            expected.Select((_, i) => (stops.Site[i], stops.X[i], stops.Y[i], stops.Z[i]))
        );
    }

    [Fact]
    public void Floats_keep_the_detail_of_map_coordinates()
    {
        var points = PlaneMetric.Project(
            [(5_400_000.25, 700_000), (5_400_000.35, 700_000), (5_400_900, 700_100)],
            new(1, 1, Rounding.None, 1)
        );
        Assert.Equal(0.1, points[0].DistanceTo(points[1]), 1e-5);
    }

    [Theory]
    [InlineData(0, 0, 1, 0, 111.19508023)]
    [InlineData(179.5, 0, -179.5, 0, 111.19508023)]
    [InlineData(10, 0, 10, 90, 10007.55722102)]
    [InlineData(0, 50, 0, 50.00001, 0.00111195080)]
    public void The_sphere_gives_great_circles(
        double fromLongitude,
        double fromLatitude,
        double toLongitude,
        double toLatitude,
        double km
    ) =>
        Assert.Equal(
            km,
            new SphereMetric(
                [(fromLongitude, fromLatitude), (toLongitude, toLatitude)],
                new(1, 1, Rounding.None, 1)
            ).Length(0, 1),
            1e-8 * km
        );

    [Theory]
    [InlineData("Nearest", 2.5, 3)]
    [InlineData("Nearest", 2.4999999999, 3)]
    [InlineData("Nearest", 2.49, 2)]
    [InlineData("Up", 2.0000000001, 2)]
    [InlineData("Up", 2.001, 3)]
    [InlineData("Up", 0, 0)]
    [InlineData("Down", 2.9999999999, 3)]
    [InlineData("Down", 2.999, 2)]
    public void A_length_within_a_billionth_of_a_step_is_on_it(string rounding, double length, double expected) =>
        Assert.Equal(expected, new LegRounder(Enum.Parse<Rounding>(rounding)).Exact(length));

    [Theory]
    [InlineData(Rounding.Down, 1, 2.39, 2.3)]
    [InlineData(Rounding.Down, 2, 0.29, 0.29)]
    [InlineData(Rounding.Up, 1, 1.1, 1.1)]
    [InlineData(Rounding.Up, 1, 1.101, 1.2)]
    [InlineData(Rounding.Nearest, 3, 1.0005, 1.001)]
    [InlineData(Rounding.Nearest, 3, 1.0004, 1)]
    [InlineData(Rounding.None, 1, 1.25, 1.25)]
    public void The_search_and_the_checker_round_to_a_decimal_place(
        Rounding rounding,
        int decimals,
        double length,
        double expected
    )
    {
        var legs = new CheckedLegs(new() { Rounding = rounding, Decimals = decimals }, speed: 1);
        var leg = legs.Between(new DepotNode("A") { X = 0, Y = 0 }, new DepotNode("B") { X = length, Y = 0 });
        Assert.Equal(expected, leg?.Length);
        Assert.Equal(expected, new LegRounder(rounding, decimals).Exact(length));
        Assert.Equal(expected, new LegRounder(rounding, decimals).Screen((float)length), tolerance: 1.1e-3);
    }

    private static void Compare<TMetric>(TMetric metric, Point[] points, Random random)
        where TMetric : struct, IWideMetric
    {
        float[] Column(int most) => [.. Enumerable.Range(0, 2 * Sites).Select(_ => (float)random.Next(most))];
        Compare(metric, points, random, default(NoSurcharge));
        Compare(metric, points, random, new OverloadSurcharge(Column(20), 10, 3));
        Compare(metric, points, random, new WindowSurcharge(Column(300), Column(900), 0.5f, 2, 100, 250.3f, 7.3f));
    }

    private static void Compare<TMetric, TExtra>(TMetric metric, Point[] points, Random random, TExtra extra)
        where TMetric : struct, IWideMetric
        where TExtra : struct, ILegSurcharge
    {
        // Another route lies behind this one, for a scan that overruns to find.
        int first = random.Next(9);
        int legs = 1 + random.Next(random.Next(2) == 0 ? 18 : 100);
        int site = Sites - 1;
        var stops = new StopColumns(Sites);
        for (int i = 0; i < site; i++)
        {
            stops.Set<TMetric>(i, i, points[i]);
            stops.Leg[i] = (float)metric.Length(i, i + 1);
        }
        var lengths = new float[legs + PathKernel.Overshoot];
        var plainLengths = new float[legs];
        PathKernel.Wide(metric, site, points[site], new(stops, first, legs), lengths);
        PathKernel.Scalar(metric, site, points[site], new(stops, first, legs), plainLengths);
        Assert.All(plainLengths, (length, stop) => Assert.Equal(length, lengths[stop], 1e-4 * length + 1e-2));

        var blinks = new Blinks(Blinks.NewPattern(() => random.Next(4) == 0), Blinks.Period - 1 - random.Next(60));
        var scalar = Scalar(0, legs);
        Insertion[] wide = [Wide<Lanes128>(), Wide<Lanes256>(), Wide<Lanes512>()];
        Assert.All(wide, insertion => Assert.Equal(scalar.Found, insertion.Found));
        foreach (var (detour, leg) in wide.Where(insertion => insertion.Found))
        {
            double tolerance = 1e-4 * (1 + Math.Abs(detour)) + 1e-2;
            Assert.InRange(leg, 0, legs - 1);
            Assert.Equal(scalar.Detour, detour, tolerance);
            Assert.Equal(Scalar(leg, 1).Detour, detour, tolerance);
            if (extra is not NoSurcharge)
                continue;
            double around = metric.Length(first + leg, site) + metric.Length(site, first + leg + 1);
            double screenError = 2 + (TMetric.Axes == 3 ? 0.01 : 1e-4) * around;
            Assert.Equal(around - metric.Length(first + leg, first + leg + 1), detour, screenError);
        }

        Insertion Scalar(int skipped, int count)
        {
            var later = new Blinks(blinks.Pattern, blinks.Offset + skipped);
            return InsertionKernel.Scalar(metric, site, points[site], stops, first + skipped, count, later, extra);
        }

        Insertion Wide<T>()
            where T : struct, ILanes<T> =>
            InsertionKernel.Wide<TMetric, TExtra, T>(metric, site, points[site], stops, first, legs, blinks, extra);
    }

    private static RoadLegs RandomRoads(Random random, LegRule rule)
    {
        int[] cells = [.. Enumerable.Range(0, Sites * Sites)];
        var roads = new Roads(
            Sites,
            Array.ConvertAll(cells, cell => cell / Sites),
            Array.ConvertAll(cells, cell => cell % Sites),
            Array.ConvertAll(cells, _ => new RoadSpan(100 * random.NextDouble(), double.NaN)),
            (_, _) => Assert.Fail("no pair is repeated")
        );
        return new(roads, [.. Enumerable.Range(0, Sites)], rule, null, 0);
    }
}
