using LrpEngine.Models.Refill;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.Refill;

public sealed class TripRegionsTests
{
    private const int Customers = 400;
    private const int Regions = 4;
    private const double Leeway = 1 + 1e-9;

    [SeededProperty(MaxTest = 5)]
    public void Regions_share_no_more_than_there_is_and_join_into_the_same_tours(int seed)
    {
        var network = TimedFleet(seed);
        var plan = FirstTours.Of(network, [.. Enumerable.Range(0, Customers)]);
        Assert.True(plan.IsFeasible);
        var random = new Rng((ulong)seed);
        var tripRegions = new TripRegions(network);
        var regions = tripRegions.Divide(plan, Regions, ref random);

        Assert.Equal(Regions, regions.Length);
        Assert.All(regions, region => Assert.True(region.IsFeasible));
        Assert.Equal(plan.SpareVehicles, regions.Sum(region => region.SpareVehicles));
        for (int facility = 1; facility < network.Facilities.Length; facility++)
        {
            double shared = regions.Sum(region => region.Facilities[facility].Capacity);
            Assert.InRange(shared, 0, Leeway * network.Facilities[facility].Capacity);
        }

        var pieces = regions.SelectMany(region => region.Rotations).Where(rotation => !rotation.IsTour);
        foreach (var tour in pieces.GroupBy(piece => piece.Place?.Tour))
            Assert.InRange(tour.Sum(piece => piece.MaxDuration), 0, Leeway * network.MaxDuration);
        Assert.Equal(ToursOf(plan), ToursOf(tripRegions.Join(regions)));
    }

    private static string[] ToursOf(RefillPlan plan) =>
        [.. plan.Rotations.Select(tour => string.Join(' ', tour.Stops)).Order()];

    private static RefillNetwork TimedFleet(int seed)
    {
        var drawn = new RefillGenerator(Customers, seed).Generate();
        var instance = drawn with
        {
            Vehicles = 40,
            Vehicle = drawn.Vehicle with { MaxDuration = 500 },
            Facilities = [.. drawn.Facilities.Select(facility => facility with { Capacity = 10_000 })],
        };
        using var workers = new WorkerPool(1);
        return new RefillSearchProblem(instance, workers).Network;
    }
}
