using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace LrpEngine.Cluster.Hosting;

/// <summary>
/// A host for Orleans that reads no settings of its own, prints nothing, and leaves Ctrl-C to the command.
/// </summary>
internal sealed class QuietHost : IHostLifetime
{
    public static IHostBuilder Builder() =>
        new HostBuilder().ConfigureServices(services =>
            services
                .AddSingleton<IHostLifetime, QuietHost>()
                .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "lrp")
        );

    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
