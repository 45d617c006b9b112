using LrpEngine.Cluster.Hosting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cluster;

public sealed class SecurityTests : ClusterScratch
{
    [Theory]
    [InlineData("needs mutual TLS", "--listen", "0.0.0.0")]
    [InlineData("should be an IP address", "--listen", "7000")]
    [InlineData("needs --authority", "--certificate", "mine.pem")]
    [InlineData("cannot be read as a certificate", "--authority", "absent.pem")]
    [InlineData("should be redis://", "--redis", "localhost")]
    public void A_worker_refuses_to_start(string words, params string[] args) =>
        AssertRefused(words, ["worker", .. args]);

    [Fact]
    public async Task A_worker_with_tls_serves_only_clients_of_its_authority()
    {
        string[] own = Tls("own");
        string[] other = Tls("other");
        var credentials = Credentials.Read(own[1], own[3], own[5]);
        using var first = await StartWorker(settings => settings with { Credentials = credentials });
        using var second = await StartWorker(settings => settings with { Credentials = credentials });
        string[] solve = ["solve", Example, "--cluster", $"{first.Address}"];

        // The second of these trusts the worker, so only the worker can turn it away.
        string both = Save("both.pem", $"{File.ReadAllText(own[5])}\n{File.ReadAllText(other[5])}");
        AssertRefused("no worker answers", solve);
        AssertRefused("no worker answers", [.. solve, .. other[..5], both]);
        AssertRefused("no worker answers", [.. solve, .. other]);
        AssertRefused("not issued by the authority", [.. solve, .. other[..5], own[5]]);
        Assert.Empty(Log);
        AssertSamePlan(Example, 2000, [$"{first.Address}", .. own]);
        Assert.NotEmpty(Log);
    }

    [NeedsProgram("redis-server")]
    public async Task Redis_with_a_password_and_tls_lists_the_workers()
    {
        string[] own = Tls("own");
        string[] other = Tls("other");
        int port = FreePort();
        using var redis = new Child(
            Folder,
            "redis-server",
            "--bind",
            "127.0.0.1",
            "--port",
            "0",
            "--tls-port",
            $"{port}",
            "--tls-cert-file",
            own[1],
            "--tls-key-file",
            own[3],
            "--tls-ca-cert-file",
            own[5],
            "--requirepass",
            "s3cr@t",
            "--save",
            ""
        );
        redis.Says("Ready to accept");
        string address = $"rediss://:s3cr%40t@127.0.0.1:{port}/2";
        AssertRefused("lists no worker", ["solve", Example, "--cluster", address, .. own]);

        // A worker that was killed is still listed, and must not keep a client from the others.
        using var killed = Child.Lrp(Folder, ["worker", "--threads", "1", "--redis", address, .. own]);
        killed.Says("127.0.0.1:");
        using var worker = await StartWorker(settings =>
            settings with
            {
                Redis = new(address, ""),
                Credentials = Credentials.Read(own[1], own[3], own[5]),
            }
        );
        killed.Kill();
        for (int tries = 0; tries < 3; tries++)
            AssertSamePlan(Example, 2000, [address, .. own]);

        var wrong = Run(["solve", Example, "--cluster", address.Replace("s3cr", "guess"), .. own]);
        Assert.Equal((2, false), (wrong.Exit, wrong.Error.Contains("guess", StringComparison.Ordinal)));
        AssertRefused("TLS settings", ["solve", Example, "--cluster", address, .. other]);
    }
}
