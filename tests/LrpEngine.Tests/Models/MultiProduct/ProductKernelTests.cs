using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Storage;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.MultiProduct;

public sealed class ProductKernelTests
{
    [SeededProperty]
    public void Sums_over_products_match_their_scalar_twins(int seed)
    {
        var random = new Random(seed);
        var (products, usage) = Drawn(random, usualInterval: 0.1);
        var sums = (Wide: products.WideOf(usage[0], usage[1]), Scalar: products.ScalarOf(usage[0], usage[1]));
        AssertNear(sums.Scalar.Ordering, sums.Wide.Ordering);
        AssertNear(sums.Scalar.Holding, sums.Wide.Holding);
        AssertNear(sums.Scalar.Risk, sums.Wide.Risk);

        double interval = random.Wide(1e-4, 100);
        AssertNear(products.ScalarRiskAt(usage[0], interval).Risk, products.WideRiskAt(usage[0], interval).Risk);
        AssertNear(products.ScalarRiskAt(usage[0], interval).Slope, products.WideRiskAt(usage[0], interval).Slope);

        double[] cell = [.. Enumerable.Range(0, 2 * usage.Width).Select(_ => random.NextDouble())];
        AssertNear(products.ScalarCubic(usage[0], cell).At(0.7).Risk, products.WideCubic(usage[0], cell).At(0.7).Risk);
    }

    [SeededProperty(MaxTest = 200)]
    public void The_table_of_risks_is_as_exact_as_a_search_needs_in_it_and_beyond(int seed)
    {
        var random = new Random(seed);
        double usual = random.Wide(1e-3, 3);
        var (products, usage) = Drawn(random, usual);
        for (double interval = usual / 9; interval < 9 * usual; interval *= 1.02)
        {
            var (exact, quick) = (products.RiskAt(usage[0], interval), products.QuickRiskAt(usage[0], interval));
            Assert.Equal(exact.Risk, quick.Risk, 1e-7 * exact.Risk);
            Assert.Equal(exact.Slope, quick.Slope, 1e-5 * exact.Risk);
        }
    }

    [SeededProperty]
    public void A_depot_prices_more_goods_as_by_its_scalar_twin(int seed)
    {
        var random = new Random(seed);
        int products = 1 + random.Next(11);
        var processing = new Rows(1, Rows.WidthFor(products));
        double[] Row() =>
            [.. Enumerable.Range(0, processing.Width).Select(i => i < products ? 9 * random.NextDouble() : 0)];
        Row().CopyTo(processing[0]);
        var capacity = new Rows(products, 1);
        for (int product = 0; product < products; product++)
            capacity[product][0] = double.PositiveInfinity;
        var goods = new Goods
        {
            Products = products,
            Plants = 1,
            Volume = [],
            Mix = [],
            Processing = processing,
            OverflowCost = 7,
            Shipping = new(1, 1),
            PlantCapacity = capacity,
            ShortfallCost = 1e3,
        };
        var stores = new DepotStores(goods, 1);
        stores.Open(0, new(0, 1, 1) { Storage = Row() }, null);
        stores.Add(0, Row());
        double[] demands = Row();
        AssertNear(stores.ScalarIncrease(0, demands, 1), stores.WideIncrease(0, demands, 1));
        AssertNear(stores.ScalarIncrease(0, demands, -1), stores.WideIncrease(0, demands, -1));
    }

    /// <summary>Two customers, each of whom wants some of the products.</summary>
    private static (ProductSums Products, Rows Usage) Drawn(Random random, double usualInterval)
    {
        var terms = new ProductTerms[1 + random.Next(11)];
        int width = Rows.WidthFor(terms.Length);
        var usage = new Rows(2, 2 * width);
        for (int i = 0; i < terms.Length; i++)
        {
            terms[i] = new($"P{i}", random.Wide(0.1, 1e3, 0.3), random.Wide(0.1, 10), random.Wide(0.01, 1e3, 0.1));
            for (int customer = 0; customer < usage.Count; customer++)
            {
                usage[customer][i] = random.Wide(1, 1e3, 0.3);
                usage[customer][width + i] = random.Wide(1, 1e6, 0.1);
            }
        }

        var products = new ProductSums(terms, usage);
        products.ExpectInterval(usualInterval);
        return (products, usage);
    }

    private static void AssertNear(double expected, double actual) =>
        Assert.Equal(expected, actual, 1e-11 * Math.Abs(expected));
}
