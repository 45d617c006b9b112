using LrpEngine.Formats.Reports.Page;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats.Page;

/// <summary>What a page says, read from its plain HTML.</summary>
public sealed class PlainPageTests : PageScratch
{
    [Fact]
    public void Each_figure_has_its_unit_and_its_time()
    {
        var page = Make(ReportOf(Channel, ChannelPlan));
        Assert.Matches(@"£\d\d,\d{3} total cost per year", page.Headline);
        Assert.Matches(@"\d{3} km distance per day", page.Headline);
        Assert.Contains("each route driven on 250 days", page.Headline);
        Assert.Equal(["9", "3"], page.Column("Depots", "Load crates per day"));
        Assert.Equal(["1,000", "2,000"], page.Column("Depots", "Opening cost £ per year"));
        Assert.Equal(["1,000", "1,250", "750"], page.Column("Customers", "Quantity crates per year").Order());
    }

    [Fact]
    public void A_page_names_its_scenario()
    {
        Assert.Contains("Scenario: the problem as it stands", Make(ReportOf(Channel, ChannelPlan)).Headline);
        var dearer = Make(ReportOf(Channel, ChannelPlan, "--set", "vehicle.costPerDistance*=1.3"));
        Assert.Contains("Scenario: vehicle.costPerDistance*=1.3", dearer.Headline);
    }

    [Fact]
    public void Users_text_stays_text()
    {
        var page = Make(ReportOf(Channel, ChannelPlan));
        Assert.All(["<img", "<i>", "<b>Gate"], markup => Assert.DoesNotContain(markup, page.Html));
        Assert.Contains(OddId, page.Column("Stops", "Site"));
        Assert.Contains("12345", page.Column("Customers", "Postcode"));
    }

    [Fact]
    public void A_fleets_stops_have_their_windows_reloads_and_shares()
    {
        var page = Make(ReportOf(FleetDay.Problem, FleetDay.Plan));
        Assert.Equal(["Start", "1", "Reload", "2", "Return", "Start", "1", "Start", "1"], page.Column("Stops", "Stop"));
        Assert.Equal(["", "8", "", "6", "", "", "6", "", "1"], page.Column("Stops", "Deliver"));
        var first = page.Table("Stops")[1];
        Assert.Equal(("08:00–08:00", "08:00"), (first["Window"], first["Arrival"]));
        Assert.Equal("50.0%", page.Table("Stops")[3]["Share of the order"]);
        Assert.Equal("07:19", page.Table("Routes")[0]["Start"]);
        Assert.Equal(["c4"], page.Column("Skipped", "Customer"));
    }

    [Fact]
    public void A_late_stop_says_how_late_it_is()
    {
        var chain = Make(ReportOf(Chain, ChainPlan));
        var shop = chain.Table("Stops")[2];
        Assert.Equal(("08:20–08:40", "09:10", "30 min late"), (shop["Window"], shop["Arrival"], shop["Lateness"]));
        Assert.Contains("2 late stops", chain.Headline);

        string lateStart = FleetDay.Plan.Replace(
            "\"vehicle\": \"van\",",
            "\"vehicle\": \"van\", \"start\": \"08:00\","
        );
        var fleet = Make(ReportOf(FleetDay.Problem, lateStart), exit: 1);
        Assert.Equal("41 min late", fleet.Table("Stops")[1]["Lateness"]);
        Assert.Equal("This plan breaks rules", fleet.Titles[0]);
    }

    [Fact]
    public void A_supply_chain_counts_customers_and_not_stops_and_knows_where_it_loads()
    {
        var page = Make(ReportOf(Chain, ChainPlan));
        Assert.Equal(["1"], page.Column("Depots", "Customers"));
        Assert.Equal(["goods are loaded here"], page.Column("Other sites", "In this plan"));
        Assert.DoesNotContain("not chosen", page.Html);
    }

    [Fact]
    public void A_multi_period_depot_has_its_peak_beside_its_fullness_and_each_customer_its_stock()
    {
        var page = Make(ReportOf(Weeks, WeeksPlan));
        var depot = Assert.Single(page.Table("Depots"));
        Assert.Equal("20", depot["Shipped over 2 weeks"]);
        Assert.Equal(("30", "75.0%"), (depot["Peak stock at its fullest"], depot["Full at its peak"]));
        Assert.Equal(["8", "2", "0", "10"], page.Column("Customers' deliveries and stock", "Delivery in the week"));
        Assert.Equal(["3", "0", "0", "0"], page.Column("Customers' deliveries and stock", "Stock after"));
        Assert.Equal(["22", "10"], page.Column("Depots' receipts and stock", "Stock after"));
    }

    [Fact]
    public void A_network_has_every_days_routes_and_its_supply()
    {
        var page = Make(ReportOf(TwoDays.Problem, TwoDays.Plan));
        Assert.Contains("516.20 total cost for the whole period", page.Headline);
        Assert.Equal(["large (6), N (4)", "large (15)"], page.Column("Trunk routes", "Supplies"));
        Assert.Equal(["6", "7", "4", "8", "6", "4", "15"], page.Column("Stops", "Deliver").Where(text => text != ""));
        Assert.Equal(["15", "4"], page.Column("Depots", "Peak load on its busiest day"));
        Assert.Equal(["c"], page.Column("New depots", "Nearest customer"));
        Assert.Equal(["size of a depot, not chosen", "plant, not used"], page.Column("Other sites", "In this plan"));
    }

    [Theory]
    [InlineData("bakery.json", "Load crates", "Deliver crates")]
    [InlineData("heating-oil.json", "Load litres", "Deliver litres")]
    public void A_routes_stops_add_up_to_its_load_and_its_duration(string example, string load, string deliver)
    {
        var page = Make(SolveExample(example));
        var stops = page.Table("Stops").ToLookup(stop => stop["Route"]);
        foreach (var route in page.Table("Routes"))
        {
            var own = stops[route["Route"]];
            Assert.Equal(route["Duration h"], own.Last()["Arrival h after the start"]);
            Assert.Equal(Number(route[$"{load} per day"]), own.Sum(stop => Number(stop[deliver])));
            Assert.Equal(Number(route[$"{load} per day"]), own.Sum(stop => Number(stop[load])));
        }
        Assert.Equal("Search progress", page.Titles[^1]);

        static double Number(string text) => text == "" ? 0 : double.Parse(text);
    }

    [Theory]
    [InlineData("pharmacies.json", "Reorder point boxes")]
    [InlineData("wholesaler.json", "Order-up-to level")]
    public void A_stock_model_has_its_levels_and_fill_rates(string example, string level)
    {
        var page = Make(SolveExample(example));
        Assert.Matches(@"9\d\.\d\d% fill rate", page.Headline);
        Assert.All(page.Column("Stock levels", "Fill rate"), rate => Assert.Matches(@"^\d\d+\.\d\d%$", rate));
        Assert.All(page.Column("Stock levels", level), text => Assert.True(double.Parse(text) > 0));
    }

    [Fact]
    public void A_plan_with_unknown_ids_still_has_its_page()
    {
        var page = Make(ReportOf(Weeks, WeeksPlan.Replace("[\"a\", \"b\"]", "[\"nobody\", \"b\"]")), exit: 1);
        Assert.Equal(["8", "10"], page.Column("Stops", "Deliver").Where(text => text != ""));
    }

    [Fact]
    public void A_sweep_has_its_differences_in_money()
    {
        string problem = Save("p.json", Problems.Line);
        string[] options =
        [
            "--set",
            "vehicle.fixedCost=0,100,300",
            "--set",
            "units.currency=EUR",
            "--iterations",
            "100",
        ];
        var page = Make(["sweep", problem, .. options]);
        Assert.Contains("Scenario: units.currency=EUR, for each value of vehicle.fixedCost", page.Headline);
        Assert.Equal(["0.00", "+200.00", "+600.00"], page.Column("Runs", "Above the least EUR per day"));
        Assert.Equal(["", "+200.00", "+400.00"], page.Column("Runs", "Against the run before EUR per day"));
    }

    [Theory]
    [InlineData("tiles.example/{z}/{x}/{y}.png")]
    [InlineData("https://tiles.example/{z}/{x}.png")]
    [InlineData("https://{s}.tiles.example/{z}/{x}/{y}.png")]
    public void An_address_of_tiles_that_is_none_is_refused(string address)
    {
        var outcome = Run(ReportOf(Channel, ChannelPlan, "--set", $"streetMap.tiles={address}", "--out", PagePath));
        Assert.Equal(2, outcome.Exit);
        Assert.Matches("streetMap.tiles.* is not an address", outcome.Error);
    }

    [Theory]
    [InlineData(1, 8.999, "09:00")]
    [InlineData(1, 26, "02:00 +1d")]
    [InlineData(60, 510, "08:30")]
    [InlineData(3600, 1_700_000_000, "1,700,000,000")]
    public void A_time_reads_as_on_a_clock_unless_it_is_a_date(double perHour, double time, string text) =>
        Assert.Equal(text, new Clock(perHour, "").Time(time));

    [Theory]
    [InlineData("£", -1234.5, "−£1,234")]
    [InlineData("EUR", 12.5, "12.50 EUR")]
    [InlineData("", 0.001234, "0.00123")]
    public void Money_has_its_currency_and_enough_digits(string currency, double amount, string text) =>
        Assert.Equal(text, new Measures { Currency = currency }.Money(amount));
}
