using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.LocationRouting;

public sealed class NetworkCheckerTests
{
    [Theory]
    [MemberData(nameof(SmallNetwork.Feasible), MemberType = typeof(SmallNetwork))]
    public void A_plan_found_by_enumeration_keeps_every_rule_at_its_stated_cost(string name)
    {
        var problem = Problems.Read(File.ReadAllText(SmallNetwork.ProblemPath(name)));
        var plan = problem.Check(File.ReadAllText(SmallNetwork.PlanPath(name)));
        Assert.Empty(plan.BrokenRules);
        Assert.Equal(plan.Source.Cost!.Value, plan.Cost.Total, precision: 8);
    }

    [Fact]
    public void Days_are_paid_for_as_they_repeat_and_opening_and_ownership_once()
    {
        var plan = Problems.Read(TwoDays.Problem).Check(TwoDays.Plan);
        Assert.Empty(plan.BrokenRules);
        Assert.Equal(
            "depots 140, plants 20, trunk 176.2, vehicles 30, ownership 21, distance 120, handling 0, skipped 9",
            string.Join(", ", plan.Cost.Parts.Select(part => $"{part.Name} {part.Amount:0.######}"))
        );
        Assert.Equal([217.2, 118], plan.Days.Select(day => Math.Round(day.Cost, 9)));
        Assert.Equal(plan.Source.Routes, plan.Routes.Select(route => route.Route));
    }

    [Fact]
    public void A_depot_has_the_load_of_the_mean_day_and_the_fleet_of_its_peak()
    {
        var plan = Problems.Read(TwoDays.Problem).Check(TwoDays.Plan);
        var large = plan.OpenDepots[0];
        Problems.AssertClose(9, large.Load);
        Assert.Equal((15, "2026-03-13", 3, 2), (large.Peak, large.PeakDay, large.Routes, large.Customers));
        Assert.Equal(
            [("large", 2, "2026-03-13"), ("N", 1, "2026-03-09")],
            plan.Fleet.Select(row => (row.Depot, row.Count, row.PeakDay!))
        );
        Assert.Equal(("c", 5), Assert.Single(plan.NewDepots).Nearest.Value);
    }

    [Theory]
    [InlineData("'large', 'stops': ['b']", "'small', 'stops': ['b']", "only one of site 'A' may be")]
    [InlineData("'N', 'stops': ['c']", "'N', 'stops': ['c', 'b']", "'b', which is not a customer with an order")]
    [InlineData("'N', 'stops': ['c']", "'N', 'stops': ['c', 'a']", "route 3 serves customer 'a' from 'N'")]
    [InlineData("'day': '2026-03-09', 'depot': 'N'", "'depot': 'N'", "route 3 names no day")]
    [InlineData("'2026-03-09', 'depot': 'N'", "'Mon', 'depot': 'N'", "route 3 is on 'Mon', which is not a day")]
    [InlineData("'c', 'day': '2026-03-13'", "'c', 'day': '2026-03-09'", "on day '2026-03-13', customer 'c' is on no")]
    [InlineData("[6, 4]", "[6, 5]", "on day '2026-03-09', depot 'N' gets 5 by trunk routes, but its routes take 4")]
    [InlineData("[6, 4]", "[10, 0]", "trunk route 1 leaves 0 at 'N'")]
    [InlineData("[6, 4]", "[10]", "trunk route 1 needs a quantity for each stop")]
    [InlineData("['large'], 'quantities': [15]", "['large', 'N'], 'quantities': [15, 1]", "'N' gets 1 by trunk")]
    [InlineData("['large'], 'quantities': [15]", "[], 'quantities': []", "trunk route 2 has no stop")]
    [InlineData("['large', 'N']", "['A', 'N']", "stops at 'A', which is not a depot")]
    [InlineData("'P'", "'large'", "starts at 'large', which is not a plant")]
    [InlineData("'N'", "'A'", "new depot 'A' has the id of a site")]
    [InlineData("'N'", "'small'", "has the id of a depot")]
    [InlineData("'N'", "'b'", "has the id of a customer")]
    [InlineData("'N'", "'Q'", "has the id of a plant")]
    [InlineData("'y': 0}", "'y': 0}, {'id': 'N', 'x': 1, 'y': 1}", "has the id of another new depot")]
    [InlineData("'y': 0}", "'y': 0}, {'id': 'M', 'x': 1, 'y': 1}", "2 new depots, over the newDepots.max of 1")]
    public void A_changed_plan_breaks_the_rule(string old, string changed, string rule) =>
        AssertBreaks(rule, Problems.Read(TwoDays.Problem).Check(TwoDays.Plan.With(old, changed)));

    [Theory]
    [InlineData("'capacity': 20", "'capacity': 14", "on day '2026-03-13', depot 'large' serves 15")]
    [InlineData("'capacity': 20", "'maxRoutes': 1", "on day '2026-03-13', depot 'large' has 2 routes")]
    [InlineData("'capacity': 10", "'capacity': 7.5", "on day '2026-03-13', route 4 carries 8")]
    [InlineData("'capacity': 10", "'capacity': 10, 'count': 1", "on day '2026-03-09', the vehicle has 2 routes")]
    [InlineData("'capacity': 25", "'capacity': 14", "on day '2026-03-13', plant 'P' sends 15")]
    [InlineData("'capacity': 25", "'status': 'excluded'", "plant 'P' is open, but it is excluded")]
    [InlineData("'capacity': 30", "'capacity': 14", "trunk route 2 carries 15")]
    [InlineData("'capacity': 30", "'maxStops': 1", "trunk route 1 has 2 stops")]
    [InlineData("'capacity': 8", "'status': 'required'", "only one of site 'A' may be")]
    [InlineData("'max': 1", "'max': 1, 'capacity': 3", "depot 'N' serves 4")]
    [InlineData("'trunk'", "'depotCount': {'max': 1}, 'trunk'", "2 depots are open, over the depotCount.max")]
    public void A_tighter_problem_refuses_the_plan(string old, string changed, string rule) =>
        AssertBreaks(rule, Problems.Read(TwoDays.Problem.With(old, changed)).Check(TwoDays.Plan));

    [Theory]
    [InlineData("'openingCost': 60", "'openingCost': 60, 'status': 'required'", 60)]
    [InlineData("'capacity': 30", "'capacity': 30, 'distanceScale': 2", 2 * 64.6 + 34.5)]
    [InlineData("'max': 1", "'max': 1, 'handlingCost': 3", 2 * 4 * 3)]
    public void A_changed_term_adds_its_cost(string old, string changed, double added)
    {
        var plan = Problems.Read(TwoDays.Problem.With(old, changed)).Check(TwoDays.Plan);
        Problems.AssertClose(TwoDays.Cost + added, plan.Cost.Total);
    }

    [Fact]
    public void A_vehicle_that_is_based_at_a_site_may_start_at_any_of_its_rows()
    {
        var problem = Problems.Read(TwoDays.Problem.With("'capacity': 10", "'capacity': 10, 'depot': 'A'"));
        Assert.Contains("route 3 starts at", Assert.Single(problem.Check(TwoDays.Plan).BrokenRules));
    }

    [Theory]
    [InlineData("'trunk': {", "'trunk': {'split': false, ", "call at depot 'large' 2 times")]
    [InlineData("'trunk'", "'territories': 'fixed', 'trunk'", "'N' on day '2026-03-09' and from 'large' on day")]
    public void Two_trucks_and_two_depots_are_faults_only_if_the_problem_says_so(string old, string rule, string fault)
    {
        string plan = TwoDays.Plan.With(
            "['b']",
            "['b', 'c']",
            "[15]}",
            "[15]}, {'day': '2026-03-13', 'plant': 'Q', 'stops': ['large'], 'quantities': [1]}",
            "{'customer': 'c', 'day': '2026-03-13'}",
            ""
        );
        Assert.Empty(Problems.Read(TwoDays.Problem).Check(plan).BrokenRules);
        AssertBreaks(fault, Problems.Read(TwoDays.Problem.With(old, rule)).Check(plan));
    }

    [Fact]
    public void A_new_depot_is_measured_by_its_position_beside_a_table()
    {
        const string Table = """
            'distance': {'missing': 'estimate'}, 'distances': [{'from': 'A', 'to': 'b', 'distance': 26}], 'trunk'
            """;
        var plan = Problems.Read(TwoDays.Problem.With("'trunk'", Table)).Check(TwoDays.Plan);
        Problems.AssertClose(TwoDays.Cost + 2 * 6, plan.Cost.Total);
    }

    [Theory]
    [InlineData(Problems.Line)]
    [InlineData(Problems.Reorder)]
    [InlineData(Problems.Products)]
    [InlineData(Problems.Periods)]
    public void Two_sizes_of_a_site_may_not_open_in_any_model(string text)
    {
        const string Sizes = "{'id': 'A2', 'site': 'S', 'x': 0, 'y': 0}, {'id': 'A', 'site': 'S', ";
        var problem = Problems.Read(text.With("{'id': 'A', ", Sizes));
        AssertBreaks("only one of site 'S' may be", problem.Check("{'routes': [], 'openDepots': ['A', 'A2']}"));
    }

    private static void AssertBreaks(string rule, CheckedPlan plan) =>
        Assert.Contains(plan.BrokenRules, broken => broken.Contains(rule.Replace('\'', '"')));
}
