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
        WrapMembershipTable(silo.Services);

        // Gossip would carry times by the sender's clock, past the table.
        silo.Configure<ClusterMembershipOptions>(members => members.UseLivenessGossip = false);
    }

    /// <summary>How far Redis's clock is ahead of this machine's; 0 for a user who may not ask.</summary>
    public async Task<TimeSpan> ClockOffset()
    {
        try
        {
            var askedAt = DateTime.UtcNow;
            var redisTime = await connection.GetServers()[0].TimeAsync();
            var roundTrip = DateTime.UtcNow - askedAt;

            // Redis is taken to have read its clock half-way through the call.
            return redisTime - askedAt - roundTrip / 2;
        }
        catch (RedisServerException)
        {
            return TimeSpan.Zero;
        }
    }

    /// <summary>Puts a <see cref="SharedClockMembership"/> around the table that Orleans has registered.</summary>
    private void WrapMembershipTable(IServiceCollection services)
    {
        var registered = services.Last(service => service.ServiceType == typeof(IMembershipTable));
        if (registered.ImplementationFactory is not { } createTable)
            throw new InvalidOperationException("Orleans has no factory for its table.");
        services.Remove(registered);
        services.AddSingleton<IMembershipTable>(provider =>
        {
            var table = (IMembershipTable)createTable(provider);
            return new SharedClockMembership(table, ClockOffset);
        });
    }

    private void Configure(RedisClusteringOptions redis)
    {
        redis.ConfigurationOptions = options;
        redis.CreateMultiplexer = _ => Task.FromResult((connection, false));
    }
}
