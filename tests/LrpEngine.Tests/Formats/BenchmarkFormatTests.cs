using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

public sealed class BenchmarkFormatTests : Scratch
{
    private const string Prodhon = "2\n1\n\n1\t2\n\n3 4\n5.5 6\n\n70\n\n140\n\n17\n18\n\n900\n\n1000\n\n0\n";
    private const string Cordeau =
        "2 3 2 2\n500 80\n500 80\n1 3 4 2 17 1 2 1 2\n2 5.5 6 0 18 1 2 1 2\n3 1 2 0 0 0 0\n4 9 9 0 0 0 0\n";
    private const string Vrplib =
        "NAME : v\nCOMMENT : \"a: b\"\nTYPE : CVRP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 70\n"
        + "NODE_COORD_SECTION\n1 1 2\n2 3 4\n3 5.5 6\nDEMAND_SECTION\n1 0\n2 17\n3 18\nDEPOT_SECTION\n 1\n -1\nEOF\n";

    private const string Schneider = """
        {"customers": [{"demand": 17, "index": 1, "x": 3, "y": 4}],
         "depots": [{"capacity": 140, "costs": 900, "index": 0, "x": 1, "y": 2}],
         "name": "s", "type": "schneider", "vehicle_capacity": 70, "vehicle_costs": 1000}
        """;

    [Theory]
    [InlineData("\n")]
    [InlineData(" \r\n")]
    [InlineData("\r")]
    public void Prodhon_files_are_read_with_any_line_ends(string end)
    {
        var problem = Problems.Parse(Prodhon.Replace("\n", end));
        Assert.Equal(
            [
                new DepotNode("D1")
                {
                    X = 1,
                    Y = 2,
                    Capacity = 140,
                    OpeningCost = 900,
                },
            ],
            problem.Depots
        );
        Assert.Equal([new("1", 17) { X = 3, Y = 4 }, new CustomerNode("2", 18) { X = 5.5, Y = 6 }], problem.Customers);
        Assert.Equal(
            (new(70) { FixedCost = 1000 }, new() { Scale = 100, Rounding = Rounding.Up }),
            (problem.Vehicle, problem.Distances)
        );
    }

    [Fact]
    public void A_last_1_in_a_Prodhon_file_means_plain_distances() =>
        Assert.Equal(new(), Problems.Parse(Prodhon.With("\n0\n", "\n1\n")).Distances);

    [Fact]
    public void Cordeau_files_have_free_depots_with_fleet_and_duration_limits()
    {
        var problem = Problems.Parse(Cordeau);
        Assert.Equal(
            [
                new("3")
                {
                    X = 1,
                    Y = 2,
                    MaxRoutes = 3,
                },
                new DepotNode("4")
                {
                    X = 9,
                    Y = 9,
                    MaxRoutes = 3,
                },
            ],
            problem.Depots
        );
        Assert.Equal(
            new("1", 17)
            {
                X = 3,
                Y = 4,
                ServiceTime = 2,
            },
            problem.Customers[0]
        );
        Assert.Equal(new(80) { MaxDuration = 500 }, problem.Vehicle);
        Assert.Equal(new(80), Problems.Parse(Cordeau.With("500 80", "0 80")).Vehicle);
    }

    [Fact]
    public void Vrplib_files_have_one_free_depot_and_rounded_distances()
    {
        var problem = Problems.Parse(Vrplib);
        Assert.Equal([new DepotNode("1") { X = 1, Y = 2 }], problem.Depots);
        Assert.Equal([new("2", 17) { X = 3, Y = 4 }, new CustomerNode("3", 18) { X = 5.5, Y = 6 }], problem.Customers);
        Assert.Equal((new(70), new() { Rounding = Rounding.Nearest }), (problem.Vehicle, problem.Distances));
    }

    [Fact]
    public void Schneider_files_round_a_hundred_times_the_distance_up() =>
        Assert.Equal(900 + 1000 + 2 * 283, Problems.Parse(Schneider).Solve().Plan().Cost.Total);

    [Theory]
    [InlineData(
        "p, line 4: surplus numbers: this line has 4, and the file has 2 more",
        Prodhon,
        "1\t2\n",
        "1 2 0 0.000\n"
    )]
    [InlineData("p, line 21: surplus numbers", Prodhon, "\n0\n", "\n0\n5\n")]
    [InlineData("the file is cut off: it ends where the cost of a route should be", Prodhon, "1000\n\n0\n", "")]
    [InlineData("p, line 14, customers, row 2, demand: -18 is negative", Prodhon, "18", "-18")]
    [InlineData("p, line 7: a customer's x is \"5,5\", which is not a finite number", Prodhon, "5.5", "5,5")]
    [InlineData("p, line 7: a customer's x is \"NaN\"", Prodhon, "5.5", "NaN")]
    [InlineData(
        "p, line 1: the number of customers is 9,000,000,000; it must be a whole number from 0 to 2,000,000",
        Prodhon,
        "2\n1\n",
        "9000000000\n1\n"
    )]
    [InlineData("p, line 1: Cordeau problem type 5, periodic routing, is not read", Cordeau, "2 3 2 2", "5 3 2 2")]
    [InlineData(
        "p, line 4: surplus numbers after the depots to choose from: \"10 90\"",
        Cordeau,
        "17 1 2 1 2",
        "17 1 2 1 2 10 90"
    )]
    [InlineData("p, line 4: the customer may use 1 of the 2 depots", Cordeau, "17 1 2 1 2", "17 1 1 2")]
    [InlineData("the file is cut off: it ends before depot 2 of 2", Cordeau, "4 9 9 0 0 0 0\n", "")]
    [InlineData("p, line 3: TYPE \"OVRP\" is not modelled", Vrplib, "CVRP", "OVRP")]
    [InlineData("p, line 5: EDGE_WEIGHT_TYPE \"XRAY1\" is not modelled", Vrplib, "EUC_2D", "XRAY1")]
    [InlineData("p, line 6: \"SCALE : 50\" is not modelled", Vrplib, "CAPACITY", "SCALE : 50\nCAPACITY")]
    [InlineData("p, line 17: depot 1 is a duplicate", Vrplib, " -1", " 1\n -1")]
    [InlineData("p, line 12: the depot has a demand of 4", Vrplib, "1 0\n", "1 4\n")]
    [InlineData("p, line 9: surplus numbers after the node's x and y: \"7\"", Vrplib, "2 3 4", "2 3 4 7")]
    [InlineData("p, DEMAND_SECTION: has 2 nodes, but DIMENSION is 3", Vrplib, "3 18\n", "")]
    [InlineData("DEPOT_SECTION is missing; the file may be cut off", Vrplib, "DEPOT_SECTION\n 1\n -1\nEOF\n", "")]
    [InlineData(
        "p, line 2, depots, row 1, cost: is not a field; did you mean \"costs\"?",
        Schneider,
        "'costs'",
        "'cost'"
    )]
    [InlineData("p: is empty", " \n")]
    [InlineData("p: is not a problem in a known format", "id,x,y\n")]
    public void A_fault_or_an_unmodelled_constraint_is_refused_with_its_line(
        string error,
        string file,
        params string[] changes
    ) => Assert.Contains(error, Assert.Single(JsonProblemTests.Errors(file.With(changes))));

    [Theory]
    [InlineData(Prodhon)]
    [InlineData(Cordeau)]
    [InlineData(Vrplib)]
    [InlineData(Schneider)]
    [InlineData("2 2 50 1\n0 1 2 100 30 0.03\n1 5 6 10 30 0 10 0.02\n")]
    public void A_benchmark_converts_to_every_form_without_loss(string file)
    {
        string source = Save("benchmark", file);
        Assert.All(["p.json", "p.xlsx", "p/"], form =>
        {
            Assert.Equal(0, Run("convert", source, PathOf(form)).Exit);
            Assert.Equal(ProblemFile.Read(source), ProblemFile.Read(PathOf(form)));
        });
    }

    [Theory]
    [InlineData(Prodhon, 2)]
    [InlineData(Cordeau, 9)]
    [InlineData(Vrplib, 10)]
    public void A_file_cut_off_before_its_last_needed_number_is_refused(string file, int needless)
    {
        for (int length = 0; length <= file.Length - needless; length++)
            Assert.NotEmpty(JsonProblemTests.Errors(file[..length]));
    }
}
