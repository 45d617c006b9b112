using System.Collections.Concurrent;
using LrpEngine.Cluster.Clients;
using LrpEngine.Formats;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cluster;

/// <summary>With real processes, which are killed without warning.</summary>
public sealed class FailureTests : ClusterScratch
{
    private const string Address = "127.0.0.1:";

    [Fact]
    public async Task A_worker_that_joins_finishes_the_run_of_one_that_is_killed()
    {
        using var first = Child.Lrp(Folder, "worker", "--threads", "1");
        using var connection = await Connection.Open(first.Says(Address), null);
        var tables = ProblemSource.ReadTables(Example);
        var news = new BlockingCollection<string>();
        var ran = new SemaphoreSlim(0);
        var problem = ProblemSource.Of(tables).Problem;
        using var goOn = new ManualResetEventSlim();
        using var job = connection.StartJob(tables, news.Add, default);
        var options = new LrpEngine.Modelling.SolveSettings { Iterations = 300_000, Threads = 1 };
        var solving = Task.Factory.StartNew(
            () =>
                problem.Solve(
                    options with
                    {
                        Remote = job,
                        Improved = improvement =>
                        {
                            // The run pauses once the first worker has done some of it.
                            if (improvement.Iterations == 0)
                                return;
                            ran.Release();
                            goOn.Wait(Child.Patience);
                        },
                    },
                    job.Stop
                ),
            TaskCreationOptions.LongRunning
        );

        Assert.True(await ran.WaitAsync(Child.Patience));
        using var second = Child.Lrp(Folder, "worker", "--threads", "1");
        second.Says("starts, with a problem");
        first.Kill();
        goOn.Set();
        var result = await solving.WaitAsync(Child.Patience);
        Assert.Equal(
            (StopReason.IterationLimit, problem.Solve(options).Plan().Cost.Total),
            (result.StopReason, result.Plan().Cost.Total)
        );
        Assert.Contains(news, line => line.Contains("is out of touch", StringComparison.Ordinal));
        Assert.StartsWith(Address, Assert.Single(second.Output));
    }

    [NeedsProgram("sh")]
    public async Task A_worker_that_misses_the_first_handshake_is_tried_again()
    {
        using var worker = Child.Lrp(Folder, "worker", "--threads", "1");
        string address = worker.Says(Address);
        worker.Signal("STOP");
        var opening = Connection.Open(address, null);
        await Task.Delay(2 * HandshakeRetry.Timeout);
        worker.Signal("CONT");
        using var connection = await opening;
        Assert.Equal(1, connection.Threads);
    }

    [Fact]
    public void When_the_whole_cluster_is_lost_the_best_plan_is_written()
    {
        using var worker = Child.Lrp(Folder, "worker", "--threads", "1");
        using var client = Child.Lrp(
            Folder,
            "solve",
            Example,
            "--time",
            "3000",
            "--cluster",
            worker.Says(Address),
            "--out",
            PathOf("plan.json")
        );
        worker.Says("starts");
        worker.Kill();
        client.Says("the whole cluster is lost");
        Assert.Equal((0, 0), (client.Ends(), Run("check", Example, PathOf("plan.json")).Exit));
    }

    [Fact]
    public void A_benchmark_of_short_runs_stops_at_a_lost_cluster_and_records_no_run_without_a_search()
    {
        Save("set/p.json", Problems.Line);
        using var worker = Child.Lrp(Folder, "worker", "--threads", "1");
        using var client = Child.Lrp(
            Folder,
            "bench",
            "set",
            "--time",
            "1",
            "--seeds",
            "1..999",
            "--out",
            "results",
            "--cluster",
            worker.Says(Address)
        );
        worker.Says("starts");
        worker.Kill();
        Assert.Equal(4, client.Ends());
        Assert.DoesNotContain(File.ReadLines(PathOf("results/runs.csv")), run =>
            run.EndsWith(",0", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_worker_notices_that_the_list_has_lost_it()
    {
        using var worker = await StartWorker();
        Assert.False(worker.Expelled.IsCompleted);

        // The worker may write the file back from what it had just read.
        for (int tries = 0; tries < 5; tries++)
        {
            File.Delete(PathOf("members/members.json"));
            await Task.Delay(50);
        }
        Assert.NotEmpty(await worker.Expelled.WaitAsync(Child.Patience));
    }

    [Fact]
    public void When_the_client_dies_its_job_ends_and_the_worker_serves_the_next()
    {
        using var worker = Child.Lrp(Folder, "worker", "--threads", "1");
        using (Child.Lrp(Folder, "solve", Example, "--time", "3000", "--cluster", worker.Says(Address)))
            worker.Says("starts");
        worker.Says("its lease ran out");
        AssertSamePlan(Example, 2000, worker.Says(Address));
    }
}
