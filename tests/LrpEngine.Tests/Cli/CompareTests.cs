using System.Text.Json.Nodes;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cli;

public sealed class CompareTests : Scratch
{
    private const string Pair = "{'id': 'new-1', 'x': 10, 'y': 0}, {'id': 'new-2', 'x': 30, 'y': 0}";

    private string Line => Save("line.json", Problems.Line);

    /// <summary>Without depots, so that it cannot be read without the options of its plans.</summary>
    private string Shops =>
        Save(
            "shops.json",
            Json(
                """
                {'model': 'location-routing', 'vehicle': {'capacity': 20}, 'customers': [
                  {'id': 'a', 'x': 10, 'y': 0, 'demand': 1}, {'id': 'b', 'x': 20, 'y': 0, 'demand': 1},
                  {'id': 'c', 'x': 30, 'y': 0, 'demand': 1}]}
                """
            )
        );

    [Fact]
    public void Each_plan_is_priced_under_its_own_options_unless_some_are_given()
    {
        string today = Solve("today.json");
        string diesel = Solve("diesel.xlsx", "--set", "vehicle.costPerDistance*=1.3");
        var own = Run("compare", Line, today, diesel);
        Assert.Contains("The second plan costs a further 24.000, or 12.6%.", own.Output);
        Assert.Matches(@"Distance +80.000 +104.000 +\+24.000 +\+30.0%", own.Output);
        Assert.Equal("", own.Error);

        string shared = Run("compare", Line, today, diesel, "--set", "vehicle.fixedCost=0").Output;
        Assert.Matches(@"Total +180.000 +180.000", shared);
        Assert.Contains("The two plans cost the same.", shared);
    }

    [Fact]
    public void A_plan_whose_data_have_changed_since_is_pointed_out()
    {
        string plan = Solve("old.json");
        string dearer = Save("dearer.json", Problems.Line.With("'fixedCost': 5", "'fixedCost': 6"));
        Assert.Contains("states a cost of 190.000, but costs 192.000", Run("compare", dearer, plan, plan).Error);
    }

    [Fact]
    public void Any_number_of_plans_are_set_against_the_first()
    {
        string[] plans =
        [
            Solve("today.json"),
            Solve("moved.json", "--close", "A"),
            Solve("owned/", "--set", "vehicle.ownershipCost=7"),
        ];
        var outcome = Run(["compare", Line, .. plans, "--out", "-", "--out", PathOf("tables/")]);
        Assert.Equal(0, outcome.Exit);
        Assert.Matches(@"moved +410.000 +\+220.000 +\+115.8%", outcome.Error);
        var tables = JsonNode.Parse(outcome.Output)!;
        Assert.Equal(["today 190 0", "moved 410 220", "owned 204 14"], Rows(tables, "plans", "cost", "change"));

        // A part that only one plan has is set against nothing, and not against its neighbour.
        string[] costs = Rows(tables, "costs", "part", "change", "changePercent");
        Assert.Contains("owned ownership 14 ", costs);
        Assert.Contains("owned distance 0 0", costs);
        Assert.Contains("moved depots 200 200", costs);
        Assert.Equal(
            ["today A stays 3", "moved B opens 3", "moved A closes 0", "owned A stays 3"],
            Rows(tables, "depots", "depot", "change", "customers")
        );
        Assert.Equal(
            ["moved c1 A B", "moved c2 A B", "moved c3 A B"],
            Rows(tables, "moves", "customer", "from", "to").Order()
        );
        Assert.Equal(["today A 0", "moved A -2", "moved B 2", "owned A 0"], Rows(tables, "fleet", "depot", "change"));
        Assert.Contains("moved,c1,A,B\n", File.ReadAllText(PathOf("tables/moves.csv")));
    }

    [Theory]
    [InlineData("new-2", 10, "new-1", 30, "Opens: none. Closes: none.\nCustomers who change depot: 0.")]
    [InlineData(
        "new-2",
        19,
        "new-1",
        30,
        "Closes: none. Moves: new depot near a by 9.0.\nCustomers who change depot: 0."
    )]
    public void New_depots_are_told_apart_by_place_and_customers_and_not_by_id(
        string first,
        int firstX,
        string second,
        int secondX,
        string expected
    )
    {
        string depots = $"{{'id': '{first}', 'x': {firstX}, 'y': 0}}, {{'id': '{second}', 'x': {secondX}, 'y': 0}}";
        string after = Sited("after.json", depots, (first, "'a', 'b'"), (second, "'c'"));
        string output = Run("compare", Shops, Before(), after).Output.ReplaceLineEndings("\n");
        Assert.Contains(expected, output);
        Assert.Contains("Routes that stay as they are: 2 of 2.", output);
    }

    [Fact]
    public void A_new_depot_that_opens_or_closes_is_named_by_where_it_is()
    {
        string after = Sited("after.json", "{'id': 'new-2', 'x': 20, 'y': 0}", ("new-2", "'a', 'b', 'c'"));
        string output = Run("compare", Shops, Before(), after).Output;
        Assert.Contains("Opens: none. Closes: new depot near c. Moves: new depot near a by 10.0.", output);
        Assert.Matches("new depot near c to new depot near b +1", output);
    }

    [Fact]
    public void A_comparison_may_not_overwrite_a_plan()
    {
        string[] plans = [Solve("a.json"), Solve("b.json")];
        Assert.Contains("overwrit", Run(["compare", Line, .. plans, "--out", plans[1]]).Error);
    }

    private static string Json(string text) => text.Replace('\'', '"');

    private static string[] Rows(JsonNode tables, string table, params string[] fields) =>
        [
            .. tables[table]!
                .AsArray()
                .Select(row => string.Join(' ', fields.Prepend("plan").Select(each => row![each]))),
        ];

    private string Before() => Sited("before.json", Pair, ("new-1", "'a', 'b'"), ("new-2", "'c'"));

    private string Sited(string name, string depots, params (string Depot, string Stops)[] routes)
    {
        string rows = string.Join(
            ", ",
            routes.Select(route => $"{{'depot': '{route.Depot}', 'stops': [{route.Stops}]}}")
        );
        return Save(name, Json($"{{'whatIf': ['newDepots.max=2'], 'newDepots': [{depots}], 'routes': [{rows}]}}"));
    }

    private string Solve(string name, params string[] options)
    {
        var outcome = Run(["solve", Line, "--iterations", "300", "--out", PathOf(name), .. options]);
        Assert.True(outcome.Exit == 0, outcome.Error);
        return PathOf(name);
    }
}
