using System.Text.Json.Nodes;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats.Page;

[Collection(nameof(Browser))]
public sealed class ComparisonPageTests(Browser browser) : PageScratch
{
    private const string OddName = "<img src=x onerror=throw(3)>";

    // Artois takes over Kent's customers, and its rent is halved.
    private const string FromArtois = $$"""
        {"scenario": "{{OddName}}", "whatIf": ["depots.Artois.openingCost*=0.5"],
         "routes": [{"depot": "Artois", "stops": ["Bakery", "{{OddId}}"]}, {"depot": "Artois", "stops": ["Mill"]}]}
        """;

    private string[] Compare =>
        ["compare", Save("p.json", Channel), Save("today.json", ChannelPlan), Save("other.json", FromArtois)];

    [Fact]
    public void Without_scripts_it_gives_costs_depots_fleet_and_the_customers_who_move()
    {
        var page = Make(Compare);
        Assert.Contains($"more {OddName}: +", page.Headline);
        Assert.Equal(["Kent"], page.Column("What changes", "Closes"));
        Assert.Equal("3,000", page.Column("Cost by part", "today £ per year")[0]);
        Assert.Equal("−2,000 (−66.7%)", page.Column("Cost by part", $"{OddName} change £ per year")[0]);
        Assert.Equal(["closes", "open, 3 customers"], page.Column("Depots", OddName));
        Assert.Equal(["0 (−1)", "2 (+1)"], page.Column("Fleet", $"{OddName} vehicles"));
        Assert.Equal(["Bakery", OddId], page.Column("Each customer who moves", "Customer"));
        Assert.DoesNotContain("<img", page.Html);
    }

    [BrowserFact]
    public async Task The_maps_stand_side_by_side_and_fit_a_phone()
    {
        const string Tops = "[...document.querySelectorAll('canvas')].map(map => map.getBoundingClientRect().top)";
        Make(Compare);
        await using var reader = await Reader.At(browser, Reader.Desk);
        await reader.Open(PagePath);
        double[] tops = await reader.Ask<double[]>(Tops);
        Assert.Equal([tops[0], tops[0]], tops);

        await reader.Page.SetViewportAsync(new() { Width = 390, Height = 800 });
        await reader.Settle();
        Assert.InRange(await reader.Ask<int>("document.documentElement.scrollWidth"), 300, 390);
    }

    [Fact]
    public void A_page_says_why_no_scenario_has_a_plan()
    {
        string problem = Channel.With(
            "'routeRepeats'",
            "'scenarios': [{'scenario': 'Free', 'change': 'unpin'}], 'routeRepeats'"
        );
        var page = Make(["scenarios", Save("p.json", problem), "--set", "vehicle.capacity=4"], exit: 1);
        Assert.Equal(["infeasible", "infeasible"], page.Column("Plans", "Outcome"));
        Assert.Equal(["Plans", "What stands in the way", "What changes"], page.Titles);
    }

    /// <summary>The manual's figures are from a longer search.</summary>
    [Fact]
    public void The_dairys_scenarios_cost_what_the_manual_says()
    {
        string dairy = Path.Join(Path.GetDirectoryName(Example), "dairy.xlsx");
        string[] manual = File.ReadAllLines(Path.Join(AppContext.BaseDirectory, "docs", "scenarios.md"));
        var page = Make([
            "scenarios",
            dairy,
            "--iterations",
            "30000",
            "--out",
            PathOf("options.json"),
            "--plans",
            PathOf("plans"),
        ]);
        var plans = JsonNode.Parse(File.ReadAllText(PathOf("options.json")))!["plans"]!.AsArray();
        Assert.Equal(5, page.Titles.Count(title => title.StartsWith("Map: ", StringComparison.Ordinal)));
        Assert.All(plans, plan =>
        {
            string row = manual.Single(line => line.StartsWith($"{plan!["plan"]}  ", StringComparison.Ordinal));
            double stated = double.Parse(row.Split("  ", StringSplitOptions.RemoveEmptyEntries)[1]);
            Assert.Equal(stated, (double)plan!["cost"]!, 0.02 * stated);
        });
        Assert.Equal(0, Run("compare", dairy, PathOf("plans/Redesign.json"), PathOf("plans/Keep_Dublin.json")).Exit);
        Assert.Equal(0, Run("report", dairy, PathOf("plans/Redesign_for_growth.json")).Exit);
    }
}
