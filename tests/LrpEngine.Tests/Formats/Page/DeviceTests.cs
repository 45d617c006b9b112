using System.Text.RegularExpressions;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats.Page;

/// <summary>A page on a phone, on paper and without its script.</summary>
[Collection(nameof(Browser))]
public sealed partial class DeviceTests(Browser browser) : PageScratch
{
    [BrowserFact]
    public async Task Every_example_fits_a_phone_with_its_charts_at_full_size()
    {
        const string SmallestType =
            "Math.min(...[...document.querySelectorAll('.tick')].map(text => text.getBoundingClientRect().height))";
        await using var reader = await Reader.At(browser, Reader.Phone);
        string[] examples = ["grocer", "pharmacies", "wholesaler", "pellets", "heating-oil", "drinks"];
        foreach (string example in examples.Select(name => $"{name}.json").Append("brewery"))
        {
            Make(SolveExample(example));
            await reader.Open(PagePath);
            await reader.Page.SelectAsync(
                "select[aria-label=Route]",
                await reader.Ask<string>("document.querySelector('[aria-label=Route]').options[1].value")
            );
            await reader.Settle();
            Assert.Equal(390, await reader.Ask<int>("document.documentElement.scrollWidth"));
            Assert.InRange(await reader.Ask<double>(SmallestType), 11, 20);
            Assert.DoesNotMatch(
                "NaN|undefined|Infinity",
                await reader.Ask<string>("document.querySelector('main').innerHTML")
            );
        }
    }

    [BrowserFact]
    public async Task On_a_phone_a_tap_shows_details_a_swipe_scrolls_and_two_fingers_zoom()
    {
        Make(ReportOf(Channel, ChannelPlan));
        await using var reader = await Reader.At(browser, Reader.Phone);
        await reader.Open(PagePath);
        await reader.Page.EvaluateExpressionAsync("document.querySelector('.map').scrollIntoView()");
        var mill = await reader.PlaceOf("Mill");
        await reader.Page.Touchscreen.TapAsync(mill.X, mill.Y);
        await reader.Page.WaitForSelectorAsync(".details h2");
        Assert.StartsWith("Mill (customer)", await reader.Text("#tip"));

        double[] fitted = await reader.View();
        await Touch(step => [new(190 - 10 * step, 250), new(200 + 10 * step, 250)]);
        double[] zoomed = await reader.View();
        Assert.True(zoomed[2] > 2 * fitted[2]);

        double top = await reader.Ask<double>("scrollY");
        await Touch(step => [new(200, 400 - 20 * step)]);
        await reader.Page.WaitForExpressionAsync($"scrollY > {top + 50}");
        Assert.Equal(zoomed, await reader.View());

        async Task Touch(Func<int, Finger[]> fingersAt)
        {
            for (int step = 0; step <= 8; step++)
                await Send(step == 0 ? "touchStart" : "touchMove", fingersAt(step));
            await Send("touchEnd", []);
        }

        Task Send(string type, Finger[] touchPoints) =>
            reader.Page.Client.SendAsync("Input.dispatchTouchEvent", new { type, touchPoints });
    }

    [BrowserFact(And = "pdftotext")]
    public async Task Printing_loses_no_route_no_stop_and_no_day()
    {
        Make(ReportOfGrid(customers: 250));
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Open(PagePath);
        string[] sheets = await reader.Print(PathOf("page.pdf"));
        var stops = StopLine().Matches(string.Concat(sheets)).Select(match => match.Groups[1].Value);
        Assert.Equal(Enumerable.Range(0, 250).Select(at => $"c{at}"), stops);
        Assert.All(sheets.Where(sheet => StopLine().IsMatch(sheet)), sheet => Assert.Contains("On board", sheet));

        Make(ReportOf(TwoDays.Problem, TwoDays.Plan));
        await reader.Open(PagePath);
        string printed = string.Concat(await reader.Print(PathOf("page.pdf")));
        Assert.All([1, 2, 3, 4], route => Assert.Matches($@"Route {route} +2026-03-\d\d +Start", printed));
    }

    [BrowserFact(And = "pdftotext")]
    public async Task Each_route_prints_as_a_sheet_with_order_quantities_times_and_own_columns_but_no_cost()
    {
        Make(ReportOf(Channel, ChannelPlan));
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Open(PagePath);
        await reader.Click("Drivers' sheets");
        string[] sheets = await reader.Print(PathOf("sheets.pdf"));
        Assert.Equal(2, sheets.Length);
        Assert.Matches(
            @"(?s)Route 1 from Kent.*1 +Bakery +0:25 +4 +5 .*Street: Rue d'Été 7.*Postcode: 12345",
            sheets[0]
        );
        Assert.Contains("Route 2 from Artois", sheets[1]);
        Assert.DoesNotContain("£", string.Concat(sheets));

        await reader.Click("Back to the plan");
        Assert.Contains("Kent", await reader.DrawnTexts());
    }

    [BrowserFact]
    public async Task Without_scripts_the_headline_and_the_tables_show_and_nothing_is_left_blank()
    {
        Make(ReportOf(Chain, ChainPlan));
        await using var reader = await Reader.At(browser, Reader.Phone);
        await reader.Page.SetJavaScriptEnabledAsync(false);
        await reader.Page.GoToAsync(new Uri(PagePath).AbsoluteUri);
        Assert.Contains("total cost per day", await reader.Text(".figures"));
        Assert.Equal(
            ["Cost", "Depot use", "Depots", "Routes", "Stops", "Customers", "Other sites"],
            await reader.Texts("h2")
        );
        Assert.Contains("30 min late", await reader.Text("#stops"));
    }

    [GeneratedRegex(@"Route \d+ +\d+ +(c\d+)")]
    private static partial Regex StopLine();

    private sealed record Finger(int X, int Y);
}
