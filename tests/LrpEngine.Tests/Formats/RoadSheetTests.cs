using System.Text.Json.Nodes;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

/// <summary>Distances and road times as people keep them.</summary>
public sealed class RoadSheetTests : Scratch
{
    private const string Triangle = "km,A,b,c\nA,,,\nb,4,,\nc,5,3,";

    public RoadSheetTests()
    {
        Save("in/settings.csv", "setting,value\nmodel,location-routing\nvehicle.capacity,10\n");
        Save("in/depots.csv", "id,x,y\nA,0,0\n");
        Save("in/customers.csv", "id,x,y,demand\nb,4,0,1\nc,4,3,1\n");
    }

    [Theory]
    [InlineData("Drive time (h)")]
    [InlineData("Minutes")]
    [InlineData("driving_secs")]
    [InlineData("Fahrzeit")]
    public void Times_in_a_column_of_another_name_get_a_warning_and_stay_unused(string header)
    {
        Save("in/distances.csv", $"from,to,distance,{header}\nA,b,4,1\nb,c,3,2\nc,A,5,3");
        Assert.Matches("warning: .*column D.*Call it duration", Convert().Error);
        Assert.Equal("A b 4, b c 3, c A 5", Legs());
    }

    [Theory]
    [InlineData("Toll")]
    [InlineData("extra.Drive time")]
    public void Other_columns_get_no_warning(string header)
    {
        Save("in/distances.csv", $"from,to,distance,{header}\nA,b,4,1\nb,c,3,2\nc,A,5,3");
        Assert.DoesNotContain("warning", Convert().Error);
    }

    [Theory]
    [InlineData("durations", Triangle, "warning: .*call it distances.duration.csv")]
    [InlineData("Sheet2", Triangle, "warning: .*call it distances.duration.csv")]
    [InlineData("legs", "from,to,minutes\nA,b,4", "warning: .*call it distances.duration.csv")]
    [InlineData("opening times", "id,opens\nb,8\nc,9", "^note: .*is not used")]
    public void Times_on_another_sheet_get_a_warning_and_stay_unused(string sheet, string text, string expected)
    {
        Save("in/distances.csv", Triangle);
        Save($"in/{sheet}.csv", text);
        Assert.Matches(expected, Convert().Error);
        Assert.Equal("b A 4, c A 5, c b 3", Legs());
    }

    [Theory]
    [InlineData("h,A,b,c\nA,0,1,2\nb,7,0,\nc,8,9,0", "A b 4 1, A c 5 2, b A 4 7, c A 5 8, c b 3 9")]
    [InlineData("h,b,c\nA,1,2", "A b 4 1, A c 5 2, b A 4 1, c A 5 2, c b 3")]
    [InlineData("from,to,time\nc,b,0.5", "b A 4, c A 5, c b 3 0.5")]
    public void Times_are_used_from_the_sheet_that_is_named_for_them(string times, string legs)
    {
        Save("in/distances.csv", Triangle);
        Save("in/distances.duration.csv", times);
        Assert.Equal(legs, Legs());
    }

    [Theory]
    [InlineData("from,to,distance,duration\nA,b,4,1\nA,c,5,1", Triangle, "^error: .*keep one")]
    [InlineData("from,to,distance\nA,b,4\nA,c,5", Triangle, "warning: .*no leg from \"c\" to \"b\"")]
    [InlineData(Triangle, "from,to,time\nA,b,1\nA,b,2", "^error: .*row 3: is a duplicate of row 2")]
    [InlineData(Triangle, "h,b,c\nA,1,slow", "^error: .*row 2, column C: \"slow\" is not a number")]
    public void Times_that_cannot_be_used_are_named(string distances, string times, string expected)
    {
        Save("in/distances.csv", distances);
        Save("in/distances.duration.csv", times);
        Assert.Matches(expected, Convert().Error);
    }

    [Theory]
    [InlineData("km,b,c\nA,4,5", "A b 4, A c 5")]
    [InlineData("Roads\n\n,A\nb,4\nc,5", "b A 4, c A 5")]
    [InlineData("Depot,A,b,c\nA,-,4,", "A b 4, A c")]
    public void A_matrix_that_is_not_square_reads_as_its_long_form(string matrix, string legs)
    {
        Save("in/distances.csv", matrix);
        Assert.Equal(legs, Legs());
    }

    [Theory]
    [InlineData("km,A,b,c\nA,0,4,5\nb,4,0,3", "warning: .*\"c\" heads a column but begins no row")]
    [InlineData("km,b,c\nA,4,5\nZ,1,1", "^error: .*row 3: \"Z\" is not a site")]
    [InlineData("km,A,b,c\nZ,0,4,5\nb,4,0,3\nc,5,3,0", "^error: .*row 2: \"Z\" heads no column")]
    [InlineData("", "^warning: .*distances.csv: is empty")]
    [InlineData("from,to,distance,duration\nA,b,4,1\nb,c,,2\nc,A,5,1", "^warning: .*row 3, column C.*is blank")]
    [InlineData("from,to,distance\nA,B,4", "^error: .*\"B\" is not a site; did you mean \"b\"")]
    [InlineData("from,to,distance\nA,b\u00a0c,4", @"^error: .*""b\\u00a0c"" is not a site")]
    [InlineData("start,end,miles\nA,b,4\nb,c,3", "^error: .*is neither a table")]
    public void A_faulty_matrix_is_named(string matrix, string expected)
    {
        Save("in/distances.csv", matrix);
        Assert.Matches(expected, Convert().Error);
    }

    [Fact]
    public void A_table_in_metres_beside_estimates_in_km_gets_a_warning()
    {
        Assert.Matches(
            "^warning: .*distances.csv: the table's legs are about 1,250 times their straight lines",
            Run("convert", Fault("table-in-metres"), "-").Error
        );
        Assert.Equal("", Run("convert", Fault("table-in-metres"), "-", "--set", "distance.detour=1250").Error);
    }

    [Fact]
    public void A_table_that_is_shorter_than_its_straight_lines_gets_a_warning()
    {
        Save("in/distances.csv", "km,b,c\nA,3,3.75");
        Assert.Contains(
            "about 0.75 times",
            Run("convert", PathOf("in"), "-", "--set", "distance.missing=estimate").Error
        );
    }

    [Fact]
    public void A_table_that_joins_no_two_customers_gets_a_note()
    {
        string problem = Fault("depot-to-customer-table");
        Assert.Matches("^note: .*no leg joins two customers.*distance.missing", Run("convert", problem, "-").Error);
        Assert.Equal("", Run("convert", problem, "-", "--set", "distance.missing=estimate").Error);
    }

    private Outcome Convert() => Run("convert", PathOf("in"), "-");

    private string Legs() =>
        string.Join(
            ", ",
            JsonNode.Parse(Convert().Output)!["distances"]!
                .AsArray()
                .Select(row => $"{row!["from"]} {row["to"]} {row["distance"]} {row["duration"]}".TrimEnd())
                .Order(StringComparer.Ordinal)
        );
}
