using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots;

/// <summary>Fleets at the edges of the model, whose best plans can be worked out by hand.</summary>
public sealed class AwkwardFleetTests
{
    /// <summary>The best plan opens A and sends the van to both customers, for 100 + 5 + 40.</summary>
    private const string Line = """
        {"model": "location-routing", "formatVersion": 2,
         "vehicles": [{"id": "van", "capacity": 10, "fixedCost": 5}, {"id": "lorry", "capacity": 20, "fixedCost": 30}],
         "depots": [{"id": "A", "x": 0, "y": 0, "openingCost": 100}, {"id": "B", "x": 40, "y": 0, "openingCost": 300}],
         "customers": [{"id": "c1", "x": 10, "y": 0, "demand": 4}, {"id": "c2", "x": 20, "y": 0, "demand": 5}]}
        """;

    private const string Excluded = "'status': 'excluded'";

    [Theory]
    [InlineData(145)]
    [InlineData(7, "c1", "'skipCost': 3", "c2", "'skipCost': 4")]
    [InlineData(0, "c1", "'skipCost': 0", "c2", "'skipCost': 0")]
    [InlineData(145, "c1", "'skipCost': 80", "c2", "'skipCost': 80")]
    [InlineData(160, "c1", "'skipCost': 80", "c2", "'skipCost': 80", "A", Excluded, "B", Excluded)]
    [InlineData(160, "c1", "'skipCost': 80", "c2", "'skipCost': 80", "van", "'count': 0", "lorry", "'count': 0")]
    [InlineData(160, "c1", "'skipCost': 80", "c2", "'skipCost': 80", "A", "'maxRoutes': 0", "B", "'maxRoutes': 0")]
    [InlineData(307, "c1", "'skipCost': 3", "c2", "'skipCost': 4", "B", "'status': 'required'")]
    [InlineData(170, "van", "'count': 0")]
    [InlineData(170, "van", "'depot': 'B'")]
    [InlineData(170, "van", "'depot': 'B'", "B", Excluded)]
    [InlineData(365, "van", "'depot': 'B'", "lorry", "'count': 0")]
    [InlineData(365, "van", "'depot': 'B'", "lorry", "'depot': 'A'", "A", Excluded)]
    [InlineData(1125, "c2", "'skipCost': 1000, 'depot': 'B'", "B", Excluded)]
    [InlineData(1125, "c2", "'skipCost': 1000, 'latest': 1")]
    [InlineData(105, "van", "'costPerDistance': 0", "lorry", "'costPerDistance': 0", "c1", "'latest': 50")]
    [InlineData(145, "van", "'costPerDistance': 0, 'costPerTime': 1", "lorry", "'count': 0")]
    [InlineData(125, "van", "'returns': false, 'maxTrips': 1000")]
    public void An_awkward_fleet_gets_its_best_plan(double cost, params string[] fields) =>
        Assert.All(Enum.GetValues<SearchKind>(), kind =>
            Assert.Equal(cost, Problems.Read(Given(fields)).Solve(2000, kind).Plan().Cost.Total, 1e-6)
        );

    [Theory]
    [InlineData("", 140)]
    [InlineData(", 'capacity': 8", 160)]
    [InlineData(", 'count': 0", 160)]
    public void A_route_takes_the_kind_that_all_its_customers_admit_if_that_will_do(string limit, double cost)
    {
        string problem = $$"""
            {'model': 'location-routing', 'vehicles': [{'id': 'a'}, {'id': 'b'}, {'id': 'shared'{{limit}}}],
             'depots': [{'id': 'A', 'x': 0, 'y': 0, 'openingCost': 100}],
             'customers': [{'id': 'c1', 'x': 10, 'y': 0, 'demand': 4, 'vehicles': ['a', 'shared']},
                           {'id': 'c2', 'x': 20, 'y': 0, 'demand': 5, 'vehicles': ['b', 'shared']}]}
            """;
        Assert.Equal(cost, Problems.Read(problem.Replace('\'', '"')).Solve(200).Plan().Cost.Total, 1e-6);
    }

    [Theory]
    [InlineData("A", Excluded, "B", Excluded)]
    [InlineData("A", Excluded, "B", Excluded, "c1", "'skipCost': 3")]
    [InlineData("van", "'count': 0", "lorry", "'count': 0")]
    [InlineData("van", "'depot': 'B'", "lorry", "'depot': 'B'", "B", Excluded)]
    [InlineData("van", "'depot': 'B'", "lorry", "'depot': 'B'", "c1", "'depot': 'A'")]
    [InlineData("van", "'count': 0", "c1", "'vehicles': ['van']")]
    public void A_fleet_that_cannot_serve_a_customer_is_refused_with_a_reason(params string[] fields)
    {
        var found = Problems.Read(Given(fields)).Solve(500);
        Assert.Equal(SolveStatus.Infeasible, found.Status);
        Assert.NotEmpty(found.Reasons);
    }

    [Theory]
    [InlineData(50, 1)]
    [InlineData(50, 10)]
    [InlineData(100, 1)]
    public void A_split_customer_of_many_loads_gets_full_ones(int loads, int trips)
    {
        string text = Given("c1", "'split': true", "van", $"'maxTrips': {trips}", "lorry", "'count': 0")
            .With("'demand': 4", $"'demand': {10 * loads}");

        // Each load drives 20, and c2 needs a trip of 40.
        double routes = Math.Ceiling((loads + 1.0) / trips);
        double best = 100 + 5 * routes + 20 * loads + 40;
        Assert.InRange(
            Problems.Read(text).Solve(4000).Plan().Cost.Total,
            best - 1e-6,
            trips > 1 ? 1.02 * best : best + 1e-6
        );
    }

    [Fact]
    public void A_fleet_that_costs_nothing_gets_a_plan()
    {
        string text = Given("van", "'costPerDistance': 0", "lorry", "'costPerDistance': 0", "c1", "'latest': 10")
            .With(", 'fixedCost': 5", "", ", 'fixedCost': 30", "", ", 'openingCost': 100", "");
        Assert.Equal(0, Problems.Read(text).Solve(2000).Plan().Cost.Total);
    }

    /// <summary>A float of that size is only good to two minutes.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Times_in_seconds_since_1970_cost_what_the_same_day_costs_from_0(bool hasDepotHours)
    {
        const double Epoch = 1.8e9;
        var drawn = Drawn.WithAllRules(7, 60, 3);
        var problem = drawn with
        {
            Depots = [.. drawn.Depots.Select(depot => hasDepotHours ? depot : Unlimited(depot))],
        };
        var later = problem.WithTerms(terms =>
            terms with
            {
                Earliest = terms.Earliest + Epoch,
                Latest = terms.Latest + Epoch,
                Ready = terms.Ready > 0 ? terms.Ready + Epoch : 0,
            }
        ) with
        {
            Depots =
            [
                .. problem.Depots.Select(depot =>
                    hasDepotHours
                        ? depot with
                        {
                            Earliest = depot.Earliest + Epoch,
                            Latest = depot.Latest + Epoch,
                        }
                        : depot
                ),
            ],
        };
        double cost = problem.Solve(60_000).Plan().Cost.Total;
        Assert.Equal(cost, later.Solve(60_000).Plan().Cost.Total, 0.04 * cost);

        static DepotNode Unlimited(DepotNode depot) => depot with { Earliest = 0, Latest = double.PositiveInfinity };
    }

    /// <param name="fields">In turn an id, and the fields that its row gets.</param>
    private static string Given(params string[] fields) =>
        fields
            .Chunk(2)
            .Aggregate(Line, (text, pair) => text.With($"'id': '{pair[0]}'", $"'id': '{pair[0]}', {pair[1]}"));
}
