using System.Net;
using LrpEngine.Cluster.Protocol;
using LrpEngine.Geometry;
using Microsoft.Extensions.Logging;

namespace LrpEngine.Cluster.Workers;

/// <summary>Hands calls on to the worker's <see cref="Jobs"/>. Nothing slow runs here, on Orleans' scheduler.</summary>
internal sealed class WorkerService(
    GrainId id,
    Silo silo,
    ILoggerFactory loggers,
    IMembershipTable members,
    Jobs jobs,
    WorkerSettings settings
) : GrainService(GrainId.Create(Calls.ServiceType, id.Key), silo, loggers), IWorkerService
{
    private static readonly Task<Reply> Unknown = Task.FromResult(new Reply(Outcome.Unknown));

    // The list only adds to a card, so Redis must not delay the answer for long.
    private static readonly TimeSpan ListingTimeout = TimeSpan.FromSeconds(1);

    private string[] gateways = [];

    public async Task<WorkerCard> Describe()
    {
        // Runs go on while Redis is away, with the list as it last was.
        var reading = members.ReadAllAsync();
        await Task.WhenAny(reading, Task.Delay(ListingTimeout));
        if (reading.IsCompletedSuccessfully)
            gateways = ActiveGateways(reading.Result);
        return new(settings.Version, settings.Threads, InsertionKernel.VectorBits, gateways);
    }

    public Task<Reply> Upload(Guid job, string version, int offset, int total, byte[] chunk)
    {
        if (version != settings.Version)
            return Task.FromResult(new Reply(Outcome.Failed, Fault: Calls.Mismatch(settings.Version, version)));
        return Task.FromResult(jobs.Upload(job, offset, total, chunk));
    }

    public Task<Reply> Run(Guid job, long ticket, double seconds, byte[] unit)
    {
        jobs.Find(job)?.Queue(ticket, seconds, unit);
        return Await(job, ticket);
    }

    public Task<Reply> Await(Guid job, long ticket) => jobs.Find(job)?.Await(ticket) ?? Unknown;

    public Task Hurry(Guid job, long ticket)
    {
        jobs.Find(job)?.Hurry(ticket);
        return Task.CompletedTask;
    }

    public Task<bool> Renew(Guid job, long firstWanted)
    {
        var found = jobs.Find(job);
        found?.DropTickets(firstWanted);
        return Task.FromResult(found is not null);
    }

    public Task Release(Guid job)
    {
        jobs.End(job, "its client is done");
        return Task.CompletedTask;
    }

    private static string[] ActiveGateways(MembershipTableData table)
    {
        List<string> active = [];
        foreach (var (entry, _) in table.Members)
        {
            if (entry.Status == SiloStatus.Active)
                active.Add(new IPEndPoint(entry.SiloAddress.Endpoint.Address, entry.ProxyPort).ToString());
        }
        return [.. active];
    }
}
