using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using LrpEngine.Geometry;

namespace LrpEngine.Benchmarks;

/// <summary>Pricing one customer at every position of one route, among 1,000 sites.</summary>
public class InsertionScan
{
    private const int Sites = 1000;
    private const int Scans = 512;

    private readonly StopColumns stops = new(Sites);
    private readonly Blinks blinks = new(Blinks.NewEmptyPattern(), 0);
    private Point[] points = [];
    private float[] matrix = [];
    private PlaneMetric plane;
    private SphereMetric sphere;

    [Params(6, 32, 128)]
    public int Stops { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        var rule = new LegRule(1, 1, Rounding.None, 1);
        var positions = Enumerable
            .Range(0, Sites)
            .Select(_ => (10 * random.NextDouble(), 10 * random.NextDouble()))
            .ToArray();
        plane = new(positions, rule);
        sphere = new(positions, rule);
        points = PlaneMetric.Project(positions, rule);
        matrix =
        [
            .. Enumerable.Range(0, Sites * Sites).Select(cell => (float)plane.Length(cell / Sites, cell % Sites)),
        ];
        for (int i = 0; i + 1 < Sites; i++)
        {
            stops.Set<SphereMetric>(i, i, points[i]);
            stops.Leg[i] = (float)plane.Length(i, i + 1);
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Scans)]
    public int PlaneScalar() => Scalar(plane);

    [Benchmark(OperationsPerInvoke = Scans)]
    public int Plane128() => Wide<PlaneMetric, Lanes128>(plane);

    [Benchmark(OperationsPerInvoke = Scans)]
    public int Plane256() => Wide<PlaneMetric, Lanes256>(plane);

    [Benchmark(OperationsPerInvoke = Scans)]
    public int Plane512() => Wide<PlaneMetric, Lanes512>(plane);

    [Benchmark(OperationsPerInvoke = Scans)]
    public int SphereScalar() => Scalar(sphere);

    [Benchmark(OperationsPerInvoke = Scans)]
    public int Sphere512() => Wide<SphereMetric, Lanes512>(sphere);

    /// <summary>
    /// What most solvers do, at its best: the route's sites are consecutive, so each row is read in order.
    /// </summary>
    [Benchmark(OperationsPerInvoke = Scans)]
    [MethodImpl(Compile.Hot)]
    public int MatrixLookup()
    {
        int sum = 0;
        for (int site = Sites - Scans; site < Sites; site++)
        {
            var row = matrix.AsSpan(site * Sites, Sites);
            float least = float.MaxValue;
            int best = 0;
            for (int leg = 0; leg <= Stops; leg++)
            {
                float detour = row[stops.Site[leg]] + row[stops.Site[leg + 1]] - stops.Leg[leg];
                if (detour < least)
                {
                    least = detour;
                    best = leg;
                }
            }
            sum += best;
        }
        return sum;
    }

    [MethodImpl(Compile.Hot)]
    private int Scalar<TMetric>(in TMetric metric)
        where TMetric : struct, IMetric
    {
        int sum = 0;
        for (int site = Sites - Scans; site < Sites; site++)
        {
            var best = InsertionKernel.Scalar(
                metric,
                site,
                points[site],
                stops,
                0,
                Stops + 1,
                blinks,
                default(NoSurcharge)
            );
            sum += best.Leg;
        }
        return sum;
    }

    [MethodImpl(Compile.Hot)]
    private int Wide<TMetric, T>(in TMetric metric)
        where TMetric : struct, IWideMetric
        where T : struct, ILanes<T>
    {
        int sum = 0;
        for (int site = Sites - Scans; site < Sites; site++)
        {
            var best = InsertionKernel.Wide<TMetric, NoSurcharge, T>(
                metric,
                site,
                points[site],
                stops,
                0,
                Stops + 1,
                blinks,
                default
            );
            sum += best.Leg;
        }
        return sum;
    }
}
