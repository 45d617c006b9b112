using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

public sealed class ProblemSourceTests : Scratch
{
    private const string Unknown = "^error: .*: is not a problem in a known format; .*Cordeau and DIMACS formats\\s*$";

    [Theory]
    [InlineData("""{"type": "FeatureCollection", "name": "shops", "features": []}""")]
    [InlineData("""{"jobs": [], "shipments": []}""")]
    [InlineData("<instance/>")]
    [InlineData("1,2,3\n4,5,6")]
    [InlineData("3 100\n0 0 0\n1 1 5")]
    [InlineData("3 2 10 0\n0 0 0\n")]
    [InlineData("3\n0 0 0\n1 1 5")]
    public void A_file_of_an_unknown_format_gets_one_message(string text) =>
        Assert.Matches(Unknown, Run("convert", Save("p.dat", text), "-").Error);

    [Fact]
    public void Numbers_in_another_layout_are_not_blamed_on_prodhon() =>
        Assert.Matches(Unknown, Run("convert", Fault("unknown-format.dat"), "-").Error);

    [Fact]
    public void A_comment_before_json_is_blamed_on_its_line() =>
        Assert.Contains("line 1: is not valid JSON", Run("convert", Save("p.json", "// Mine\n{}"), "-").Error);

    [Fact]
    public void Prodhon_s_numbers_are_read_on_one_line_too() =>
        Assert.Contains("\"demand\":7", Run("convert", Save("p.dat", "1 1 0 0 3 4 10 20 7 100 5 1"), "-").Output);

    [Fact]
    public void A_list_of_stores_solves_once_its_demand_is_set()
    {
        Assert.Contains("--set customers.demand=1", Run("convert", Fault("store-list"), "-").Error);
        string[] solve = ["solve", Fault("store-list"), "--iterations", "100", "--threads", "1"];
        Assert.Equal(0, Run([.. solve, "--set", "customers.demand=1"]).Exit);
        Assert.Equal(2, Run([.. solve, "--set", "customers.demand=1", "--set", "customers.a.demand="]).Exit);
    }

    [Fact]
    public void Json_may_lack_the_columns_and_settings_that_are_set()
    {
        string path = Save(
            "p.json",
            """
            {"model": "location-routing", "depots": [{"id": "A", "x": 0, "y": 0}],
             "customers": [{"id": "b", "x": 1, "y": 1}]}
            """
        );
        string json = Run("convert", path, "-", "--set", "customers.demand=3", "--set", "vehicle.capacity=8").Output;
        Assert.Contains("\"demand\":3", json);
        Assert.Contains("\"capacity\":8", json);
    }
}
