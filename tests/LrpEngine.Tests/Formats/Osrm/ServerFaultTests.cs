using LrpEngine.Formats;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats.Osrm;

public sealed class ServerFaultTests : RoadScratch
{
    private const string Ends = """ "sources": [{"distance": 0}], "destinations": [{"distance": 0}] """;

    [Theory]
    [InlineData(49, 8000)]
    [InlineData(10_000, 400)]
    public async Task The_table_is_cut_to_the_limits_of_the_server(int cells, int characters)
    {
        var whole = await new OsrmServer(Server.Address).AddRoadsAsync(Town(20));
        (Server.MostCells, Server.LongestTarget) = (cells, characters);
        var cut = await new OsrmServer(Server.Address).AddRoadsAsync(Town(20));
        Assert.Equal(21 * 20, cut.NewLegs);
        Assert.Equal(whole.Problem, cut.Problem);
        Assert.InRange(Server.Answered.Count, 5, 40);
    }

    [Fact]
    public void What_may_pass_is_tried_again()
    {
        Queue<int> statuses = new([503, 429, 502]);
        Server.Fault = _ => statuses.TryDequeue(out int status) ? new(status, "", "Retry-After: 0\r\n") : null;
        Done(Roads(Save(Town(2))));
        Assert.Empty(statuses);
    }

    [Theory]
    [InlineData(200, "<html>Welcome</html>", "does not answer as OSRM does")]
    [InlineData(200, """{"code": "Ok"}""", "does not list the sites")]
    [InlineData(200, $$"""{"code": "Ok", {{Ends}}, "durations": [[1]]}""", "its distances are missing")]
    [InlineData(200, $$"""{"code": "Ok", {{Ends}}, "durations": [[1]], "distances": [[1, 2]]}""", "not as many")]
    [InlineData(200, $$"""{"code": "Ok", {{Ends}}, "durations": [[1]], "distances": [[-500]]}""", "a leg is negative")]
    [InlineData(400, """{"code": "TooBig"}""", "even a single leg")]
    [InlineData(400, """{"code": "secret", "message": "secret"}""", "a code that OSRM does not have")]
    [InlineData(302, "", "redirects")]
    [InlineData(401, "secret", "refuses access")]
    [InlineData(500, "", "HTTP 500")]
    [InlineData(0, "", "broke off")]
    [InlineData(-1, "", "no answer within 0.05 s")]
    public void A_failure_is_an_error_without_secrets(int status, string body, string error)
    {
        Server.MostCells = status > 0 ? 1 : 100;
        Server.Fault = _ => new(status, body, status == 302 ? $"Location: {Server.Address}/elsewhere\r\n" : "");
        string address = $"{Server.Address.Replace("//", "//me:secret@")}/secret?key=secret";
        string[] patience = ["--osrm-retries", "0", "--osrm-timeout", status < 0 ? "0.05" : "30"];
        var outcome = Run(["roads", Save(Town(1)), "--osrm", address, "--out", Out, .. patience]);
        Assert.Equal(5, outcome.Exit);
        Assert.Matches($"error: the road server at {Server.Address} .*{error}", outcome.Error);
        Assert.DoesNotContain("secret", outcome.Error + outcome.Output);
        Assert.Equal([PathOf("problem.json")], Directory.GetFiles(Folder));
    }

    [Theory]
    [InlineData("--osrm", "me:secret@localhost")]
    [InlineData("--osrm", "ftp://me:secret@localhost")]
    [InlineData("--osrm", "http://localhost:1/secret@localhost")]
    [InlineData("--seed=http://me:secret@localhost")]
    [InlineData("http://me:secret@localhost")]
    public void An_address_that_is_mistyped_is_not_repeated(params string[] options)
    {
        var outcome = Run(["roads", Save(Town(1)), "--out", Out, .. options]);
        Assert.Equal(2, outcome.Exit);
        Assert.DoesNotContain("secret", outcome.Error);
    }

    [Fact]
    public void Credentials_and_the_path_go_to_the_server()
    {
        Server.Proxy = target => target.Replace("/osrm", "").Replace("&key=k", "");
        string address = $"{Server.Address.Replace("//", "//me:p%2Fw@")}/osrm/route/v1/truck?key=k";
        Done(Run("roads", Save(Town(1)), "--osrm", address, "--out", Out));
        var request = Assert.Single(Server.Answered);
        Assert.StartsWith("/osrm/table/v1/truck/", request.Target);
        Assert.Equal("k", request.Option("key"));
        Assert.Contains($"Authorization: Basic {Convert.ToBase64String("me:p/w"u8)}", request.Headers);
    }

    [Theory]
    [InlineData("/osrm", "does not understand the path")]
    [InlineData("?key=k", "a query of its own")]
    public void Without_a_proxy_a_path_or_a_query_is_named_as_the_fault(string ending, string error) =>
        Assert.Contains(error, Run("roads", Save(Town(1)), "--osrm", Server.Address + ending, "--out", Out).Error);

    [Fact]
    public void A_site_that_was_off_one_map_is_asked_for_again()
    {
        string far = """{"distance": 800000}""";
        string cells = """ "durations": [[0, 0], [0, 0]], "distances": [[0, 0], [0, 0]] """;
        string ends = $""" "sources": [{far}, {far}], "destinations": [{far}, {far}] """;
        Server.Fault = _ => new(200, $$"""{"code": "Ok", {{ends}}, {{cells}}}""");
        Assert.Contains("800.00 km from the nearest road", Roads(Save(Town(1))).Error);
        Server.Fault = _ => null;
        Assert.Contains("Fetched 2 legs.", Done(Roads(Save(Town(1)))).Output);
        Assert.All(Read(Out).Distances, leg => Assert.InRange(leg.Distance, 0.01, 5));
    }

    [Fact]
    public void A_run_does_not_go_on_with_a_server_that_has_other_roads()
    {
        Server.MostCells = 25;
        Server.Fault = _ => Server.Answered.IsEmpty ? null : HttpAnswer.Dropped;
        Assert.Equal(5, Roads(Save(Town(9)), "--osrm-retries", "0", "--osrm-requests", "1").Exit);

        Server.Fault = _ => new(200, $$"""{"code": "Ok", {{Ends}}, "durations": [[6000]], "distances": [[9000]]}""");
        var refused = Roads(Save(Town(9)));
        Assert.Equal(2, refused.Exit);
        Assert.Matches(@"roads.json.legs: .*another map or profile.*is now 9.00 km in 100.0 minutes", refused.Error);

        Server.Fault = _ => null;
        Assert.Contains("in an earlier run", Done(Roads(Save(Town(9)))).Output);
    }

    [Fact]
    public void A_run_goes_on_from_the_whole_answers_that_it_kept_for_sites_that_have_not_moved()
    {
        Server.MostCells = 25;
        Server.Fault = _ => Server.Answered.Count < 3 ? null : HttpAnswer.Dropped;
        var failed = Roads(Save(Town(9)), "--osrm-retries", "0", "--osrm-requests", "1");
        Assert.Equal((5, false), (failed.Exit, File.Exists(Out)));
        Assert.Contains("It has 70 legs so far", failed.Error);

        // As if it had been killed while it wrote the third.
        File.WriteAllBytes($"{Out}.legs", File.ReadAllBytes($"{Out}.legs")[..^7]);
        Server.Fault = _ => null;
        var moved = Town(9) with { Customers = [Shop("c0", 42.56819, 1.603231), .. Town(9).Customers.Skip(1)] };
        Assert.Matches(@"Fetched 90 legs, (32|40) of them in an earlier run", Done(Roads(Save(moved))).Output);
        Assert.False(File.Exists($"{Out}.legs"));
        var resumed = Read(Out);
        Done(Roads(Save(moved)));
        Assert.Equal(Read(Out), resumed);
    }

    [Fact]
    public void A_file_in_the_place_of_the_journal_is_left_alone()
    {
        string mine = Save("roads.json.legs", "mine");
        Assert.Contains("holds something else", Roads(Save(Town(1))).Error);
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    [Fact]
    public async Task The_library_goes_on_after_a_cancellation()
    {
        using var cancellation = new CancellationTokenSource();
        Server.MostCells = 25;
        Server.Fault = _ =>
        {
            if (Server.Answered.Count == 2)
                cancellation.Cancel();
            return cancellation.IsCancellationRequested ? HttpAnswer.Silence : null;
        };
        var osrm = new OsrmServer(Server.Address) { Requests = 1 };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            osrm.AddRoadsAsync(Town(9), null, cancellation.Token)
        );
        Server.Fault = _ => null;
        Assert.Equal(90, (await osrm.AddRoadsAsync(Town(9))).Problem.Distances.Count);

        // One leg is asked for twice, to see that the roads are the same.
        Assert.Equal(100 + 1, Server.Cells);
    }
}
