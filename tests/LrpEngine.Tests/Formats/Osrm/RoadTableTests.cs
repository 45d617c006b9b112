using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Formats.Osrm;
using LrpEngine.Models;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats.Osrm;

public sealed class RoadTableTests : RoadScratch
{
    public static TheoryData<string> Models => [.. ModelCatalog.Names];

    [Theory]
    [InlineData("roads.json", null, 1)]
    [InlineData("roads.xlsx", null, 1)]
    [InlineData("roads/", "minutes", 60)]
    public async Task Each_way_has_its_own_km_and_time(string form, string? unit, int perHour)
    {
        Customer[] ends = [Shop("Canillo", 42.56819, 1.603231), Shop("Ordino", 42.571034, 1.520662)];
        var problem = Town(0) with
        {
            Customers = ends,
            Units = new() { Time = unit },
        };
        Done(Run("roads", Save(problem), "--osrm", Server.Address, "--out", PathOf(form)));
        var legs = Read(PathOf(form)).Distances;
        Assert.Equal(6, legs.Count);
        Assert.Equal(unit is null ? null : "km", Read(PathOf(form)).Units?.Distance);
        foreach (var (from, to) in ends.Zip(ends.Reverse()))
        {
            var (metres, seconds) = await Server.Leg(from, to);
            var leg = legs.Single(each => (each.From, each.To) == (from.Id, to.Id));
            Assert.Equal(metres / 1000, leg.Distance, 1e-4);
            Assert.Equal(seconds / 3600 * perHour, leg.Duration!.Value, 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_model_gets_a_full_table(string model)
    {
        var problem = JsonNode.Parse(Run("template", model).Output)!.AsObject();
        var rows = problem
            .Select(part => part.Value)
            .OfType<JsonArray>()
            .SelectMany(table => table)
            .OfType<JsonObject>();
        var sites = rows.Where(row => row["x"] is not null || row["latitude"] is not null).ToList();
        foreach (var (site, place) in sites.Zip(Town(sites.Count).Customers))
        {
            site.Remove("x");
            site.Remove("y");
            site["latitude"] = place.Latitude;
            site["longitude"] = place.Longitude;
        }
        Done(Roads(Save("problem.json", problem.ToJsonString())));
        Assert.Equal(sites.Count * (sites.Count - 1), ProblemFile.Read(Out).Distances.Count);
    }

    [Fact]
    public void A_depot_that_shares_an_id_is_renamed_wherever_it_is_named()
    {
        var town = Town(2);
        var problem = town with
        {
            Vehicle = new() { Capacity = 10, Depot = "c0" },
            Depots = [town.Depots[0] with { Id = "c0" }, town.Depots[0] with { Id = "depot-c0" }],
            Customers = [town.Customers[0] with { Depot = "c0" }, town.Customers[1]],
            Scenarios = [Scenario("close c0", "depots.c0.capacity=5", "customers.c0.depot=c0")],
        };
        Assert.Contains("the depot \"c0\" is renamed \"depot-c0-2\"", Done(Roads(Save(problem))).Error);
        var read = Read(Out);
        Assert.Equal(("depot-c0-2", "c0"), (read.Depots[0].Id, read.Customers[0].Id));
        Assert.Equal(("depot-c0-2", "depot-c0-2"), (read.Customers[0].Depot, read.Vehicle.Depot));
        var renamed = Scenario("close depot-c0-2", "depots.depot-c0-2.capacity=5", "customers.c0.depot=depot-c0-2");
        Assert.Equal(renamed, read.Scenarios[0]);

        static Scenario Scenario(params string[] changes) =>
            new() { Name = "S", Changes = [.. changes.Select(ScenarioChange.Parse)] };
    }

    [Fact]
    public void Only_the_legs_of_new_and_refetched_sites_are_asked_for()
    {
        Done(Roads(Save(Town(39))));
        var ferry = new Road
        {
            From = "c0",
            To = "c1",
            Distance = 77,
        };
        var kept = Read(Out).Distances.Where(leg => (leg.From, leg.To) != ("c0", "c1")).Append(ferry);
        var grown = JsonNode.Parse(File.ReadAllText(Save(Town(39) with { Distances = [.. kept] })))!;
        grown["customers"] = JsonNode.Parse(File.ReadAllText(Save(Town(49))))!["customers"]!.DeepClone();
        grown["customers"]!.AsArray().RemoveAt(5);
        Server.Answered.Clear();

        var outcome = Done(Roads(Save("grown.json", grown.ToJsonString()), "--refetch", "c2"));
        Assert.Contains("\"c5\" is not a site, so its legs are dropped", outcome.Error);
        Assert.Contains($"Fetched {49 * 48 - 38 * 37} legs, and kept {38 * 37:N0}.", outcome.Output);
        Assert.Equal(49 * 49 - 38 * 38, Server.Cells);
        Assert.Contains(ferry, Read(Out).Distances);
    }

    [Fact]
    public void A_site_off_the_roads_is_named_and_a_far_one_refused()
    {
        string path = Save(Town(2) with { Customers = [.. Town(2).Customers, Shop("Paris", 48.8566, 2.3522)] });
        var refused = Roads(path);
        Assert.Equal((2, false), (refused.Exit, File.Exists(Out)));
        Assert.Matches(@"error: .*""Paris"" is 69\d\.\d+ km from the nearest road.*--max-move", refused.Error);

        string warnings = Done(Roads(path, "--max-move", "1000")).Error;
        Assert.Matches(@"warning: .*""Paris"" is 69\d", warnings);
        Assert.DoesNotContain("\"c0\"", warnings);
    }

    [Fact]
    public void Many_sites_off_the_map_get_one_error()
    {
        var swapped = Town(30).Customers.Select(shop => Shop(shop.Id, shop.Longitude!.Value, shop.Latitude!.Value));
        var refused = Roads(Save(Town(0) with { Customers = [.. swapped] }));
        string error = Assert.Single(refused.Error.Split('\n'), line => line.StartsWith("error"));
        Assert.Contains("30 of the 31 sites are more than 5 km from a road", error);
    }

    [Fact]
    public async Task A_length_below_0_between_two_points_of_a_street_is_0()
    {
        Customer[] doors = [Shop("a", 42.470513, 1.447144), Shop("b", 42.470522, 1.447133)];
        Assert.InRange((await Server.Leg(doors[0], doors[1])).Length, -2, -0.1);
        Done(Roads(Save(Town(0) with { Customers = doors })));
        Assert.Equal(0, Read(Out).Distances.Single(leg => (leg.From, leg.To) == ("a", "b")).Distance);
    }

    [Fact]
    public void A_site_without_a_way_back_is_named()
    {
        Server.IsInvented = true;
        var problem = Town(0) with { Customers = [Shop("Trap", 42.5, OsrmStandIn.DeadEnd - 0.005)] };
        Assert.Contains("no road leads from a depot to \"Trap\" and back", Done(Roads(Save(problem))).Error);
        Assert.Equal("Trap", Read(Out).Distances.Single(leg => double.IsInfinity(leg.Distance)).From);
    }

    [Fact]
    public void The_example_has_its_whole_table_and_its_page_credits_the_map()
    {
        string example = Path.Join(AppContext.BaseDirectory, "examples", "liechtenstein.json");
        Assert.Contains("Fetched 0 legs, and kept 306.", Done(Roads(example)).Output);
        Assert.Empty(Server.Answered);
        Done(Run("solve", example, "--iterations", "100", "--out", PathOf("plan.html")));
        Assert.Contains("OpenStreetMap contributors, ODbL</h1>", File.ReadAllText(PathOf("plan.html")));
    }

    [Fact]
    public void A_site_that_no_road_reaches_is_named_and_its_legs_are_no_road()
    {
        Server.IsInvented = true;
        Customer[] island =
        [
            Shop("Isle", OsrmStandIn.Strait + 0.01, 1.5),
            Shop("Holm", OsrmStandIn.Strait + 0.01, 1.6),
        ];
        string warnings = Done(Roads(Save(Town(2) with { Customers = [.. Town(2).Customers, .. island] }))).Error;
        Assert.Contains("no road leads from a depot to \"Isle\"", warnings);
        Assert.Contains("no road leads from a depot to \"Holm\"", warnings);
        Assert.DoesNotContain("\"c0\"", warnings);
        Assert.Equal(12, Read(Out).Distances.Count(leg => double.IsInfinity(leg.Distance)));
    }

    [Fact]
    public void Above_2000_sites_the_table_is_sparse_and_the_rest_is_fitted()
    {
        Server.IsInvented = true;
        var isle = Shop("Isle", OsrmStandIn.Strait + 0.01, 1.5) with { SkipCost = 1000 };
        var random = new Random(1);
        var shops = Enumerable
            .Range(0, 1999)
            .Select(at => Shop($"c{at}", 42.45 + 0.1 * random.NextDouble(), 1.45 + 0.3 * random.NextDouble()));
        var problem = Town(0) with
        {
            Customers = [.. shops.Select(shop => shop with { Latest = 9 }), isle],
            Distance = new() { Speed = 99 },
        };
        Assert.Contains("\"Isle\"", Done(Roads(Save(problem))).Error);

        var tables = ProblemSource.ReadTables(Out);
        Assert.InRange(tables["distances"].Rows, 34 * 2000, 45 * 2000);
        Assert.Equal(1.4, tables.Number("distance.detour")!.Value, 0.01);
        Assert.Equal(36, tables.Number("distance.speed")!.Value, 0.1);
        string summary = Done(Run("solve", Out, "--iterations", "500", "--threads", "1")).Output;
        Assert.Matches(@"of the routes' .*legs (is|are) estimated", summary);
        Assert.Contains("It skips 1 of", summary);
    }

    [Fact]
    public void A_sparse_table_joins_a_customer_to_its_8_nearest_depots_and_to_required_ones()
    {
        var town = Town(2000);
        var depots = Enumerable
            .Range(0, 30)
            .Select(at => town.Depots[0] with { Id = $"D{at}", Latitude = 42.52 + at / 1e3 })
            .Select(depot => depot.Id == "D29" ? depot with { Status = SiteStatus.Required } : depot);
        var sites = new RoadSites(ProblemSource.Read(Save(town with { Depots = [.. depots] })).Problem);
        var ends = WantedLegs.Lacking(sites)[sites.Find("c0")].Select(sites.NameOf).Where(name => name[0] == 'D');
        Assert.Equal(Enumerable.Range(0, 8).Append(29).Select(at => $"D{at}"), ends);
    }

    [Fact]
    public void A_solve_says_how_much_rests_on_estimates()
    {
        var problem = new LocationRoutingProblem
        {
            Vehicle = new() { Capacity = 1 },
            Depots =
            [
                new()
                {
                    Id = "D",
                    X = 0,
                    Y = 0,
                },
            ],
            Customers =
            [
                new()
                {
                    Id = "a",
                    X = 3,
                    Y = 0,
                    Demand = 1,
                },
                new()
                {
                    Id = "b",
                    X = 0,
                    Y = 1,
                    Demand = 1,
                },
            ],
            Distance = new() { Missing = MissingRoad.Estimate },
            Distances =
            [
                new()
                {
                    From = "D",
                    To = "a",
                    Distance = 3,
                },
            ],
        };
        var note = problem
            .Solve(new() { IterationLimit = 10 })
            .Diagnostics.Single(each => each.Code == DiagnosticCode.Estimated);
        Assert.Equal("2 of the routes' 4 legs are estimated, which is 25% of their length", note.Message);
    }

    [Fact]
    public void Nothing_is_sent_without_a_server_or_a_globe()
    {
        Assert.Contains("there is no default server", Run("roads", Save(Town(1)), "--out", Out).Error);
        Assert.Contains("need sites with latitude and longitude", Roads(Save("flat.json", Problems.Line)).Error);
        Assert.Empty(Server.Answered);
    }
}
