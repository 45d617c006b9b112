using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cli;

public sealed class UsageTests : Scratch
{
    [Theory]
    [InlineData("solve --tiem 1 p.json", "--tiem", "--time")]
    [InlineData("solve p.json --tiem 1", "--tiem", "--time")]
    [InlineData("solve --tiem=1.5 p.json", "--tiem=1.5", "--time")]
    [InlineData("solve -time 1 p.json", "-time", "--time")]
    [InlineData("solve --seed 1 --bonud", "--bonud", "--bound")]
    [InlineData("solve --hlep", "--hlep", "--help")]
    [InlineData("check --unpni p.json", "--unpni", "--unpin")]
    [InlineData("check p.json --clsoe A plan.json", "--clsoe", "--close")]
    [InlineData("compare p.json a.json --opne A b.json", "--opne", "--open")]
    [InlineData("convert p.json --unpn", "--unpn", "--unpin")]
    [InlineData("template --otu p.json refill", "--otu", "--out")]
    [InlineData("generate --custmers 5 refill", "--custmers", "--customers")]
    [InlineData("bench --seesd 1..2 folder", "--seesd", "--seeds")]
    [InlineData("--tiem 1 solve p.json", "--tiem", "--time")]
    [InlineData("slove --time 1 p.json", "slove", "solve")]
    public void An_unknown_option_is_named_wherever_it_stands(string line, string stray, string meant)
    {
        var outcome = Run(line.Split(' '));
        Assert.Equal((2, ""), (outcome.Exit, outcome.Output));
        Assert.StartsWith($"error: \"{stray}\" is not understood; did you mean \"{meant}\"?", outcome.Error);
    }

    [Fact]
    public void An_option_before_its_verb_is_sent_after_it() =>
        Assert.Contains(
            "\"--time\" is not understood here; it goes after solve",
            Run("--time", "1", "solve", "p.json").Error
        );

    [Theory]
    [InlineData("-1.json", "solve", "-1.json")]
    [InlineData("--odd", "solve", "--", "--odd")]
    public void A_file_may_begin_with_a_dash(string file, params string[] args) =>
        Assert.StartsWith($"error: {file}: ", Run(args).Error);
}
