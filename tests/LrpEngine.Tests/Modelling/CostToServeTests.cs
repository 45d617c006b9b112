using System.Text.Json.Nodes;
using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Modelling;

public sealed class CostToServeTests : Scratch
{
    private const string LinePlan = """
        {"routes": [{"depot": "A", "stops": ["c1"]}, {"depot": "A", "stops": ["c2", "c3"]}]}
        """;

    /// <summary>The second route costs 65. Its stops are 20 and 30 away, and fill it alike.</summary>
    [Fact]
    public void A_route_is_shared_half_by_distance_and_half_by_load_and_a_depot_by_quantity()
    {
        var shares = SharesOf(Problems.Line, LinePlan);
        AssertClose([25, 65 * 0.45, 65 * 0.55], shares.Select(share => share.Delivery));
        AssertClose([37.5, 31.25, 31.25], shares.Select(share => share.Depot));
    }

    [Fact]
    public void Handling_goes_by_quantity_alone()
    {
        var shares = SharesOf(Problems.Line.With("'capacity': 50", "'handlingCost': 2"), LinePlan);
        AssertClose([25 + 12, 65 * 0.45 + 10, 65 * 0.55 + 10], shares.Select(share => share.Delivery));
    }

    [Fact]
    public void An_idle_depot_is_overhead_for_all()
    {
        var shares = SharesOf(Problems.Line, LinePlan.With("]}]", "]}], 'openDepots': ['B']"));
        AssertClose([112.5, 93.75, 93.75], shares.Select(share => share.Overhead));
    }

    [Fact]
    public void Customers_without_demand_share_equally()
    {
        var shares = SharesOf(Problems.Line.With("'demand': 6", "'demand': 0", "'demand': 5", "'demand': 0"), LinePlan);
        AssertClose([25, 65 * 0.45, 65 * 0.55], shares.Select(share => share.Delivery));
        AssertClose([100.0 / 3, 100.0 / 3, 100.0 / 3], shares.Select(share => share.Depot));
    }

    /// <summary>The large depot delivers 20 to a and 7 to b, and takes 27 of the 35 that the plant sends.</summary>
    [Fact]
    public void Days_count_as_they_repeat_and_trunks_plants_vehicles_and_skips_find_their_customers()
    {
        var shares = SharesOf(TwoDays.Problem, TwoDays.Plan);
        double supply = 0.6 * 137.2 + 39 + 20 * 27.0 / 35;
        AssertClose([20, 7, 8], shares.Select(share => share.Quantity));
        AssertClose([75, 45, 30], shares.Select(share => share.Delivery));
        AssertClose([114 * 20.0 / 27, 114 * 7.0 / 27, 47], shares.Select(share => share.Depot));
        AssertClose([supply * 20 / 27, supply * 7 / 27, 196.2 - supply], shares.Select(share => share.Supply));
        AssertClose([0, 0, 9], shares.Select(share => share.Own));
    }

    /// <summary>Overhead takes whatever is left, so the sum alone would prove nothing.</summary>
    [Theory]
    [InlineData("location-routing")]
    [InlineData("reorder-point")]
    [InlineData("multi-product")]
    [InlineData("multi-period")]
    public void In_every_model_the_shares_add_up_without_overhead(string model)
    {
        var problem = Problems.Read(Run("generate", model, "--customers", "12", "--out", "-").Output);
        AssertAddsUpWithoutOverhead(problem.Solve(iterations: 200).Plan());
    }

    [Fact]
    public void So_they_do_with_trips_shares_and_skips() =>
        AssertAddsUpWithoutOverhead(Problems.Read(FleetDay.Problem).Check(FleetDay.Plan));

    [Theory]
    [MemberData(nameof(SmallNetwork.Feasible), MemberType = typeof(SmallNetwork))]
    public void So_they_do_in_a_network(string name)
    {
        var problem = Problems.Read(File.ReadAllText(SmallNetwork.ProblemPath(name)));
        AssertAddsUpWithoutOverhead(problem.Check(File.ReadAllText(SmallNetwork.PlanPath(name))));
    }

    [Fact]
    public void A_plan_that_cannot_be_priced_has_none() =>
        Assert.Null(Problems.Read(Problems.Line).Check(LinePlan.With("c3", "nobody")).CostToServe);

    [Fact]
    public void Files_give_it_with_the_users_own_columns()
    {
        string problem = Save("p.json", Problems.Line.With("'demand': 6", "'demand': 6, 'extra': {'chain': '=Co'}"));
        string[] outputs =
        [
            .. ((string[])["plan.json", "plan.geojson", "plan/"]).SelectMany(name => (string[])["--out", PathOf(name)]),
        ];
        Assert.Equal(0, Run(["report", problem, Save("given.json", LinePlan), .. outputs]).Exit);
        var plan = JsonNode.Parse(File.ReadAllText(PathOf("plan.json")))!;
        Assert.Equal("""{"customer":"c1","cost":62.5}""", plan["costToServe"]![0]!.ToJsonString());
        Assert.Equal(1, (int?)plan["formatVersion"]);
        Assert.Contains("\"costToServe\":62.5", File.ReadAllText(PathOf("plan.geojson")));
        string[] lines = File.ReadAllLines(PathOf("plan/costToServe.csv"));
        Assert.Equal("customer,cost,quantity,costPerUnit,delivery,depot,extra.chain", lines[0]);
        Assert.Equal("c1,62.5,6,10.416666666666666,25,37.5,'=Co", lines[1]);
    }

    private static CostShare[] SharesOf(string problem, string plan) =>
        Problems.Read(problem).Check(plan).CostToServe!.Value.Shares;

    private static void AssertAddsUpWithoutOverhead(CheckedPlan plan)
    {
        var shares = plan.CostToServe!.Value.Shares;
        Problems.AssertClose(plan.Cost.Total, shares.Sum(share => share.Cost));
        Assert.All(shares, share => Assert.Equal(0, share.Overhead));
        Assert.All(shares, share => Assert.True(share is { Delivery: >= 0, Depot: >= 0, Supply: >= 0, Own: >= 0 }));
    }

    private static void AssertClose(double[] expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) < 1e-9);
}
