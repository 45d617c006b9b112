using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats.Page;

/// <summary>Makes pages of a few small plans.</summary>
public abstract class PageScratch : Scratch
{
    /// <summary>
    /// Van starts at Home, loads at the idle base Store, and reaches Shop 30 minutes late. It calls there twice.
    /// </summary>
    protected const string Chain = """
        {"model": "supply-chain", "units": {"time": "minutes", "quantity": "crates"},
         "products": [{"id": "Beer", "weight": 1, "volume": 1}],
         "sites": [{"id": "Home", "x": 0, "y": 0, "earliest": 480}, {"id": "Store", "x": 30, "y": 0},
                   {"id": "Shop", "x": 30, "y": 40, "earliest": 500, "latest": 520, "lateCost": 1}],
         "stocks": [{"site": "Store", "product": "Beer", "quantity": 9}],
         "demands": [{"site": "Shop", "product": "Beer", "quantity": 6}],
         "vehicles": [{"id": "Van"}],
         "bases": [{"vehicle": "Van", "site": "Home"}, {"vehicle": "Van", "site": "Store"}]}
        """;

    protected const string ChainPlan = """
        {"routes": [{"depot": "Home", "vehicle": "Van", "stops": ["Store", "Shop", "Store", "Shop"], "startCargo": {},
                     "cargo": [{"Beer": 4}, {"Beer": -4}, {"Beer": 2}, {"Beer": -2}]}]}
        """;

    /// <summary>The depot gets 20, and ships 8 and then 12. Customer a uses 5 a week, and b 10 in the last.</summary>
    protected const string Weeks = """
        {"model": "multi-period", "periods": 2, "units": {"period": "week"}, "vehicle": {"capacity": 50},
         "depots": [{"id": "D", "x": 0, "y": 0, "capacity": 40, "initialStock": 10}],
         "customers": [{"id": "a", "x": 10, "y": 0, "capacity": 9}, {"id": "b", "x": 0, "y": 10, "capacity": 10}],
         "demands": [{"customer": "a", "period": 1, "quantity": 5}, {"customer": "a", "period": 2, "quantity": 5},
                     {"customer": "b", "period": 2, "quantity": 10}]}
        """;

    protected const string WeeksPlan = """
        {"receipts": [{"depot": "D", "period": 1, "quantity": 20}],
         "routes": [{"depot": "D", "period": 1, "stops": ["a"], "quantities": [8]},
                    {"depot": "D", "period": 2, "stops": ["a", "b"], "quantities": [2, 10]}]}
        """;

    /// <summary>Two depots either side of the Channel. The user's own columns have markup and accents.</summary>
    protected const string Channel = """
        {"model": "location-routing", "name": "<i>Channel</i>", "routeRepeats": 250,
         "units": {"currency": "£", "quantity": "crates", "time": "hours", "period": "year"},
         "vehicle": {"capacity": 10, "speed": 50},
         "depots": [{"id": "Kent", "latitude": 51.15, "longitude": 0.87, "openingCost": 1000},
                    {"id": "Artois", "latitude": 50.6, "longitude": 2.2, "openingCost": 2000},
                    {"id": "Spare", "latitude": 51.3, "longitude": 2.9, "openingCost": 3000}],
         "customers": [
           {"id": "Bakery", "latitude": 51.28, "longitude": 1.08, "demand": 4, "serviceTime": 0.5,
            "extra": {"Street": "Rue d'Été 7", "Postcode": 12345}},
           {"id": "</script><img src=x onerror=throw(1)>", "latitude": 51.35, "longitude": 0.5, "demand": 5,
            "extra": {"<b>Gate</b>": "<img src=x onerror=throw(2)>"}},
           {"id": "Mill", "latitude": 50.72, "longitude": 1.7, "demand": 3}]}
        """;

    protected const string OddId = "</script><img src=x onerror=throw(1)>";

    protected const string ChannelPlan = $$"""
        {"routes": [{"depot": "Kent", "stops": ["Bakery", "{{OddId}}"]}, {"depot": "Artois", "stops": ["Mill"]}]}
        """;

    protected string PagePath => PathOf("page.html");

    protected static string[] SolveExample(string name) =>
        ["solve", Path.Join(Path.GetDirectoryName(Example), name), "--iterations", "2000", "--threads", "1"];

    protected string[] ReportOf(string problem, string plan, params string[] options) =>
        ["report", Save("problem.json", problem), Save("plan.json", plan), .. options];

    /// <summary>Customers c0, c1 and so on in rows of 100. Each ten are a route, and each row has a depot.</summary>
    protected string[] ReportOfGrid(int customers)
    {
        var all = Enumerable.Range(0, customers);
        var depots = all.Where(at => at % 100 == 0)
            .Select(at => $$"""{"id": "D{{at / 100}}", "x": {{at % 7 * 15}}, "y": {{at / 100}}.5}""");
        var sites = all.Select(at => $$"""{"id": "c{{at}}", "x": {{at % 100}}, "y": {{at / 100}}, "demand": 1}""");
        var routes = all.Chunk(10)
            .Select(stops => $$"""{"depot": "D{{stops[0] / 100}}", "stops": ["c{{string.Join("\", \"c", stops)}}"]}""");
        string problem = $$"""
            {"model": "location-routing", "vehicle": {"capacity": 10},
             "depots": [{{string.Join(", ", depots)}}], "customers": [{{string.Join(", ", sites)}}]}
            """;
        return ReportOf(problem, $$"""{"routes": [{{string.Join(", ", routes)}}]}""");
    }

    private protected PlainPage Make(string[] command, int exit = 0)
    {
        var outcome = Run([.. command, "--out", PagePath]);
        Assert.True(outcome.Exit == exit, outcome.Error + outcome.Output);
        return new(File.ReadAllText(PagePath));
    }
}
