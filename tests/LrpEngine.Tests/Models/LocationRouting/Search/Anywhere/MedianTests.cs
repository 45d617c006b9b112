using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting.Search.Anywhere;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.LocationRouting.Search.Anywhere;

public sealed class MedianTests
{
    private static readonly Surface Plane = new(new());
    private static readonly Surface Globe = new(new() { Coordinates = Coordinates.Sphere });

    [SeededProperty]
    public void No_spot_near_the_median_is_cheaper(int seed, bool isGlobe)
    {
        var random = new Random(seed);
        var surface = isGlobe ? Globe : Plane;
        Anchor[] anchors =
        [
            .. Enumerable.Range(0, random.Next(1, 12)).Select(_ => new Anchor(Draw(), random.Next(1, 5))),
        ];
        var median = Find(surface, anchors, Draw());
        double least = Median.Standing(surface, anchors, median).Cost;
        for (int i = 0; i < 20; i++)
        {
            var near = surface.Between(median, Draw(), Math.Pow(0.1, i % 5));
            Assert.True(Median.Standing(surface, anchors, near).Cost >= least * (1 - 1e-6));
        }

        // On the globe, these lie around the antimeridian and up to the pole.
        Spot Draw() => surface.SpotAt(random.Next(120, 241), random.Next(30, 91));
    }

    [SeededProperty]
    public void A_distance_is_the_checkers_and_a_step_leads_there(int seed, bool isGlobe)
    {
        var random = new Random(seed);
        var distances = new Distances
        {
            Coordinates = isGlobe ? Coordinates.Sphere : default,
            Scale = 2,
            Detour = 1.3,
        };
        var surface = new Surface(distances);
        double spread = Math.Pow(0.1, seed % 4);
        var (from, to) = (Draw(), Draw());
        double leg = new CheckedLegs(distances, speed: 1).Between(from, to)!.Value.Length;
        var (start, end) = (surface.SpotOf(from), surface.SpotOf(to));
        Assert.Equal(leg, surface.Distance(start, end), 1e-8 * leg);
        Assert.Equal(0, surface.Distance(surface.Moved(start, surface.Step(start, end)), end), 1e-7 * leg);

        DepotNode Draw() =>
            new("") { X = spread * 360 * (random.NextDouble() - 0.5), Y = spread * 180 * (random.NextDouble() - 0.5) };
    }

    [Fact]
    public void An_anchor_that_outweighs_the_others_is_the_median_exactly()
    {
        Anchor[] anchors = [new(new(1, 2, 0), 2), new(new(9, 2, 0), 1), new(new(1, 7, 0), 1)];
        Assert.Equal(anchors[0].At, Find(Plane, anchors, new(5, 5, 0)));
    }

    [Fact]
    public void The_median_stops_at_the_edge_of_a_light_anchors_reach()
    {
        Anchor[] anchors = [new(new(0, 0, 0), 5), new(new(10, 0, 0), 1, Reach: 4)];
        var median = Find(Plane, anchors, new(3, 8, 0));
        Assert.InRange(median.X, 6, 6.001);
        Assert.Equal(0, Median.Standing(Plane, anchors, median).Beyond);
    }

    private static Spot Find(Surface surface, Anchor[] anchors, Spot start)
    {
        long work = 0;
        return Median.Exact.Find(surface, anchors, start, ref work);
    }
}
