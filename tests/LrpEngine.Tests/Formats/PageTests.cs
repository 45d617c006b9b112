using LrpEngine.Tests.Support;
using PuppeteerSharp;

namespace LrpEngine.Tests.Formats;

/// <summary>The report, in a real browser that is offline.</summary>
public sealed class PageTests : Scratch
{
    private const string Drawn = "canvas[data-state=drawn]";
    private const string View = "document.querySelector('canvas').dataset.view";
    private const string Text = "document.querySelector('main').innerText";

    [NeedsProgram("chromium", "google-chrome")]
    public Task The_map_zooms_pans_and_tells_of_a_site_whose_id_stays_text() =>
        WithPage(
            async (page, open) =>
            {
                const string Id = "</script><img src=x onerror=throw(1)>";
                await open([
                    "solve",
                    Save("p.json", Problems.Line.With("'c2'", $"'{Id}'", "'A'", "'<b>A'")),
                    "--iterations",
                    "100",
                ]);
                await page.WaitForSelectorAsync(Drawn);
                var box = await (await page.QuerySelectorAsync("canvas")).BoundingBoxAsync();
                async Task<decimal[]> Viewed() =>
                    [
                        .. (await page.EvaluateExpressionAsync<string>(View))
                            .Split(' ')
                            .Select(part => decimal.Parse(part)),
                    ];
                decimal[] fitted = await Viewed();
                decimal x = box.X + fitted[1] + fitted[0] / 2;
                decimal y = box.Y + fitted[2];
                await page.Mouse.MoveAsync(x, y);
                Assert.StartsWith(
                    $"{Id}\nDemand: 5\nRoute",
                    await page.EvaluateExpressionAsync<string>("document.getElementById('tip').textContent")
                );
                Assert.Equal(
                    0,
                    await page.EvaluateExpressionAsync<int>("document.querySelectorAll('img, main b').length")
                );

                await page.Mouse.DownAsync();
                await page.Mouse.MoveAsync(x + 40, y);
                await page.Mouse.UpAsync();
                Assert.Equal(40, Math.Round((await Viewed())[1] - fitted[1]));
                await page.Mouse.WheelAsync(0, -300);
                await page.WaitForExpressionAsync($"parseFloat({View}) > 1.5 * {fitted[0]}");
            }
        );

    [NeedsProgram("chromium", "google-chrome")]
    public Task Each_model_shows_its_own_chart() =>
        WithPage(
            async (page, open) =>
            {
                (string Example, string Chart)[] charts =
                [
                    ("pharmacies", "Stock over time"),
                    ("wholesaler", "Stock over time"),
                    ("heating-oil", "Load after each stop"),
                    ("drinks", "Schedule"),
                    ("pellets", "Period 6"),
                ];
                foreach (var (name, chart) in charts)
                {
                    await open([
                        "solve",
                        Path.Join(Path.GetDirectoryName(Example), $"{name}.json"),
                        "--iterations",
                        "3000",
                    ]);
                    await page.WaitForSelectorAsync(Drawn);
                    Assert.All(
                        (string[])[chart, "Depot use", "Vehicle use", "Cost over search time"],
                        Holds(await page.EvaluateExpressionAsync<string>(Text))
                    );
                    Assert.DoesNotContain(
                        "NaN",
                        await page.EvaluateExpressionAsync<string>("document.querySelector('main').innerHTML")
                    );
                }
                const string Picture = "document.querySelector('canvas').toDataURL()";
                string all = await page.EvaluateExpressionAsync<string>(Picture);
                await page.SelectAsync("#period", "Period 2");
                Assert.NotEqual(all, await page.EvaluateExpressionAsync<string>(Picture));
            }
        );

    [NeedsProgram("chromium", "google-chrome")]
    public Task A_page_without_coordinates_has_no_map_and_a_sweep_has_its_chart() =>
        WithPage(
            async (page, open) =>
            {
                string problem = Save(
                    "p.json",
                    """
                    {"model": "location-routing", "vehicle": {"capacity": 9}, "depots": [{"id": "A"}],
                     "customers": [{"id": "c", "demand": 1}],
                     "distances": [{"from": "A", "to": "c", "distance": 7}]}
                    """
                );
                await open(["solve", problem, "--iterations", "10"]);
                Assert.Null(await page.QuerySelectorAsync("canvas"));
                Assert.Contains("Depot use", await page.EvaluateExpressionAsync<string>(Text));
                await open(["sweep", problem, "--set", "routeRepeats=1..3", "--iterations", "10"]);
                Assert.Equal(3, (await page.QuerySelectorAllAsync("circle")).Length);
            }
        );

    [NeedsProgram("chromium", "google-chrome")]
    public Task The_map_is_cut_where_it_has_no_sites_and_legs_go_the_short_way_round() =>
        WithPage(
            async (page, open) =>
            {
                const string Longitudes =
                    "{ const map = project(data.sites); [...map.xs].map(x => x * 360 / map.turn) }";
                const string Wraps =
                    "{ const map = project(data.sites); RouteMap.prototype.wrap.call(map, 0, 2) / map.turn }";
                await open([
                    "solve",
                    Save(
                        "p.json",
                        """
                        {"model": "location-routing", "vehicle": {"capacity": 9},
                         "depots": [{"id": "A", "latitude": 0, "longitude": -10}],
                         "customers": [{"id": "b", "latitude": 0, "longitude": 90, "demand": 1},
                                       {"id": "c", "latitude": 0, "longitude": -170, "demand": 1}]}
                        """
                    ),
                    "--iterations",
                    "10",
                ]);
                await page.WaitForSelectorAsync(Drawn);
                double[] longitudes = await page.EvaluateExpressionAsync<double[]>(Longitudes);
                Assert.Equal([0, 100, 200], longitudes.Select(degrees => Math.Round(degrees)));
                Assert.Equal(-1, await page.EvaluateExpressionAsync<double>(Wraps));
            }
        );

    [NeedsProgram("chromium", "google-chrome")]
    public Task A_fleets_page_has_its_reloads_times_and_skipped_customers() =>
        WithPage(
            async (page, open) =>
            {
                await open(["report", Save("p.json", FleetDay.Problem), Save("plan.json", FleetDay.Plan)]);
                await page.WaitForSelectorAsync(Drawn);
                Task<string> Told(string id) =>
                    page.EvaluateExpressionAsync<string>(
                        $"describe.site(sites.id.indexOf('{id}')).filter(Boolean).join()"
                    );
                Assert.Equal(
                    [
                        [0, 2, 0, 3, 0],
                        [0, 3],
                        [1, 4],
                    ],
                    await page.EvaluateExpressionAsync<int[][]>("data.routes.map(route => route.path)")
                );
                Assert.Contains(
                    "Open: 08:00 to 08:00,Route 1, van from A,Trip: 1, Share: 100.0%, Arrival: 08:00",
                    await Told("c1")
                );
                Assert.Contains("Route 2, bike from A,Share: 50.0%, Arrival: 08:15", await Told("c2"));
                Assert.Contains("Skipped", await Told("c4"));
                Assert.All(
                    ["Fleet", "Skipped", "07:19", "09:15"],
                    Holds(await page.EvaluateExpressionAsync<string>(Text))
                );
            }
        );

    [NeedsProgram("chromium", "google-chrome")]
    public Task A_page_with_days_opens_on_the_busiest_and_shows_the_one_that_is_chosen() =>
        WithPage(
            async (page, open) =>
            {
                await open(["report", Save("p.json", TwoDays.Problem), Save("plan.json", TwoDays.Plan)]);
                await page.WaitForSelectorAsync(Drawn);
                Task<string> Told(string id) =>
                    page.EvaluateExpressionAsync<string>(
                        $"describe.site(sites.id.indexOf('{id}')).filter(Boolean).join()"
                    );
                Assert.Matches("Skipped,Cost to serve: 145.5$", await Told("c"));
                Assert.Contains("Nearest customer: c", await Told("N"));
                Assert.Contains("Site: A", await Told("large"));
                Assert.Contains("Q (not chosen)", await Told("Q"));
                Assert.All(
                    ["large (15)", "Day by day", "Cost to serve"],
                    Holds(await page.EvaluateExpressionAsync<string>(Text))
                );

                await page.SelectAsync("select[aria-label=Day]", "2026-03-09");
                Assert.Contains("Route 3, from N", await Told("c"));
                string text = await page.EvaluateExpressionAsync<string>(Text);
                Assert.Contains("large (6), N (4)", text);
                Assert.DoesNotContain("large (15)", text);
            }
        );

    private static Action<string> Holds(string text) => part => Assert.Contains(part, text);

    /// <summary>
    /// The test's second argument runs a command into a page, and opens it. No page may fail, or ask for anything.
    /// </summary>
    private async Task WithPage(Func<IPage, Func<string[], Task>, Task> test)
    {
        await using var browser = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = NeedsProgramAttribute.Find("chromium", "google-chrome"),
                DefaultViewport = new() { Width = 1300, Height = 900 },
                Args =
                [
                    "--disable-gpu",
                    "--disable-background-networking",
                    "--disable-component-update",
                    .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [],
                ],
            }
        );
        var page = await browser.NewPageAsync();
        var faults = new List<string>();
        page.PageError += (_, error) => faults.Add(error.Message);
        page.Request += (_, sent) =>
            faults.AddRange(sent.Request.Url.StartsWith("http", StringComparison.Ordinal) ? [sent.Request.Url] : []);
        await page.SetOfflineModeAsync(true);
        await test(page, args =>
        {
            Assert.Equal(0, Run([.. args, "--out", PathOf("page.html")]).Exit);
            return page.GoToAsync(new Uri(PathOf("page.html")).AbsoluteUri);
        });
        Assert.Empty(faults);
    }
}
