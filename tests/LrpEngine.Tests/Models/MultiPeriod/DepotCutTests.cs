using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.MultiPeriod;

public sealed class DepotCutTests
{
    private const int Customers = 200;
    private const int Periods = 9;

    [Theory]
    [InlineData(2, 0)]
    [InlineData(3, 2)]
    public void The_parts_of_a_depot_join_into_a_cheaper_plan_within_its_limit_on_routes(int count, int spareRoutes)
    {
        using var workers = new WorkerPool(1);
        var problem = new MultiPeriodGenerator(Customers, 1, Periods, 2).Generate();
        var unlimited = new PeriodSearchProblem(problem, workers);
        int[] all = [.. Enumerable.Range(0, Customers)];
        var whole = new PeriodUnit([], all, [0], new(0.5, 0.1), Effort.OfSteps(3000), 1);
        var first = Run(unlimited, whole with { Unplanned = all, PenaltyFactor = ChainUnit.InsertingFactor });
        int mostRoutes = Timetable.Routes(unlimited.Horizon, first).Max() + spareRoutes;
        var search = new PeriodSearchProblem(
            problem with
            {
                Depots = [problem.Depots[0] with { MaxRoutes = mostRoutes }],
            },
            workers
        );

        var random = new Rng(1);
        var codec = new PeriodCodec(search.Engine, search.Horizon);
        var parts = DepotCut.Split(search.Horizon, whole with { Tours = first, OverloadFactor = 9 }, count, ref random);
        Tour[] joined = [.. parts.SelectMany(part => Run(search, codec.DecodeUnit(codec.EncodeUnit(part))))];

        Assert.Equal(count, parts.Length);
        Assert.All(parts, part => Assert.NotEmpty(part.Part!.Guests));
        var plan = Timetable.Of(search.Horizon, joined);
        var verdict = search.Problem.Check(search.ToPlan(plan));
        Assert.Empty(verdict.BrokenRules);
        Assert.Equal(verdict.Cost.Total, plan.Cost, 1e-9 * plan.Cost);
        Assert.True(plan.Cost < Timetable.Of(search.Horizon, first).Cost);

        // Even if every part took all the routes that it may.
        for (int t = 0; t < Periods; t++)
            Assert.Equal(mostRoutes, parts.Sum(part => part.Part!.MaxRoutes - part.Part.Routes[t]));
    }

    [Fact]
    public void Every_customer_starts_at_its_nearest_open_depot_where_depots_have_many_routes()
    {
        var problem = new MultiPeriodGenerator(320, 6, 12, 2).Generate();
        var plan = problem.Solve(100).Plan();
        var customers = problem.Customers.ToDictionary(customer => customer.Id);
        int elsewhere = plan.Routes.Sum(route => route.Route.Stops.Count(stop => Nearest(stop) != route.Route.Depot));

        // The few steps may have moved a customer or two.
        Assert.InRange(elsewhere, 0, 2 * 12);

        string Nearest(string id) =>
            plan
                .OpenDepots.MinBy(open => double.Hypot(open.Depot.X - customers[id].X, open.Depot.Y - customers[id].Y))!
                .Depot.Id;
    }

    private static Tour[] Run(PeriodSearchProblem search, PeriodUnit unit)
    {
        var workspace = PeriodWorkspace.New(search.Engine, search.Horizon, null);
        workspace.Load(unit);
        workspace.Run(new Budget(1000));
        return workspace.Finish();
    }
}
