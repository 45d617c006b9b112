using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

/// <summary>
/// The files in Stored were written or read by a release, one folder for each format version, and the costs here are
/// that release's. They are never written anew.
/// </summary>
public sealed class StoredFileTests : Scratch
{
    private const string NoFlag = "--not-a-flag";

    public static TheoryData<string> Models =>
        ["location-routing", "reorder-point", "multi-product", "multi-period", "refill", "supply-chain"];

    public static TheoryData<string, double> Templates =>
        new()
        {
            { "location-routing", 176854.06590275594 },
            { "reorder-point", 5386.576944406297 },
            { "multi-product", 7225.98873633432 },
            { "multi-period", 1458.82710483434 },
            { "refill", 218.21232491119486 },
            { "supply-chain", 414.8027384321813 },
        };

    /// <summary>Each has a road table and own data. Half are on the globe, with gaps that are estimated.</summary>
    public static TheoryData<string, double> WithRoads =>
        new()
        {
            { "location-routing-roads", 174265.4621690061 },
            { "reorder-point-roads", 5449.160021851429 },
            { "multi-product-roads", 7090.898912708882 },
            { "multi-period-roads", 1461.1 },
            { "refill-roads", 216.26812438690527 },
            { "supply-chain-roads", 416.9 },
        };

    [Theory]
    [MemberData(nameof(Templates))]
    public void Stored_problems_plans_and_checkpoints_open_at_their_cost(string name, double cost)
    {
        var problem = ProblemFile.Read(Stored($"{name}.json"));
        Assert.Equal(problem, ProblemFile.Read(Stored($"{name}.xlsx")));
        Assert.All(["plan.json", "plan.xlsx", "checkpoint.json", "checkpoint.xlsx"], form =>
            AssertCosts(cost, problem, $"{name}.{form}")
        );
    }

    [Theory]
    [MemberData(nameof(WithRoads))]
    public void Stored_roads_and_own_data_open_whole_in_every_form(string name, double cost) =>
        Assert.All([".json", ".xlsx", ""], form =>
        {
            Assert.Equal(0, Run("convert", Stored(name + form), PathOf($"again{form}.json")).Exit);
            AssertHolds(Json(Stored($"{name}.json")), Json(PathOf($"again{form}.json")));
            AssertCosts(cost, ProblemFile.Read(Stored(name + form)), $"{name}.plan{form}");
            Assert.Equal(0, Run("check", Stored(name + form), Stored($"{name}.plan{form}")).Exit);
        });

    [Theory]
    [MemberData(nameof(Models))]
    public void A_stored_plan_is_written_again_with_every_figure_that_it_had(string model)
    {
        string name = Stored($"{model}-roads");
        Assert.Equal(0, Run("report", $"{name}.json", $"{name}.plan.json", "--out", PathOf("again.json")).Exit);
        var stored = Json($"{name}.plan.json").AsObject();
        stored.Remove("run");
        AssertHolds(stored, Json(PathOf("again.json")));
    }

    [Theory]
    [InlineData("trips-and-shares")]
    [InlineData("plants-and-days")]
    public void A_stored_plan_of_version_2_is_written_again_with_every_figure_that_it_had(string stored)
    {
        string name = Path.Join(AppContext.BaseDirectory, "Formats", "Stored", "2", stored);
        Assert.Equal(0, Run("check", $"{name}.json", $"{name}.plan.json").Exit);
        Assert.Equal(0, Run("report", $"{name}.json", $"{name}.plan.json", "--out", PathOf("again.json")).Exit);
        AssertHolds(Json($"{name}.plan.json"), Json(PathOf("again.json")));
    }

    [Theory]
    [InlineData("location-routing", 176854.06590275594)]
    [InlineData("location-routing-roads", 174265.4621690061)]
    [InlineData("refill", 218.21232491119486)]
    [InlineData("refill-roads", 216.26812438690527)]
    public void Stored_sol_files_open_at_their_cost(string name, double cost) =>
        AssertCosts(cost, ProblemFile.Read(Stored($"{name}.json")), $"{name}.plan.sol");

    /// <summary>Taken for fields of these names, the columns would rule this plan out.</summary>
    [Theory]
    [InlineData("own-columns.xlsx")]
    [InlineData("own-columns")]
    [InlineData("own-columns.json")]
    public void Own_columns_called_volume_earliest_and_site_stay_the_users_and_reach_the_output(string name)
    {
        Assert.All(["own-columns.plan.json", "own-columns.plan"], plan =>
            AssertCosts(190, ProblemFile.Read(Stored(name)), plan)
        );
        var solved = Run(
            "solve",
            Stored(name),
            "--iterations",
            "500",
            "--threads",
            "1",
            "--out",
            PathOf("plan.json"),
            "--out",
            PathOf("plan/")
        );
        Assert.Equal(0, solved.Exit);
        var plan = Json(PathOf("plan.json"));
        Assert.Equal(190, (double)plan["cost"]!);
        IEnumerable<string> Own(string table) =>
            plan[table]!
                .AsArray()
                .Select(row => row!["extra"]!)
                .Select(own => $"{own["volume"]}, {own["earliest"]}, {own["site"]}");
        Assert.Equal(["1, 500, Yard", "2, 600, Yard"], Own("depotExtras"));
        Assert.Equal(["70, 900, North", "80, after lunch, B", "90, 700, South"], Own("customerExtras"));
        string stops = File.ReadAllText(PathOf("plan/stops.csv"));
        Assert.Contains("extra.volume,extra.earliest,extra.site", stops);
        Assert.Contains("80,after lunch,B", stops);
    }

    /// <summary>The first word that is not understood gets the blame, so an unknown last one stops the run.</summary>
    [Fact]
    public void Every_released_verb_and_flag_is_still_accepted()
    {
        static string Blamed(string line) => Run([.. line.Split(' '), NoFlag]).Error.Split('"')[1];
        Assert.Equal("--gone", Blamed("solve FILE --gone 1"));
        Assert.Equal("gone", Blamed("gone FILE"));
        Assert.All(File.ReadAllLines(Stored("command.txt")), line => Assert.Equal(NoFlag, Blamed(line)));
        Assert.All(["--help", "-h", "-?", "--version"], flag => Assert.Equal(0, Run(flag).Exit));
    }

    private static string Stored(string name) => Path.Join(AppContext.BaseDirectory, "Formats", "Stored", "1", name);

    private static JsonNode Json(string path) => JsonNode.Parse(File.ReadAllText(path))!;

    private static void AssertCosts(double cost, Problem problem, string plan)
    {
        var found = problem.Check(PlanFile.Read(Stored(plan), problem));
        Assert.Empty(found.BrokenRules);
        Problems.AssertClose(cost, found.Plan.Cost);
    }

    /// <summary>A later release may add fields, but may not drop or change one.</summary>
    private static void AssertHolds(JsonNode? stored, JsonNode? now)
    {
        switch (stored)
        {
            case JsonObject fields:
                Assert.All(fields, field => AssertHolds(field.Value, now?[field.Key]));
                break;
            case JsonArray rows:
                Assert.Equal(rows.Count, now?.AsArray().Count);
                Assert.All(rows, (row, i) => AssertHolds(row, now![i]));
                break;
            case JsonValue value when value.TryGetValue(out double number):
                Problems.AssertClose(number, (double)now!, scale: 1);
                break;
            default:
                Assert.Equal(stored?.ToString(), now?.ToString());
                break;
        }
    }
}
