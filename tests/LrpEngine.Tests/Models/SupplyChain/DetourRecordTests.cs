using LrpEngine.Geometry;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.SupplyChain;

public sealed class DetourRecordTests
{
    private const int Sites = 60;
    private const int Wanting = Sites - 1;
    private const int Source = Sites - 2;

    [SeededProperty]
    public void Every_width_of_the_scan_writes_down_the_exact_detours(int seed)
    {
        var random = new Random(seed);
        var rule = new LegRule(1, 1, Rounding.None, 1);
        (double, double)[] positions =
        [
            .. Enumerable.Range(0, Sites).Select(_ => (100 * random.NextDouble(), 60 * random.NextDouble())),
        ];
        var metric = new PlaneMetric(positions, rule);
        var points = PlaneMetric.Project(positions, rule);
        var stops = new StopColumns(Sites);
        for (int i = 0; i < Source; i++)
        {
            stops.Set<PlaneMetric>(i, i, points[i]);
            stops.Leg[i] = (float)metric.Length(i, i + 1);
        }

        (int start, int legs) = (random.Next(9), 1 + random.Next(40));
        float[] later = [.. Enumerable.Range(0, legs + RowKernel.Padding).Select(_ => (float)random.Next(80))];
        foreach (int lanes in (int[])[1, 4, 8, 16])
        {
            var (drops, onward, totals) = (new float[later.Length], new float[later.Length], new float[later.Length]);
            Scan(lanes, Wanting, new DropRecord(drops, onward, start));
            Scan(lanes, Source, new PickupRecord(onward, later, totals, start, (float)metric.Length(Source, Wanting)));
            for (int leg = 0; leg < legs; leg++)
            {
                Assert.Equal(Detour(leg, Wanting), drops[leg], 1e-3);
                Assert.Equal(
                    Math.Min(Detour(leg, Source, Wanting), Detour(leg, Source) + later[leg]),
                    totals[leg],
                    1e-3
                );
            }
        }

        double Detour(int leg, params int[] sites)
        {
            int[] path = [start + leg, .. sites, start + leg + 1];
            return path.Zip(path[1..], metric.Length).Sum() - metric.Length(path[0], path[^1]);
        }

        Insertion Scan<TRecord>(int lanes, int site, TRecord record)
            where TRecord : struct, ILegSurcharge
        {
            var blinks = new Blinks(Blinks.NewEmptyPattern(), 0);
            return lanes switch
            {
                1 => InsertionKernel.Scalar(metric, site, points[site], stops, start, legs, blinks, record),
                4 => Wide<Lanes128>(),
                8 => Wide<Lanes256>(),
                _ => Wide<Lanes512>(),
            };

            Insertion Wide<T>()
                where T : struct, ILanes<T> =>
                InsertionKernel.Wide<PlaneMetric, TRecord, T>(
                    metric,
                    site,
                    points[site],
                    stops,
                    start,
                    legs,
                    blinks,
                    record
                );
        }
    }
}
