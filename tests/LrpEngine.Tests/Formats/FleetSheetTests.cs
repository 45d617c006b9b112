using System.Text.Json.Nodes;
using ClosedXML.Excel;
using LrpEngine.Formats;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

/// <summary>Times, lists and flags as people type them, and the format version that turns them on.</summary>
public sealed class FleetSheetTests : WorkbookScratch
{
    private const string Settings = "setting,value\nmodel,location-routing\nformatVersion,2\n";
    private const string OldSettings = "setting,value\nmodel,location-routing\nvehicle.capacity,10\n";
    private const string DepotWithClock = "id,x,y,earliest\nA,0,0,06:00\n";

    public FleetSheetTests()
    {
        Save("in/settings.csv", Settings);
        Save("in/vehicles.csv", "id,capacity\nvan,10\ntruck,20\n");
        Save("in/depots.csv", "id,x,y\nA,0,0\n");
        Save("in/customers.csv", "id,x,y,demand\nb,4,0,1\n");
    }

    private static string Grocer => Path.Join(Path.GetDirectoryName(Example), "grocer.json");

    [Theory]
    [InlineData("earliest", "08:30:00", "08:30")]
    [InlineData("earliest", "08:30:00.000", "08:30")]
    [InlineData("earliest", "8:30\u202fAM", "08:30")]
    [InlineData("earliest", "12:15 a.m.", "00:15")]
    [InlineData("earliest", "8.30 pm", "20:30")]
    [InlineData("earliest", "8h30", "08:30")]
    [InlineData("latest", "8 pm", "20:00")]
    [InlineData("latest", "26:00", "26:00")]
    [InlineData("ready", "8.5", "8.5")]
    [InlineData("serviceTime", "0:15", "0.25")]
    [InlineData("unloadTime", "0:00:36", "0.01")]
    [InlineData("maxDepotTime", "1:30", "1.5")]
    [InlineData("split", "TRUE", "true")]
    [InlineData("split", "Yes", "true")]
    [InlineData("split", "x", "true")]
    [InlineData("split", "1", "true")]
    [InlineData("split", "no", "false")]
    [InlineData("split", "FALSCH", "false")]
    [InlineData("split", "", "-")]
    public void Text_is_read_as_its_writer_meant(string field, string text, string expected)
    {
        var outcome = WithColumn(field, text);
        Assert.Equal(expected, Column(outcome, field));
        Assert.Equal("", outcome.Error);
    }

    [Theory]
    [InlineData("\"van, truck\"")]
    [InlineData("van;truck;")]
    [InlineData("\"van\ntruck\"")]
    public void A_list_is_one_cell(string text) =>
        Assert.Equal(
            ["van", "truck"],
            Json(WithColumn("Allowed vehicles", text))["customers"]![0]!["vehicles"]!.AsArray().GetValues<string>()
        );

    [Theory]
    [InlineData("earliest", "8.30", "\"8.30\" could be 8:30 or 8.3 hours")]
    [InlineData("earliest", "\"8,30\"", "\"8,30\" could be 8:30 or 8.3 hours")]
    [InlineData("earliest", "0830", "\"0830\" could be a clock time or a number; write 08:30")]
    [InlineData("earliest", "8:75", "\"8:75\" is not a number, or a clock time")]
    [InlineData("earliest", "8:00-17:00", "\"8:00-17:00\" is not a number, or a clock time")]
    [InlineData("serviceTime (min)", "15:00", "\"15:00\" could be hours and minutes, or minutes and seconds")]
    [InlineData("split", "maybe", "\"maybe\" is neither yes nor no")]
    [InlineData("vehicles", "van; lorry", "\"lorry\" is not in vehicles")]
    [InlineData("volume", "8:30", "\"8:30\" is not a number")]
    public void What_is_unclear_is_refused_at_its_cell(string header, string text, string cause)
    {
        var outcome = WithColumn(header, text);
        Assert.NotEqual(0, outcome.Exit);
        Assert.Contains($"customers.csv, row 2, column E ({header}): {cause}", outcome.Error);
    }

    [Theory]
    [InlineData("earliest", "8.45", "is read as 8.45 hours; if it means 8:45")]
    [InlineData("latest", "1700", "is read as 1,700 hours")]
    [InlineData("serviceTime", "15", "is read as 15 hours")]
    [InlineData("serviceTime", "0.30", "is read as 0.3 hours; if it means 0:30")]
    [InlineData("serviceTime (days)", "1", "the unit \"days\" is not known")]
    [InlineData("Opening hours", "8:00-17:00", "is not used; hours go in two columns")]
    public void What_is_unlikely_beside_clock_times_gets_a_warning(string header, string text, string cause)
    {
        Save("in/depots.csv", DepotWithClock);
        var outcome = WithColumn(header, text);
        Assert.Equal(0, outcome.Exit);
        Assert.StartsWith("warning: ", outcome.Error);
        Assert.Contains($"column E ({header}): {cause}", outcome.Error);
    }

    [Fact]
    public void Times_that_cannot_be_hours_are_plain_numbers()
    {
        var outcome = WithColumn("earliest,latest", "8.30,912.45");
        Assert.Equal("8.3", Column(outcome, "earliest"));
        Assert.Equal("", outcome.Error);
    }

    [Theory]
    [InlineData("settings", Settings + "vehicle.latest,6 pm\n")]
    [InlineData("settings", Settings + "vehicle.maxDuration,9:00\n")]
    [InlineData("vehicles", "id,latest\nvan,18:00\n")]
    [InlineData("depots", DepotWithClock)]
    [InlineData("distances", "from,to,distance,duration\nA,b,4,0:10\n")]
    [InlineData("distances.duration", ",b\nA,0:10\n")]
    public void A_clock_time_in_any_sheet_converts_the_units_of_all(string sheet, string text)
    {
        if (sheet == "settings")
            File.Delete(PathOf("in/vehicles.csv"));
        Save("in/distances.csv", "from,to,distance\nA,b,4\n");
        Save($"in/{sheet}.csv", text);
        var outcome = WithColumn("Service time (min),Unload time [s/crate],Opens (min),Closes (h)", "15,36,510,17");
        Assert.Equal("0.25", Column(outcome, "serviceTime"));
        Assert.Equal("0.01", Column(outcome, "unloadTime"));
        Assert.Equal("08:30", Column(outcome, "earliest"));
        Assert.Equal("17:00", Column(outcome, "latest"));
        Assert.Equal("", outcome.Error);
    }

    [Fact]
    public void A_clock_time_among_minutes_is_not_converted_again()
    {
        Save("in/customers.csv", "id,x,y,demand,ready (min)\nb,4,0,1,8:30\nc,4,0,1,90\n");
        Assert.Equal("08:30 01:30", Column(Convert(), "ready"));
    }

    [Theory]
    [InlineData("serviceTime (min),latest (min)", "^note: .*units are not converted")]
    [InlineData("serviceTime (min),latest (h)", "^warning: .*is not converted from \"min\"")]
    public void Without_a_clock_time_nothing_is_converted(string headers, string remark)
    {
        var outcome = WithColumn(headers, "15,17");
        Assert.Equal("15", Column(outcome, "serviceTime"));
        Assert.Matches(remark, outcome.Error);
    }

    [Theory]
    [InlineData("setting,value\n", "vehicle.maxDuration (min),540\nvehicle.costPerTime (€/min),0.5")]
    [InlineData("setting,value,unit\n", "vehicle.maxDuration,540,minutes\nvehicle.costPerTime,0.5,per min")]
    public void Settings_have_units_and_a_rate_is_multiplied(string header, string rows)
    {
        File.Delete(PathOf("in/vehicles.csv"));
        Save("in/depots.csv", DepotWithClock);
        Save("in/settings.csv", $"{header}model,location-routing\nformatVersion,2\n{rows}");
        var vehicle = Json(Convert())["vehicle"]!;
        Assert.Equal(9, (double)vehicle["maxDuration"]!);
        Assert.Equal(30, (double)vehicle["costPerTime"]!);
    }

    [Theory]
    [InlineData("speed (m/s)", "give the speed for an hour")]
    [InlineData("maxDuration (stops/h)", "is a rate, where a time should be")]
    public void A_unit_that_cannot_be_converted_is_refused(string header, string cause)
    {
        Save("in/vehicles.csv", $"id,latest,{header}\nvan,18:00,14\n");
        Assert.Matches($"^error: .*row 2, column C.*{cause}", Convert().Error);
    }

    [Theory]
    [InlineData("distances", "from,to,distance,Travel time (s)\nA,b,4,900\n")]
    [InlineData("distances.duration", "from,to,time (min)\nA,b,15\n")]
    [InlineData("distances.duration", "Minutes,b\nA,15\n")]
    [InlineData("distances.duration", "Drive time (min),b\nA,15\n")]
    public void Road_times_are_converted(string sheet, string text)
    {
        Save("in/depots.csv", DepotWithClock);
        Save("in/distances.csv", "from,to,distance\nA,b,4\n");
        Save($"in/{sheet}.csv", text);
        Assert.Equal("0.25", Column(Convert(), "duration", "distances"));
    }

    [Fact]
    public void A_blank_beside_ticks_that_means_yes_gets_a_warning()
    {
        Save("in/vehicles.csv", "id,returns\nvan,x\ntruck,\n");
        Assert.Matches("^warning: .*a blank in this column means yes too", Convert().Error);
    }

    [Theory]
    [InlineData("latest", "h:mm", 0.3472222222222222, "08:20")]
    [InlineData("latest", "h:mm AM/PM", 0.8333333333333, "20:00")]
    [InlineData("latest", "[h]:mm", 2.25, "54:00")]
    [InlineData("latest", "hh:mm", 1.0833333333333333, "26:00")]
    [InlineData("latest", "yyyy-mm-dd hh:mm", 0.5, "12:00")]
    [InlineData("latest", "0.0 \"h\"", 8.5, "8.5")]
    [InlineData("serviceTime", "mm:ss", 0.010416666666666666, "0.25")]
    [InlineData("unloadTime", "mm:ss.0", 2.0833333333333333e-5, "0.0005")]
    public void A_cell_formatted_as_a_time_counts_in_hours(string field, string format, double days, string expected) =>
        Assert.Equal(expected, Column(WithCell(field, format, days), field));

    [Theory]
    [InlineData("yyyy-mm-dd hh:mm", 45352.75, "holds the date \"2024-03-01 18:00\"; give the time alone")]
    [InlineData("h:mm", 45352.75, "holds the date")]
    [InlineData("h:mm", 8, "holds the date")]
    [InlineData("d.m.yyyy", 0.25, "holds the date")]
    [InlineData("[h]:mm", -0.25, "-6 is negative")]
    public void A_date_or_a_plain_number_in_such_a_cell_is_refused(string format, double days, string cause) =>
        Assert.Contains(
            $"p.xlsx, sheet customers, row 2, column E (latest): {cause}",
            WithCell("latest", format, days).Error
        );

    [Fact]
    public void A_number_cell_that_was_typed_as_a_time_with_a_point_gets_a_warning() =>
        Assert.Matches("^warning: .*if it means 8:30", WithCell("earliest", "0.00", 8.3).Error);

    [Theory]
    [InlineData("")]
    [InlineData("formatVersion,1\n")]
    public void In_version_1_new_names_stay_the_users_with_a_warning(string version)
    {
        Save("in/settings.csv", OldSettings + version);
        var outcome = WithColumn("Earliest,Latest delivery,maxDepotDistance,extra.volume", "8:00,9:00,1,7");
        var problem = Json(outcome);
        Assert.Equal(1, (int)problem["formatVersion"]!);
        Assert.Equal("8:00", (string?)problem["customers"]![0]!["extra"]!["Earliest"]);
        Assert.Null(problem["vehicles"]);
        Assert.All(["column E", "column F", "column G", "vehicles.csv"], place =>
            Assert.Matches($"warning: .*{place}.*set formatVersion to 2 in settings", outcome.Error)
        );
        Assert.DoesNotContain("column H", outcome.Error);
    }

    [Theory]
    [InlineData("settings", "setting,value\nmodel,location-routing\n", "vehicles.csv: is not used")]
    [InlineData("settings", OldSettings + "vehicle.maxTrips,2\n", "\"vehicle.maxTrips\" needs format version 2")]
    [InlineData("customers", "id,x,y,demand,serviceTime\nb,4,0,1,0:15\n", "\"0:15\" is not a number")]
    public void An_error_that_the_version_causes_says_so(string sheet, string text, string cause)
    {
        Save("in/settings.csv", OldSettings);
        Save($"in/{sheet}.csv", text);
        Assert.Matches($"error: .*{cause}.*set formatVersion to 2", Convert().Error);
    }

    [Fact]
    public void An_own_column_stays_so_when_a_problem_becomes_version_2()
    {
        Save("in/settings.csv", OldSettings);
        WithColumn("volume", "7");
        Assert.Equal(0, Run("convert", PathOf("in"), Book, "--set", "vehicle.maxTrips=2").Exit);
        var customer = Json(Converted(Book))["customers"]![0]!;
        Assert.Null(customer["volume"]);
        Assert.Equal("7", (string?)customer["extra"]!["volume"]);
    }

    [Theory]
    [InlineData("p.xlsx")]
    [InlineData("out/")]
    public void Written_sheets_read_back_equal(string name)
    {
        Assert.Equal(0, Run("convert", Grocer, PathOf(name)).Exit);
        var again = Converted(PathOf(name));
        Assert.Equal("", again.Error);
        Assert.Equal(Converted(Grocer).Output, again.Output);
        Assert.Equal(ProblemFile.Read(Grocer), ProblemFile.Read(PathOf(name)));
    }

    [Fact]
    public void The_tutorials_workbook_gets_a_plan_that_checks()
    {
        string plan = PathOf("fleet.xlsx");
        Run("convert", Grocer, Book);
        Assert.Equal(0, Run("solve", Book, "--iterations", "5000", "--threads", "1", "--out", plan).Exit);
        Assert.Contains("The plan is feasible.", Run("check", Book, plan).Output);
    }

    [Fact]
    public void Clock_times_are_written_as_times_unless_that_would_change_them()
    {
        WithColumn("earliest,latest,ready,split", "8:20:07,26:00,0.123456,yes");
        Run("convert", PathOf("in"), PathOf("out/"));
        Run("convert", PathOf("in"), Book);
        Assert.Contains("08:20:07,26:00,0.123456,true", File.ReadAllText(PathOf("out/customers.csv")));
        Assert.Equal(Convert().Output, Converted(Book).Output);
        using var book = new XLWorkbook(Book);
        Assert.Equal("[hh]:mm", book.Worksheet("customers").Cell("F2").Style.NumberFormat.Format);
    }

    private static JsonNode Json(Outcome outcome)
    {
        Assert.True(outcome.Exit == 0, outcome.Error);
        return JsonNode.Parse(outcome.Output)!;
    }

    private Outcome Convert() => Converted(PathOf("in"));

    private Outcome WithColumn(string headers, string cells)
    {
        Save("in/customers.csv", $"id,x,y,demand,{headers}\nb,4,0,1,{cells}\n");
        return Convert();
    }

    private Outcome WithCell(string header, string format, double value)
    {
        Run("convert", PathOf("in"), Book);
        using (var book = new XLWorkbook(Book))
        {
            var sheet = book.Worksheet("customers");
            sheet.Cell("E1").Value = header;
            sheet.Cell("E2").SetValue(value).Style.NumberFormat.Format = format;
            book.Save();
        }
        return Converted(Book);
    }
}
