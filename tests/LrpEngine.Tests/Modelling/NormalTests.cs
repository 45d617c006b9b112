using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Modelling;

public sealed class NormalTests
{
    /// <summary>
    /// The values of the printed tables, worked out to more digits and further out from the power series, in 900-digit
    /// arithmetic.
    /// </summary>
    [Theory]
    [InlineData(-3, 0.9986501019684, 3.000382154317)]
    [InlineData(-1, 0.8413447460685, 1.083315470588)]
    [InlineData(0, 0.5, 0.3989422804014)]
    [InlineData(0.5, 0.308537538726, 0.1977965574013)]
    [InlineData(1, 0.1586552539315, 0.08331547058769)]
    [InlineData(1.645, 0.04998490553912, 0.02088564148013)]
    [InlineData(2, 0.02275013194818, 0.00849070261683)]
    [InlineData(2.49, 0.006387154764943, 0.002067117589331)]
    [InlineData(2.5, 0.006209665325776, 0.002004137179128)]
    [InlineData(3, 0.00134989803163, 0.0003821543170477)]
    [InlineData(4, 3.167124183312e-05, 7.145258432406e-06)]
    [InlineData(6, 9.865876450377e-10, 1.563569795971e-10)]
    [InlineData(10, 7.619853024161e-24, 7.474560254589e-25)]
    [InlineData(20, 2.753624118606e-89, 1.37001249473e-90)]
    [InlineData(37, 5.725571222525e-300, 1.545199190512e-301)]
    public void The_tail_and_the_loss_function_match_the_tables(double z, double tail, double loss)
    {
        Assert.Equal(1, Normal.Tail(z) / tail, 1e-11);
        Assert.Equal(1, Normal.Loss(z) / loss, 1e-11);
    }

    [Fact]
    public void Beyond_what_a_double_holds_nothing_is_short() =>
        Assert.Equal((0, 0, 0), (Normal.Loss(40), Normal.Loss(1e200), Normal.Shortage(1e300, 1e-300)));

    [SeededProperty(MaxTest = 400)]
    public void The_safety_factor_is_the_density_over_the_chance_of_a_shortage(int seed)
    {
        double z = 37 * Math.Pow(new Random(seed).NextDouble(), 3);
        double chance = Normal.Tail(z);
        double odds = (1 - chance) / chance;
        var (factor, slope) = SafetyFactor.Of(odds, Math.Log(odds));
        Assert.Equal(1, factor * chance / Normal.Density(z), 2e-7);
        Assert.Equal(Normal.Loss(z) * odds, slope, 1e-4);
        Assert.Equal(z, SafetyFactor.Deviations(odds), 1e-7);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    [InlineData(1)]
    public void No_safety_stock_pays_where_a_unit_short_costs_no_more_than_one_left_over(double odds)
    {
        Assert.Equal(0, SafetyFactor.Deviations(odds));
        Assert.Equal(Normal.Loss(0) * (1 + odds), SafetyFactor.Of(odds, Math.Log(odds)).Factor, 1e-15);
    }
}
