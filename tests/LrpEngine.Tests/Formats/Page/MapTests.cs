using LrpEngine.Tests.Support;
using PuppeteerSharp;

namespace LrpEngine.Tests.Formats.Page;

[Collection(nameof(Browser))]
public sealed class MapTests(Browser browser) : PageScratch
{
    private const string CornerColour =
        "[...document.querySelector('canvas').getContext('2d').getImageData(5, 5, 1, 1).data].join()";

    [BrowserFact]
    public async Task A_map_has_land_towns_a_true_scale_and_its_credit()
    {
        Make(ReportOf(Channel, ChannelPlan));
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Open(PagePath);
        Assert.Superset(
            new HashSet<string> { "Kent", "Artois", "Spare", "Calais" },
            (await reader.DrawnTexts()).ToHashSet()
        );
        Assert.Equal("Made with Natural Earth", await reader.Text(".credit"));
        Assert.Equal("249,248,244,255", await reader.Ask<string>(CornerColour));

        // The depots are 111.6 km apart, and their names stand at the same distance from them.
        var kent = await reader.PlaceOf("Kent");
        var artois = await reader.PlaceOf("Artois");
        double pixels = double.Hypot((double)(kent.X - artois.X), (double)(kent.Y - artois.Y));
        double bar = await reader.Ask<double>("document.querySelector('.scale').getBoundingClientRect().width");
        Assert.Equal("20 km", await reader.Text(".scale"));
        Assert.InRange(20 * pixels / bar, 110, 113);
    }

    [BrowserFact]
    public async Task Streets_load_only_when_the_reader_asks_and_come_with_their_credit()
    {
        using var server = new TileServer();
        string tiles = $"streetMap.tiles={server.Address}{{z}}/{{x}}/{{y}}";
        Make(ReportOf(Channel, ChannelPlan, "--set", tiles, "--set", "streetMap.credit=© Our own"));
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Page.SetOfflineModeAsync(false);
        await reader.Open(PagePath);
        Assert.Empty(server.Paths);

        reader.AllowedServer = server.Address;
        string before = await reader.Page.ScreenshotBase64Async();
        await reader.Click("Streets");
        await reader.Page.WaitForExpressionAsync("!drawn.some(({ text }) => text === 'Calais')");
        await reader.Page.WaitForNetworkIdleAsync(new() { IdleTime = 300 });
        Assert.NotEqual(before, await reader.Page.ScreenshotBase64Async());
        Assert.Equal("© Our own · Made with Natural Earth", await reader.Text(".credit"));

        // The tile that holds Calais.
        Assert.Contains("/9/258/171", server.Paths);
    }

    [BrowserFact]
    public async Task The_mouse_moves_the_map_and_a_resize_keeps_the_zoom()
    {
        Make(ReportOf(Channel, ChannelPlan));
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Open(PagePath);
        double[] fitted = await reader.View();
        var bakery = await reader.PlaceOf("Bakery");
        var mouse = reader.Page.Mouse;
        await mouse.MoveAsync(bakery.X, bakery.Y);
        Assert.StartsWith("Bakery (customer) Street: Rue d'Été 7", await reader.Text("#tip"));

        await mouse.DownAsync();
        await mouse.MoveAsync(bakery.X + 40, bakery.Y);
        await mouse.UpAsync();
        Assert.Equal(40, Math.Round((await reader.PlaceOf("Bakery")).X - bakery.X));
        Assert.Empty(await reader.Texts(".details"));

        await mouse.WheelAsync(0, -300);
        await reader.Page.WaitForExpressionAsync(
            $"document.querySelector('canvas').dataset.view.split(' ')[2] > {1.5 * fitted[2]}"
        );
        double[] zoomed = await reader.View();
        await reader.Page.SetViewportAsync(new() { Width = 800, Height = 700 });
        await reader.Settle();
        Assert.Equal(zoomed, await reader.View());
    }

    [BrowserFact]
    public async Task A_route_is_shown_alone_with_its_stops_numbered_as_in_its_table()
    {
        Make(ReportOf(FleetDay.Problem, FleetDay.Plan));
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Open(PagePath);
        Assert.Contains("c4", await reader.DrawnTexts());
        await reader.Page.ClickAsync("#routes tbody button");
        Assert.Equal(["1", "2", "A", "c1", "c2"], await reader.DrawnTexts());
        Assert.Equal(["Start", "1", "Reload", "2", "Return"], await reader.Texts("#stops td:nth-child(2)"));
        Assert.Equal(["A", "1c1", "A", "2c2", "A"], await reader.Texts(".details li"));

        await reader.Find("B");
        Assert.Equal(["1", "B", "c3"], await reader.DrawnTexts());
        Assert.Equal(["Route 3"], await reader.Texts("#routes td:first-child"));
        Assert.Equal(["c3"], await reader.Texts("#customers td:first-child"));
    }

    [BrowserFact]
    public async Task A_large_plan_names_its_depots_and_reaches_every_customer_with_few_rows_on_the_page()
    {
        Make(ReportOfGrid(customers: 5000));
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Open(PagePath);
        Assert.Equal(50, (await reader.DrawnTexts()).Count(text => text[0] == 'D'));
        Assert.InRange(await reader.Ask<int>("document.querySelectorAll('tr').length"), 0, 700);

        await reader.Find("c4987");
        Assert.Contains("c4987", await reader.DrawnTexts());
        Assert.StartsWith("Route 499 8 c4987", await reader.Text("#stops [aria-current]"));
        Assert.Equal("5,901–6,000 of 6,000 rows", await reader.Text("#stops .status"));

        // A PDF of so many rows would take the browser a long time to make.
        const string Print =
            "dispatchEvent(new Event('beforeprint')); document.querySelectorAll('#stops td:first-child').length";
        await reader.Page.AddStyleTagAsync(new AddTagOptions { Content = ".scroll { display: none }" });
        Assert.Equal(5000, await reader.Ask<int>(Print));
        Assert.StartsWith("Only the first 5,000 of 6,000 rows", await reader.Text("#stops .status"));
        await reader.Page.ClickAsync("#stops input");
        Assert.Equal(6000, await reader.Ask<int>(Print));
    }
}
