using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats.Page;

/// <summary>The search, the map, the tables and the charts follow each other.</summary>
[Collection(nameof(Browser))]
public sealed class ChoiceTests(Browser browser) : PageScratch
{
    [BrowserFact]
    public async Task A_site_is_found_by_the_users_own_columns_or_on_the_map_and_its_text_stays_text()
    {
        Make(ReportOf(Channel, ChannelPlan));
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Open(PagePath);
        await reader.Find("d'ete");
        Assert.Equal("Bakery", await reader.Text(".details h2"));
        Assert.Matches(@"Postcode 12345 .* Cost to serve £[\d,]+ per year", await reader.Text(".details dl"));

        var mill = await reader.PlaceOf("Mill");
        await reader.Page.Mouse.ClickAsync(mill.X, mill.Y);
        Assert.Equal(["Mill", "Mill"], await reader.Texts("[aria-current] [data-link=Site]"));

        await reader.Find("onerror");
        Assert.Equal(OddId, await reader.Text(".details h2"));
        await reader.Click("Drivers' sheets");
        Assert.Contains("<b>Gate</b>: <img src=x", await reader.Text("#sheets"));
        Assert.Equal(0, await reader.Ask<int>("document.querySelectorAll('img, i, :not(.figures) > * > b').length"));
    }

    [BrowserFact]
    public async Task A_page_opens_on_the_busiest_day_and_its_tables_follow_the_day_that_is_chosen()
    {
        Make(ReportOf(TwoDays.Problem, TwoDays.Plan));
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Open(PagePath);
        Assert.Equal(["Route 2", "Route 4"], await reader.Texts("#routes td:first-child"));
        await reader.Find("c");
        Assert.Equal("customer, skipped", await reader.Text(".details .state"));

        await reader.Page.SelectAsync("select[aria-label=Day]", "0");
        Assert.Equal(["Route 1", "Route 3"], await reader.Texts("#routes td:first-child"));
        Assert.Contains("large (6), N (4)", await reader.Text("#trunk-routes tbody"));
        Assert.Empty(await reader.Texts("#skipped tbody tr"));
        Assert.Equal("customer", await reader.Text(".details .state"));

        await reader.Page.ClickAsync("#day-by-day .bar.other");
        Assert.Equal("2026-03-13, the busiest day", await reader.Text(".map .status"));
    }

    [BrowserFact]
    public async Task A_period_shows_each_customers_delivery_and_stock()
    {
        Make(ReportOf(Weeks, WeeksPlan));
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Open(PagePath);
        await reader.Page.SelectAsync("select[aria-label=Week]", "1");
        Assert.Equal(["a Week 2 3 2 5 0 9", "b Week 2 0 10 10 0 10"], await reader.Texts("#customer-stock tbody tr"));
        Assert.Equal(["Route 2"], await reader.Texts("#routes td:first-child"));
        await reader.Find("a");
        Assert.Contains("Stock before 3 Delivery 2 in the week", await reader.Text(".details"));
        Assert.Contains("Capacity 9", await reader.Texts("#stock text"));
    }

    [BrowserFact]
    public async Task Everything_is_within_reach_of_the_keyboard()
    {
        Make(ReportOf(FleetDay.Problem, FleetDay.Plan));
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Open(PagePath);
        await TabTo("canvas");
        double[] fitted = await reader.View();
        await reader.Press("ArrowRight", "+");
        double[] moved = await reader.View();
        Assert.True(moved[0] > fitted[0] && moved[2] > fitted[2]);
        await reader.Press("0");
        Assert.Equal(fitted, await reader.View());

        await TabTo("#routes th button");
        await reader.Press("Enter", "Enter", "ArrowDown", "Enter");
        Assert.Equal("Route 3", await reader.Text(".details:focus h2"));
        await reader.Press("Tab", "Enter");
        Assert.Equal("Route 3", await reader.Text("#routes :focus"));
        await reader.Press("Escape");
        Assert.Empty(await reader.Texts(".details"));

        await TabTo("#schedule .plot");
        await reader.Press("ArrowRight", "ArrowRight");
        Assert.Matches("^c1 .*Window: 08:00–08:00 Arrival: 08:00", await reader.Text("#tip"));

        async Task TabTo(string selector)
        {
            for (int presses = 0; !await reader.Ask<bool>($"document.activeElement.matches('{selector}')"); presses++)
            {
                Assert.InRange(presses, 0, 30);
                await reader.Page.Keyboard.PressAsync("Tab");
            }
        }
    }

    [BrowserFact]
    public async Task A_page_without_positions_has_no_map_but_its_search_and_a_sweep_has_no_half_depots()
    {
        const string Problem = """
            {"model": "location-routing", "vehicle": {"capacity": 9}, "depots": [{"id": "A"}],
             "customers": [{"id": "c", "demand": 1}], "distances": [{"from": "A", "to": "c", "distance": 7}]}
            """;
        Make(ReportOf(Problem, """{"routes": [{"depot": "A", "stops": ["c"]}]}"""));
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Open(PagePath);
        await reader.Find("c");
        Assert.Empty(await reader.Texts("canvas"));
        Assert.Contains("Route 1 from A", await reader.Text(".details"));

        Make(["sweep", Example, "--depots", "3..5", "--iterations", "500"]);
        await reader.Open(PagePath);
        Assert.Equal(["3", "4", "5"], await reader.Texts(".tick"));
    }
}
