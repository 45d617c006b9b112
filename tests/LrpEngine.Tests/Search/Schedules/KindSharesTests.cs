using LrpEngine.Search;

namespace LrpEngine.Tests.Search.Schedules;

public sealed class KindSharesTests
{
    [Theory]
    [InlineData(1, 0, 3, 5)]
    [InlineData(0, 0, 3, 5)]
    [InlineData(1, 4, 85, 97)]
    [InlineData(1, 2, 65, 85)]
    public void Tabu_chains_get_rounds_by_what_they_gain(double annealingGain, double tabuGain, int least, int most)
    {
        var shares = new KindShares();
        Run(shares, 300, annealingGain, tabuGain);
        Assert.InRange(Run(shares, 100, annealingGain, tabuGain), least, most);
    }

    [Fact]
    public void A_kind_that_stops_gaining_loses_its_rounds()
    {
        var shares = new KindShares();
        Run(shares, 300, annealingGain: 1, tabuGain: 10);
        Run(shares, 300, annealingGain: 1, tabuGain: 0);
        Assert.InRange(Run(shares, 100, annealingGain: 1, tabuGain: 0), 3, 5);
    }

    /// <summary>Returns the rounds of tabu chains.</summary>
    private static int Run(KindShares shares, int rounds, double annealingGain, double tabuGain)
    {
        int tabuRounds = 0;
        for (int round = 0; round < rounds; round++)
        {
            bool isTabu = shares.NextIsTabu();
            shares.Record(isTabu, isTabu ? tabuGain : annealingGain);
            tabuRounds += isTabu ? 1 : 0;
        }

        return tabuRounds;
    }
}
