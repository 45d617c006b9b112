using LrpEngine.Tables;

namespace LrpEngine.Tests.Tables;

public sealed class ClockTimeTests
{
    [Theory]
    [InlineData("8:30", 8.5)]
    [InlineData(" 08:30:00 ", 8.5)]
    [InlineData("26:00", 26.0)]
    [InlineData("8:30 PM", 20.5)]
    [InlineData("12:15 a.m.", 0.25)]
    [InlineData("12 pm", 12.0)]
    [InlineData("8", null)]
    [InlineData("8.30", null)]
    [InlineData("8:3", null)]
    [InlineData("8:60", null)]
    [InlineData("-8:30", null)]
    [InlineData("13:00 PM", null)]
    [InlineData("8:30-12:00", null)]
    [InlineData("99999999999:00", null)]
    public void A_clock_time_counts_in_hours(string text, double? hours) => Assert.Equal(hours, ClockTime.Parse(text));

    [Fact]
    public void Every_second_of_two_days_comes_back_as_it_was_written()
    {
        for (int second = 0; second < 48 * 3600; second++)
        {
            string text = $"{second / 3600:00}:{second / 60 % 60:00}" + (second % 60 == 0 ? "" : $":{second % 60:00}");
            Assert.Equal(text, ClockTime.Exactly(ClockTime.Parse(text)!.Value));
        }
    }

    [Theory]
    [InlineData(8.123456)]
    [InlineData(1e9)]
    [InlineData(double.PositiveInfinity)]
    public void A_time_that_no_clock_shows_exactly_has_no_text(double hours) => Assert.Null(ClockTime.Exactly(hours));
}
