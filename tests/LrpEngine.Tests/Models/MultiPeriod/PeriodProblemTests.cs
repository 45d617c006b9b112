using LrpEngine.Models.MultiPeriod;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.MultiPeriod;

/// <summary>Bad and infeasible problems of several periods, and wrong plans for them.</summary>
public sealed class PeriodProblemTests
{
    private const string Plan = """
        {'routes': [{'depot': 'A', 'stops': ['c1'], 'period': 1, 'quantities': [9]},
                    {'depot': 'A', 'stops': ['c1'], 'period': 3, 'quantities': [6]}],
         'receipts': [{'depot': 'A', 'period': 1, 'quantity': 15}]}
        """;

    private const string Dimacs = "3 2 50 1\n0 0 0 20 9 0.5\n1 3 4 5 10 0 5 1\n2 0 -1.4 8 8 0 4 2\n";

    [Theory]
    [InlineData("periods: is missing", "'periods': 3,", "")]
    [InlineData("periods: must be more than 0", "'periods': 3", "'periods': 0")]
    [InlineData("periods: 5,000 is outside the range 0 to 1,000", "'periods': 3", "'periods': 5000")]
    [InlineData("demands, row 3, period: 4 is outside the periods 1 to 3", "'period': 3", "'period': 4")]
    [InlineData("demands, row 1, period: 0 is outside the periods 1 to 3", "'period': 1", "'period': 0")]
    [InlineData("demands, row 3, period: 2.5 is not a whole number", "'period': 3", "'period': 2.5")]
    [InlineData("demands, row 3: is a duplicate: row 2 is also for \"c1\" in period 2", "'period': 3", "'period': 2")]
    [InlineData("demands, row 1, customer: \"c9\" is not in customers", "'c1', 'period': 1", "'c9', 'period': 1")]
    [InlineData(
        "customers, row 1, capacity: is missing; inventory.policy order-up-to",
        "'minDelivery': 1",
        "'policy': 'order-up-to'",
        "'capacity': 10,",
        ""
    )]
    [InlineData(
        "holdingCosts, row 1, site: \"A\" is both a depot and a customer",
        "c1",
        "A",
        "'demands'",
        "'holdingCosts': [{'site': 'A', 'period': 0, 'cost': 1}], 'demands'"
    )]
    public void A_fault_is_named_with_its_place(string fault, params string[] changes)
    {
        string text = Problems.Periods.With(changes);
        var refusal = Assert.Throws<InvalidInputException>(() => Problems.Parse(text));
        Assert.Contains(fault, Assert.Single(refusal.Errors).ToString());
    }

    [Theory]
    [InlineData(
        "\"c1\" cannot be supplied in period 3: it uses 6, but holds 5 at most",
        "'capacity': 10",
        "'capacity': 5"
    )]
    [InlineData(
        "\"c1\" cannot be supplied in period 2: one visit a period, with the vehicle's capacity of 4,",
        "'capacity': 12",
        "'capacity': 4"
    )]
    [InlineData(
        "\"c1\" cannot be supplied in period 3: a minDelivery of 10 does not fit its free capacity",
        "'minDelivery': 1",
        "'minDelivery': 10"
    )]
    [InlineData(
        "\"c1\" cannot be supplied in period 1: order-up-to must fill it",
        "'minDelivery': 1",
        "'policy': 'order-up-to'",
        "12",
        "9"
    )]
    [InlineData(
        "\"c1\" cannot be supplied in period 2: it and the others need 9 by then, but the depots can ship 8",
        "'orderCost': 30",
        "'production': 4"
    )]
    [InlineData(
        "\"c1\" cannot be supplied in period 1: it and the others need 4 by then, but the depots can ship 0",
        "'orderCost': 30",
        "'maxRoutes': 0"
    )]
    [InlineData(
        "\"c1\" cannot be supplied in period 1: no roads lead",
        "'demands'",
        "'distances': [{'from': 'A', 'to': 'c1', 'distance': null}], 'demands'"
    )]
    [InlineData("\"c1\" starts period 1 with 11, over its capacity of 10", "'holdingCost': 1", "'initialStock': 11")]
    [InlineData("\"A\" overflows in period 2", "'orderCost': 30", "'production': 30, 'status': 'required'")]
    public void An_infeasible_problem_names_the_site_and_the_period(string reason, params string[] changes)
    {
        var result = Problems.Parse(Problems.Periods.With(changes)).Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Contains(reason, result.Reasons[0].Text);
    }

    [Fact]
    public void A_plan_is_priced_part_by_part()
    {
        string text = Problems.Periods.With(
            "'minDelivery': 1",
            "'obsolescenceCost': 0.25",
            "'demands'",
            "'holdingCosts': [{'site': 'A', 'period': 2, 'cost': 2}], 'demands'"
        );
        var plan = Problems.Parse(text).Check(Plan);
        Assert.Empty(plan.BrokenRules);
        Assert.Equal([100, 30, 7, 40, 5 + 3 + 12, 0.25 * 17], plan.Cost.Parts.Select(part => part.Amount));
        Assert.Equal([0, 6, 6, 0], ((PeriodDepotUse)plan.OpenDepots[0]).Stock);
    }

    [Theory]
    [InlineData("customer \"c1\" is 1 short in period 2", "[9]", "[8]")]
    [InlineData("customer \"c1\" holds 11 in period 1, over its capacity of 10", "[9]", "[11]")]
    [InlineData("route 1 carries 13, over the vehicle's capacity of 12", "[9]", "[13]")]
    [InlineData("route 2 brings customer \"c1\" 0.5, under the minDelivery of 1", "[6]", "[0.5]")]
    [InlineData("customer \"c1\" is visited twice in period 1", "'period': 3", "'period': 1")]
    [InlineData("route 2 is in period 4, but the periods are 1 to 3", "'period': 3", "'period': 4")]
    [InlineData("route 2 has no period", "'period': 3,", "")]
    [InlineData("route 2 has 1 stops, but 2 quantities", "[6]", "[3, 3]")]
    [InlineData("depot \"A\" is 1 short in period 3", "15", "14")]
    [InlineData("depot \"A\" holds 41 in period 1, over its capacity of 40", "15", "41")]
    [InlineData(
        "receipt 1 is at \"B\", which is not a depot",
        "'A', 'period': 1, 'quantity'",
        "'B', 'period': 1, 'quantity'"
    )]
    public void A_broken_rule_is_named(string rule, string old, string changed) =>
        Assert.Contains(rule, Problems.Parse(Problems.Periods).Check(Plan.Replace(old, changed)).BrokenRules);

    [Theory]
    [InlineData(
        "customer \"c1\" holds 9 in period 1, but order-up-to must fill it to 10",
        "'minDelivery': 1",
        "'policy': 'order-up-to'"
    )]
    [InlineData("receipt 1 is at depot \"A\", which has a production and cannot order", "'orderCost'", "'production'")]
    [InlineData("depot \"A\" has 1 routes in period 1, over its maxRoutes of 0", "'orderCost': 30", "'maxRoutes': 0")]
    public void A_rule_of_an_optional_field_is_checked(string rule, params string[] changes) =>
        Assert.Contains(rule, Problems.Parse(Problems.Periods.With(changes)).Check(Plan).BrokenRules);

    /// <summary>
    /// One trip of 10 brings 5 in period 2. The depot then holds 29 and 33, and only the second customer any stock: 4
    /// after period 1.
    /// </summary>
    [Fact]
    public void A_DIMACS_file_has_one_producing_depot_and_charges_nothing_for_the_initial_stock() =>
        Assert.Equal(
            10 + 0.5 * 62 + 2 * 4,
            Problems
                .Parse(Dimacs)
                .Check("{'routes': [{'depot': '0', 'stops': ['1'], 'period': 2, 'quantities': [5]}]}")
                .Cost.Total
        );

    [Theory]
    [InlineData("line 4: the file is cut off: it ends before customer 3 of 3", "3 2 50", "4 2 50")]
    [InlineData("line 4: surplus numbers after the 1 customers", "3 2 50", "2 2 50")]
    [InlineData("line 3: a least stock other than 0 is not modelled", "10 0 5", "10 2 5")]
    [InlineData("line 3: the demand is -5", "10 0 5", "10 0 -5")]
    [InlineData("line 4: the line ends where the holding cost should be", "4 2\n", "4\n")]
    public void A_fault_in_a_DIMACS_file_is_named_with_its_line(string fault, string old, string changed) =>
        Assert.Contains(
            fault,
            Assert.Throws<InvalidInputException>(() => Problems.Parse(Dimacs.With(old, changed))).Errors[0].ToString()
        );

    [SeededProperty(MaxTest = 30)]
    public void A_generated_problem_is_feasible_and_within_the_ranges_of_the_paper(int seed, bool ordersUpTo)
    {
        var problem = new MultiPeriodGenerator(5 + seed % 11, 5, 7, seed) { OrdersUpTo = ordersUpTo }.Generate();
        Assert.Empty(problem.Solve(500).Plan().BrokenRules);
        Assert.InRange(problem.Vehicle.Capacity, 15, 75);
        Assert.All(problem.Customers.Cast<PeriodCustomer>(), each =>
            Assert.InRange(each.Store.Capacity / each.Demands.Max(), 1, 3)
        );
    }
}
