using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

public sealed class VrplibTests : Scratch
{
    [Theory]
    [InlineData("vrplib-distance.vrp", 258)]
    [InlineData("vrplib-explicit.vrp", 27)]
    [InlineData("vrplib-names.vrp", 218)]
    public void Limits_matrices_and_names_give_the_optimum(string name, double cost) =>
        Assert.Equal(cost, Problems.Read(Text(name)).Solve().Plan().Cost.Total);

    [Fact]
    public void Vehicles_limit_the_routes_and_service_times_may_differ()
    {
        var problem = Problems.Parse(
            Text("vrplib-distance.vrp")
                .With("SERVICE_TIME : 5", "VEHICLES: 3", "EOF", "SERVICE_TIME_SECTION\n1 0\n2 4\n3 5\n5 7\n4 6\nEOF")
        );
        Assert.Equal(3, problem.Depots[0].MaxRoutes);
        Assert.Equal([4, 5, 6, 7], problem.Customers.Select(customer => customer.ServiceTime));
        Assert.Equal(new(20) { MaxDuration = 125 }, problem.Vehicle);
    }

    [Fact]
    public void A_name_after_the_coordinates_is_the_users_own_data()
    {
        string path = Save("p.vrp", Text("vrplib-names.vrp").With("TOWN_B", "12 Rue d’Été"));
        var customer = ((LocationRoutingProblem)ProblemFile.Read(path)).Customers[0];
        Assert.Equal("2", customer.Id);
        Assert.Equal("12 Rue d’Été", (string?)System.Text.Json.Nodes.JsonNode.Parse(customer.Extra!)!["name"]);
    }

    /// <summary>A weight's digits are the nodes of its leg.</summary>
    [Theory]
    [InlineData("UPPER_ROW", "12 13 14 23 24 34")]
    [InlineData("LOWER_COL", "12 13 14\n23 24\n34")]
    [InlineData("LOWER_ROW", "12 13 23 14 24 34")]
    [InlineData("UPPER_COL", "12\n13\n23\n14\n24\n34")]
    [InlineData("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0")]
    [InlineData("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0")]
    [InlineData("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0")]
    [InlineData("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0")]
    [InlineData("FULL_MATRIX", "9999 12 13 14\n21 9999 23 24\n31 32 -1 34\n41 42 43 0")]
    public void Every_matrix_layout_gives_each_leg_its_weight(string layout, string weights)
    {
        var problem = Problems.Parse(Text("vrplib-explicit.vrp").With("LOWER_ROW", layout, "7 9 3 4\n8 6", weights));
        int Leg(int from, int to) => from < to || layout == "FULL_MATRIX" ? 10 * from + to : 10 * to + from;
        foreach (int a in (int[])[2, 3, 4])
        {
            Assert.Equal(Leg(1, a) + Leg(a, 1), Length(problem, a));
            foreach (int b in ((int[])[2, 3, 4]).Except([a]))
                Assert.Equal(Leg(1, a) + Leg(a, b) + Leg(b, 1), Length(problem, a, b));
        }
    }

    [Theory]
    [InlineData("EUC_2D", "0 0", "10 20", 22)]
    [InlineData("CEIL_2D", "0 0", "10 20", 23)]
    [InlineData("FLOOR_2D", "0 0", "20 20.5", 28)]
    [InlineData("EXACT_2D", "0 0", "1.5 2", 2.5)]
    [InlineData("ATT", "0 0", "10 20", 8)]
    [InlineData("ATT", "0 0", "10 30", 10)]
    [InlineData("MAN_2D", "0 0", "10.3 -20.3", 31)]
    [InlineData("MAX_2D", "0 0", "10 -20.4", 20)]
    [InlineData("EUC_3D", "0 0 1", "2 3 7", 7)]
    [InlineData("MAN_3D", "0 0 1", "2 3 7", 11)]
    [InlineData("MAX_3D", "0 0 1", "2 3 7", 6)]
    [InlineData("GEO", "0 0", "1.30 0", 167)]
    [InlineData("GEO", "0 -0.45", "0 0.45", 167)]
    [InlineData("GEO", "60 0", "60 2", 112)]
    public void Every_weight_type_measures_as_TSPLIB_does(string type, string from, string to, double leg)
    {
        string file = $"TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {type}\nNODE_COORD_SECTION\n1 {from}\n2 {to}\n";
        Assert.Equal(2 * leg, Length(Problems.Parse(file), 2));
    }

    [Fact]
    public void A_tour_is_one_route_even_where_two_would_be_shorter() =>
        Assert.Equal(
            1 + 50 + 1,
            Problems
                .Read(
                    """
                    TYPE : ATSP
                    DIMENSION : 3
                    EDGE_WEIGHT_TYPE : EXPLICIT
                    EDGE_WEIGHT_FORMAT : FULL_MATRIX
                    EDGE_WEIGHT_SECTION
                    0 1 1  1 0 50  1 60 0
                    """
                )
                .Solve()
                .Plan()
                .Cost.Total
        );

    [Fact]
    public void A_note_tells_how_to_keep_the_decimals_that_rounding_drops()
    {
        string[] solve = ["solve", Fault("vrplib-rounding.vrp"), "--iterations", "500", "--threads", "1"];
        Assert.Contains("--set distance.rounding=none", Run(solve).Error);
        var exact = Run([.. solve, "--set", "distance.rounding=none"]);
        Assert.Contains("Cost 1.728665", exact.Output);
        Assert.DoesNotContain("note:", exact.Error);
        Assert.Empty(ProblemSource.Read(Fault("vrplib-names.vrp")).Notes);
    }

    [Theory]
    [InlineData("line 7: EDGE_WEIGHT_SECTION has 5 numbers, but LOWER_ROW takes 6 for 4 nodes", "8 6", "8")]
    [InlineData("has 6 numbers, but FULL_MATRIX takes 16", "LOWER_ROW", "FULL_MATRIX")]
    [InlineData("EDGE_WEIGHT_FORMAT is missing", "EDGE_WEIGHT_FORMAT : LOWER_ROW\n", "")]
    [InlineData("line 9, distances, row 5, distance: -8 is negative", "8 6", "-8 6")]
    [InlineData("line 2: TYPE \"PDPTW\" is not modelled", "CVRP", "PDPTW")]
    [InlineData("\"BACKHAUL_SECTION\" is not modelled", "EOF", "BACKHAUL_SECTION\n1 0")]
    [InlineData("\"FIXED_EDGES_SECTION\" is not modelled", "EOF", "FIXED_EDGES_SECTION\n1 2")]
    [InlineData("\"CAPACITY2 : 2\" is not modelled", "CAPACITY", "CAPACITY2")]
    [InlineData("the depot has a service time of 3", "EOF", "SERVICE_TIME_SECTION\n1 3\n2 1\n3 1\n4 1")]
    [InlineData("SERVICE_TIME_SECTION: has 1 nodes, but DIMENSION is 4", "EOF", "SERVICE_TIME_SECTION\n2 1")]
    public void What_is_faulty_or_not_modelled_is_refused_by_name(string error, params string[] changes) =>
        Assert.Contains(error, Assert.Single(JsonProblemTests.Errors(Text("vrplib-explicit.vrp").With(changes))));

    [Theory]
    [InlineData("NAME,X,Y\nA,1,2\n")]
    [InlineData("name: depots\ntype: list\n")]
    [InlineData("Notes on the DIMENSION of a CROSS_SECTION\n")]
    public void Other_text_is_not_taken_for_VRPLIB(string text) =>
        Assert.False(LrpEngine.Formats.Benchmarks.VrplibFormat.Recognises(System.Text.Encoding.UTF8.GetBytes(text)));

    private static string Text(string name) => File.ReadAllText(Fault(name));

    private static double Length(Instance problem, params int[] stops) =>
        problem.Check(new StatedPlan([new("1", [.. stops.Select(stop => $"{stop}")])])).Cost.Total;
}
