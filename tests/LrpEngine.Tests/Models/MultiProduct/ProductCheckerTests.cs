using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.MultiProduct;

public sealed class ProductCheckerTests
{
    // An exposure of a year gives P a deviation of 20.
    private const string ProductPlan =
        "{'routes': [{'depot': 'A', 'stops': ['c1'], 'interval': 0.5, 'orderUpTo': {'P': 420, 'Q': 100}}], "
        + "'shipments': [{'plant': 'F', 'depot': 'A', 'product': 'P', 'quantity': 250}, {'plant': 'G', "
        + "'depot': 'A', 'product': 'P', 'quantity': 150}, "
        + "{'plant': 'G', 'depot': 'A', 'product': 'Q', 'quantity': 100}]}";

    [Fact]
    public void A_multi_product_plan_is_priced_part_by_part()
    {
        var plan = Problems.Parse(Problems.Products).Check(ProductPlan);
        StockParts.AssertExact(
            plan,
            100 + 0.5 * 400 + 3 * 100,
            70 * 2 + 250 * 0.3 + 250 * 0.4,
            30 * 2,
            2 * (100 + 20 + 20 * StockParts.LossAtOne) + 25,
            40 * 20 * StockParts.LossAtOne * 2
        );
        Assert.Equal((100, 250), (plan.OpenDepots[0].Overflow, plan.Routes[0].Load));
    }

    [Theory]
    [InlineData(
        "route 1 fills product \"P\" up to 399, under the 400 that it uses in an interval and the lead time",
        "420",
        "399"
    )]
    [InlineData("route 1 carries product \"Q\", but has no orderUpTo for it", ", 'Q': 100}}", "}}")]
    [InlineData("route 1 has a level for \"R\", which is not a product", "'P': 420", "'P': 420, 'R': 1")]
    [InlineData("route 1 has no interval", "'interval': 0.5,", "")]
    [InlineData("route 1 has an interval of -1, but it must be more than 0", "0.5", "-1")]
    [InlineData("depot \"A\" gets 401 of product \"P\", but needs 400", "150", "151")]
    [InlineData(
        "plant \"F\" ships 400 of product \"P\", over its capacity of 250",
        "'G', 'depot': 'A', 'product': 'P'",
        "'F', 'depot': 'A', 'product': 'P'"
    )]
    [InlineData(
        "plant \"F\" ships 100 of product \"Q\", which it does not make",
        "'G', 'depot': 'A', 'product': 'Q'",
        "'F', 'depot': 'A', 'product': 'Q'"
    )]
    [InlineData(
        "shipment 4 is from \"H\", which is not a plant",
        "100}]}",
        "100}, {'plant': 'H', 'depot': 'A', 'product': 'Q', 'quantity': 1}]}"
    )]
    [InlineData(
        "shipment 4 has a negative quantity, -1",
        "100}]}",
        "100}, {'plant': 'G', 'depot': 'A', 'product': 'Q', 'quantity': -1}]}"
    )]
    public void A_broken_rule_of_a_multi_product_plan_is_named(string rule, string old, string changed) =>
        Assert.Equal([rule], Problems.Parse(Problems.Products).Check(ProductPlan.Replace(old, changed)).BrokenRules);

    [Theory]
    [InlineData(
        "route 1 carries 250 in an interval, over the vehicle's capacity of 249",
        "'capacity': 500",
        "'capacity': 249"
    )]
    [InlineData(
        "route 1 carries 600, over the vehicle's capacity of 500",
        "'leadTime'",
        "'loadRule': 'nominal', 'leadTime'",
        "'annualDemand'",
        "'deliverySize': 300, 'annualDemand'"
    )]
    public void A_load_is_what_the_rule_says(string rule, params string[] changes) =>
        Assert.Equal([rule], Problems.Parse(Problems.Products.With(changes)).Check(ProductPlan).BrokenRules);
}
