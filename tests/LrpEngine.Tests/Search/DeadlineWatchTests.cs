using LrpEngine.Routing.Chains;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Search;

public sealed class DeadlineWatchTests
{
    private const int Many = 2000;

    [Fact]
    public void A_long_repair_gives_way_to_the_deadline() =>
        Assert.Throws<SearchStoppedException>(() => Repair(Many, seconds: 0));

    [Theory]
    [InlineData(20, 0)]
    [InlineData(Many, double.PositiveInfinity)]
    public void A_repair_that_is_short_or_has_time_is_finished(int customers, double seconds) =>
        Assert.Equal(Enumerable.Range(0, customers), Repair(customers, seconds));

    /// <summary>Inserts all customers into an empty plan, and returns those that it then serves.</summary>
    private static int[] Repair(int customers, double seconds)
    {
        var engine = PlainProblems.Draw(new(1), customers, 3).ToEngine();
        var workspace = engine.NewWorkspace(null);
        workspace.Load(new RouteUnit([], engine.Network.Depots) { Unrouted = engine.AllCustomers() }, new(seconds));
        return workspace.Finish().Served();
    }
}
