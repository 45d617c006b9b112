using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Search.Units;

public sealed class UnitCodecTests
{
    private readonly ToyCodec codec = new();

    [SeededProperty(MaxTest = 50)]
    public void A_unit_arrives_the_same_to_the_last_bit(int seed, bool isTimed, bool isTabu, bool isContinued)
    {
        var random = Rng.FromSeed(seed);
        var start = new ToyPlan([random.NextGaussian(), double.Epsilon, double.PositiveInfinity], random.NextDouble());
        var effort = isTimed ? Effort.OfSeconds(random.NextDouble()) : Effort.OfSteps(seed);
        var cooling = new Cooling(random.NextDouble(), random.NextDouble());
        var sent = new PlanUnit<ToyPlan>(start, cooling, effort, random.NextBits())
        {
            PenaltyFactor = 1 + random.NextDouble(),
            IsTabu = isTabu,
            IsContinued = isContinued,
        };

        var arrived = codec.DecodeUnit(codec.EncodeUnit(sent));
        Assert.Equal(sent, arrived with { Start = start });
        Assert.Equal(start.Parts, arrived.Start.Parts);
        Assert.Equal(start.Excess, arrived.Start.Excess);
    }

    [Fact]
    public void A_unit_that_is_cut_off_anywhere_is_refused()
    {
        byte[] bytes = codec.EncodeUnit(ToyChains.UnitOn(new([1, 2])));
        for (int length = 0; length < bytes.Length; length++)
            Assert.Throws<InvalidDataException>(() => codec.DecodeUnit(bytes[..length]));
    }
}
