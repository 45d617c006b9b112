using System.Text;
using LrpEngine.Cluster.Clients;
using LrpEngine.Cluster.Protocol;
using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cluster;

public sealed class ClusterTests : ClusterScratch
{
    [Fact]
    public async Task Every_model_gives_the_plan_that_it_gives_locally()
    {
        using var first = await StartWorker();
        using var second = await StartWorker(settings => settings with { Threads = 2 });

        // The larger ones are cut into regions, first solve a location-routing problem, or come in several chunks.
        string[] generated =
        [
            "location-routing --customers 6000 --depots 80",
            "location-routing --customers 150 --depots 6 --kinds 3 --windows wide --rules all",
            "location-routing --customers 1600 --depots 70 --kinds 3 --rules all",
            "location-routing --customers 30 --depots 3 --sizes 2 --plants 2 --kinds 2 --rules all --days 12",
            "multi-period --customers 60 --depots 4",
            "refill --customers 400",
            "supply-chain --sites 130",
        ];
        foreach (var (i, options) in generated.Index())
            Assert.Equal(0, Run(["generate", .. options.Split(' '), "--out", PathOf($"p{i}.json")]).Exit);
        string[] problems =
        [
            .. Directory.GetFiles(Path.GetDirectoryName(Example)!, "*.json"),
            .. Directory.GetFiles(Folder, "p*.json"),
        ];
        Assert.All(problems, problem => AssertSamePlan(problem, 6000, $"{first.Address}"));
        Assert.InRange(
            Log.Count(line =>
                line.Contains("ends after", StringComparison.Ordinal)
                && !line.Contains(" 0 units", StringComparison.Ordinal)
            ),
            problems.Length,
            2 * problems.Length
        );
    }

    [Fact]
    public async Task Sweep_and_bench_use_the_cluster()
    {
        using var worker = await StartWorker();
        string[] sweep = ["sweep", Example, "--depots", "2..3", "--iterations", "3000", "--out", "-"];
        Assert.Equal(Run(sweep).Output, Run([.. sweep, "--cluster", $"{worker.Address}"]).Output);
        Save("set/p.json", Problems.Line);
        Assert.Equal(
            0,
            Run(
                "bench",
                PathOf("set"),
                "--time",
                "2",
                "--out",
                PathOf("results"),
                "--cluster",
                $"{worker.Address}"
            ).Exit
        );
        Assert.Contains(",0,both-cluster,1,190,", File.ReadAllText(PathOf("results/runs.csv")));
        Assert.InRange(Log.Count(line => line.Contains("starts", StringComparison.Ordinal)), 2, 3);
    }

    [Fact]
    public async Task Another_version_is_named()
    {
        using var worker = await StartWorker(settings => settings with { Version = "0.0.1" });
        AssertRefused(
            $"runs lrp 0.0.1, but the client is lrp {Calls.Version}",
            "solve",
            Example,
            "--cluster",
            $"{worker.Address}"
        );
    }

    [Fact]
    public async Task A_worker_checks_what_it_is_sent_and_lives_on()
    {
        using var worker = await StartWorker();
        using var connection = await Connection.Open($"{worker.Address}", null);
        var service = connection.WorkerAt(worker.Address);
        async Task<(Guid Job, string? Fault)> Send(string problem, string? version = null, int? total = null)
        {
            var job = Guid.NewGuid();
            var bytes = Encoding.UTF8.GetBytes(problem);
            return (
                job,
                (await service.Upload(job, version ?? Calls.Version, 0, total ?? bytes.Length, bytes)).Fault
                    ?? (await service.Await(job, Calls.ProblemTicket)).Fault
            );
        }

        Assert.Contains(
            "periods: 5,000 is outside the range",
            (await Send(Problems.Periods.With("'periods': 3", "'periods': 5000"))).Fault
        );
        Assert.Contains("refuses the problem", (await Send(Example)).Fault);
        Assert.Contains("1 GiB", (await Send("{", total: int.MaxValue)).Fault);
        Assert.Contains("same version", (await Send(Problems.Line, "9.9")).Fault);
        var (job, fault) = await Send(Problems.Line);
        Assert.Null(fault);
        Assert.Contains("cut off", (await service.Run(job, 1, 10, [0, 1, 2])).Fault);
        AssertSamePlan(Example, 2000, $"{worker.Address}");
    }

    [Theory]
    [InlineData("other customers", 0, 1)]
    [InlineData("twice", 0, 1, 1, 2)]
    [InlineData("out of range", 0, 1, 2, 3)]
    public void A_result_is_not_believed(string fault, params int[] stops)
    {
        using var workers = new WorkerPool(1);
        var engine = new DepotSearchProblem(Problems.Parse(Problems.Line), workers).Engine;
        var unit = new RouteUnit([engine.Evaluate(0, [0, 1, 2])], engine.Network.Depots, default, default, 0);
        Route[] Decode(int[] sent) =>
            new RouteCodec(engine).DecodeResult(new WireWriter().Put(1).Put(0).Put(0).Array(sent).ToBytes(), unit);
        Assert.Contains(fault, Assert.Throws<InvalidDataException>(() => Decode(stops)).Message);
        Assert.True(Assert.Single(Decode([2, 1, 0])).Excess > 0);
    }

    [Fact]
    public async Task The_client_takes_no_plan_that_the_checker_refuses()
    {
        using var worker = await StartWorker();
        using var connection = await Connection.Open($"{worker.Address}", null);
        using var job = connection.StartJob(
            LrpEngine.Formats.ProblemSource.ReadTables(Save("p.json", Problems.Line)),
            Log.Enqueue,
            default
        );
        var problem = Problems.Parse(Problems.Line);
        using var run = new SolveRun(new() { Remote = job, Threads = 1 }, 100, default);
        var search = new DepotSearchProblem(problem, run.Workers);
        run.Present = found => problem.Check(search.ToPlan((Solution)found));
        var aggregator = new Aggregator<Solution>(run);
        aggregator.Offer(new([search.Engine.Evaluate(0, [0, 1, 2])], [0], Cost: 1, Excess: 0));
        Assert.Null(aggregator.Best);
        Assert.Contains(Log, line => line.Contains("is not taken, as route 1 carries 16", StringComparison.Ordinal));
    }
}
