using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace LrpEngine.Cluster.Hosting;

/// <summary>
/// A host for Orleans that reads no settings of its own, prints nothing, and leaves Ctrl-C to the command.
/// </summary>
internal sealed class QuietHost : IHostLifetime
{
    private const string ClusterName = "lrp";

    public static IHostBuilder Builder() => new HostBuilder().ConfigureServices(AddServices);

    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static void AddServices(IServiceCollection services)
    {
        services.AddSingleton<IHostLifetime, QuietHost>();
        services.Configure<ClusterOptions>(cluster =>
        {
            cluster.ClusterId = ClusterName;
            cluster.ServiceId = ClusterName;
        });
    }
}
