using System.Text.Json.Nodes;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cli;

public sealed class NetworkWhatIfTests : WorkbookScratch
{
    private const string Sized =
        "D: 'site': 'S', 'status': 'required' | E: 'site': 'S', 'x': 0 | a: 'depot': 'D' | b: 'depot': 'S'"
        + " | problem: 'plants': [{'id': 'P', 'x': 5, 'y': 5}]";

    [Theory]
    [InlineData("--close D", "excluded -", "- S")]
    [InlineData("--close S", "excluded excluded", "- -")]
    [InlineData("--close D --close E", "excluded excluded", "- -")]
    [InlineData("--open E", "candidate required", "S S")]
    [InlineData("--unpin", "required -", "- -")]
    [InlineData("--set depots.S.status=candidate", "candidate candidate", "D S")]
    public void Options_take_a_row_or_its_site(string options, string statuses, string ties)
    {
        var outcome = Changed(options);
        Assert.Equal((statuses, ties), (Column(outcome, "status", "depots"), Column(outcome, "depot")));
    }

    [Theory]
    [InlineData("--open", "required -")]
    [InlineData("--close", "excluded -")]
    public void A_name_that_is_both_means_the_row(string option, string statuses)
    {
        string problem = Save("p.json", TwoStops.Text("D: 'site': 'D' | E: 'site': 'D', 'x': 0 | a: 'depot': 'D'"));
        var outcome = Run("convert", problem, "-", option, "D");
        Assert.Equal((statuses, "D -"), (Column(outcome, "status", "depots"), Column(outcome, "depot")));
    }

    [Theory]
    [InlineData("--open P", "required")]
    [InlineData("--close P", "excluded")]
    public void Plants_open_and_close(string options, string status) =>
        Assert.Equal(status, Column(Changed(options), "status", "plants"));

    [Theory]
    [InlineData("--open S", "is a site; open one of its rows, \"D\", \"E\"")]
    [InlineData("--open D --open E", "only one may open")]
    [InlineData("--open D --close S", "has a row that is given to --open")]
    [InlineData("--set orders.demand=2", "the problem has no table orders")]
    [InlineData("--set newDepots.capacity=2", "newDepots.max: is missing")]
    public void What_cannot_be_meant_is_refused(string options, string cause) =>
        Assert.Contains(cause, Changed(options).Error);

    [Theory]
    [InlineData("p.json")]
    [InlineData("p")]
    public void Customers_and_a_vehicle_of_the_first_version_are_enough_for_new_depots(string name)
    {
        SaveWithoutDepots();
        Assert.Contains("the table is missing, and so is newDepots.max", Converted(PathOf(name)).Error);
        var problem = JsonNode.Parse(Run("convert", PathOf(name), "-", "--set", "newDepots.max=4").Output)!;
        Assert.Equal(
            (2, 4, null),
            ((int)problem["formatVersion"]!, (int)problem["newDepots"]!["max"]!, problem["depots"])
        );
    }

    [Fact]
    public void A_sweep_of_depots_sets_how_many_are_new_where_all_are()
    {
        SaveWithoutDepots();
        var outcome = Run(
            "sweep",
            PathOf("p.json"),
            "--depots",
            "1..2",
            "--set",
            "newDepots.max=1",
            "--iterations",
            "300",
            "--threads",
            "1"
        );
        Assert.Contains("depots 1: 20.00", outcome.Error);
        Assert.Contains("depots 2: 0.00", outcome.Error);
    }

    private void SaveWithoutDepots()
    {
        Save("p.json", TwoStops.Text("problem: 'depots': null, 'formatVersion': 1"));
        Save("p/settings.csv", "setting,value\nmodel,location-routing\nvehicle.capacity,100\n");
        Save("p/customers.csv", "id,x,y,demand\na,10,0,10\nb,20,0,10\n");
    }

    private Outcome Changed(string options) =>
        Run(["convert", Save("sized.json", TwoStops.Text(Sized)), "-", .. options.Split(' ')]);
}
