using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using StackExchange.Redis;

namespace LrpEngine.Cluster.Hosting;

/// <summary>An open connection to the Redis that lists a cluster's workers.</summary>
internal sealed class RedisListing(IConnectionMultiplexer connection, ConfigurationOptions options)
{
    public void UseIn(IClientBuilder client) => client.UseRedisClustering(Configure);

    /// <summary>The workers keep their times by Redis's clock, so theirs need not agree.</summary>
    public void UseIn(ISiloBuilder silo)
    {
        silo.UseRedisClustering(Configure);
        var plain = silo.Services.Last(service => service.ServiceType == typeof(IMembershipTable));
        var create = plain.ImplementationFactory
            ?? throw new InvalidOperationException("Orleans has no factory for its table.");
        silo.Services.Remove(plain);
        silo.Services.AddSingleton<IMembershipTable>(services => new SharedClockMembership(
            (IMembershipTable)create(services),
            Lead
        ));

        // Gossip would carry times by the sender's clock, past the table.
        silo.Configure<ClusterMembershipOptions>(members => members.UseLivenessGossip = false);
    }

    /// <summary>How far Redis's clock is ahead of this machine's; 0 for a user who may not ask.</summary>
    public async Task<TimeSpan> Lead()
    {
        try
        {
            var asked = DateTime.UtcNow;
            var told = await connection.GetServers()[0].TimeAsync();
            return told - asked - (DateTime.UtcNow - asked) / 2;
        }
        catch (RedisServerException)
        {
            return TimeSpan.Zero;
        }
    }

    private void Configure(RedisClusteringOptions redis)
    {
        redis.ConfigurationOptions = options;
        redis.CreateMultiplexer = _ => Task.FromResult((connection, false));
    }
}
