using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.SupplyChain;

/// <summary>Calendar times, ways through other sites, and waiting.</summary>
public sealed class SupplyTimeTests : Scratch
{
    private const string Trip = """
        {
          "model": "supply-chain",
          "products": [{"id": "P"}],
          "sites": [{"id": "A", "x": 0, "y": 0}, {"id": "C", "x": 10, "y": 0, "earliest": 480},
            {"id": "D", "x": 10, "y": 1}],
          "stocks": [{"site": "A", "product": "P", "quantity": 9}],
          "demands": [{"site": "C", "product": "P", "quantity": 1}],
          "vehicles": [{"id": "V", "maxDuration": 60}],
          "bases": [{"vehicle": "V", "site": "A"}]
        }
        """;

    private const string Direct =
        "{'routes': [{'vehicle': 'V', 'depot': 'A', 'startCargo': {'P': 1}, 'stops': ['C'], 'cargo': [{'P': -1}]}]}";

    [Theory]
    [InlineData("epoch-times.json", 180)]
    [InlineData("shortcut.json", 41)]
    [InlineData("late-cost.json", 1369.96)]
    public void A_small_problem_gets_its_best_plan_from_any_seed(string file, double cost) =>
        Assert.All([1, 2, 3], seed =>
            Assert.Equal(cost, Read(file).Solve(10_000, seed: seed).Plan().Cost.Total, 0.005)
        );

    [Fact]
    public void A_start_keeps_the_empty_stops_that_make_its_windows()
    {
        var problem = Read("shortcut.json");
        var start = problem.Check(File.ReadAllText(Fault("shortcut.plan.json"))).Source;
        Assert.Equal(
            41,
            problem
                .Solve(
                    new()
                    {
                        Iterations = 1,
                        Threads = 1,
                        Start = start,
                    }
                )
                .Plan()
                .Cost.Total
        );
    }

    [Theory]
    [InlineData(1000, 5e-7, true)]
    [InlineData(1000, 2e-6, false)]
    [InlineData(1.79e9, 0.0009, true)]
    [InlineData(1.79e9, 0.0011, false)]
    [InlineData(1.79e12, 0.17, true)]
    [InlineData(1.79e12, 0.19, false)]
    public void A_point_in_time_has_the_slack_of_its_size(double opens, double late, bool isKept)
    {
        var trip = (SupplyChainInstance)Problems.Read(Trip);
        var problem = trip with
        {
            Sites = [trip.Sites[0] with { Earliest = opens }, trip.Sites[1] with { Latest = opens + 10 - late }],
        };
        Assert.Equal(isKept, problem.Check(Direct).BrokenRules.Count == 0);
        Assert.Equal(isKept, problem.Solve().Status != SolveStatus.Infeasible);
    }

    [SeededProperty(MaxTest = 40)]
    public void Moving_every_time_to_a_calendar_date_changes_no_plan(int seed, Ground ground)
    {
        var drawn = SupplySearchTests.Draw(seed, 4 + seed % 12, ground);
        SearchResult SolveFrom(double date) =>
            (
                drawn with
                {
                    Sites =
                    [
                        .. drawn.Sites.Select(site =>
                            site with
                            {
                                Earliest = date + Math.Floor(site.Earliest),
                                Latest = date + Math.Ceiling(site.Latest),
                            }
                        ),
                    ],
                    Demands = [.. drawn.Demands.Select(each => each with { ShortageCost = each.ShortageCost ?? 500 })],
                }
            ).Solve(1000);

        // Both dates have the same slack.
        Problems.AssertClose(SolveFrom(2e6).Plan().Cost.Total, SolveFrom(1.79e9).Plan().Cost.Total);
    }

    /// <summary>
    /// Neighbours on a line are 1 apart and all others 50, so the far end's window needs a stop at every site.
    /// </summary>
    [Theory]
    [InlineData(3, "distance", "'latest': 2")]
    [InlineData(7, "distance", "'latest': 6")]
    [InlineData(7, "distance", "'latest': 6, 'lateCost': 3")]
    [InlineData(12, "distance", "'latest': 1000")]
    [InlineData(6, "duration", "'latest': 5")]
    public void A_route_stops_without_cargo_where_that_is_quicker(int sites, string slow, string window)
    {
        var legs =
            from a in Enumerable.Range(0, sites)
            from b in Enumerable.Range(0, a)
            let far = a == b + 1 ? 1 : 50
            select $"{{'from': {a}, 'to': {b}, 'distance': {(slow == "distance" ? far : 1)}, 'duration': {far}}}";
        var places = Enumerable
            .Range(0, sites)
            .Select(site => $"{{'id': {site}{(site == sites - 1 ? $", {window}" : "")}}}");
        var problem = Problems.Read(
            $$"""
            {
              'model': 'supply-chain', 'products': [{'id': 'P'}], 'sites': [{{string.Join(',', places)}}],
              'stocks': [{'site': 0, 'product': 'P', 'quantity': 1}],
              'demands': [{'site': {{sites - 1}}, 'product': 'P', 'quantity': 1}],
              'vehicles': [{'id': 'V'}], 'bases': [{'vehicle': 'V', 'site': 0}],
              'distances': [{{string.Join(',', legs)}}]
            }
            """.Replace('\'', '"')
        );
        Assert.Equal(slow == "distance" ? 2 * (sites - 1) : sites, problem.Solve().Plan().Cost.Total);
    }

    [Fact]
    public void Rounding_can_make_a_window_that_only_an_empty_stop_keeps()
    {
        // The direct leg of 2.8 rounds to 3, and each half to 1.
        var problem = Problems.Read(
            Trip.With(
                "'x': 10, 'y': 0, 'earliest': 480",
                "'x': 2.8, 'y': 0, 'latest': 2",
                "'x': 10, 'y': 1",
                "'x': 1.4, 'y': 0",
                "'bases'",
                "'distance': {'rounding': 'nearest'}, 'bases'"
            )
        );
        Assert.Equal(4, problem.Solve().Plan().Cost.Total);
    }

    [Fact]
    public void A_refusal_says_that_the_vehicle_waits_from_the_opening_of_its_base() =>
        Assert.EndsWith(
            "it needs 490, of which it waits 470: a vehicle starts when its base opens, "
                + "and \"A\" opens at 0 (give the base a later earliest)",
            Assert.Single(Problems.Read(Trip).Solve().Reasons).Text
        );

    [Fact]
    public void A_search_without_a_plan_says_so_too()
    {
        // The proofs do not count the time to unload, so the search has to find this out.
        var result = Problems.Read(Trip.With("'earliest': 480", "'earliest': 45, 'unloadTime': 6")).Solve();
        Assert.Equal(SolveStatus.NotFound, result.Status);
        Assert.Contains(
            "of which it waits 35: a vehicle starts when its base opens",
            Assert.Single(result.Reasons).Text
        );
    }

    [Fact]
    public void Waiting_is_not_blamed_for_a_trip_that_is_too_long_without_it() =>
        Assert.EndsWith("it needs 490", Assert.Single(Problems.Read(Trip.With("60", "19")).Solve().Reasons).Text);

    private static Instance Read(string file) => Problems.Read(File.ReadAllText(Fault(file)));
}
