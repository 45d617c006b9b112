namespace LrpEngine.Cluster.Hosting;

/// <summary>
/// A membership table whose times are stored by one clock, and shown to each worker by its own. Orleans holds the time
/// of another worker's heartbeat against the local clock, so a machine that was seconds off would take the living for
/// dead, or the reverse.
/// </summary>
/// <param name="measureOffset">Measures how far the shared clock is ahead of this machine's.</param>
internal sealed class SharedClockMembership(IMembershipTable table, Func<Task<TimeSpan>> measureOffset)
    : IMembershipTable
{
    public Task InitializeMembershipTable(bool tryInitTableVersion) =>
        table.InitializeMembershipTableAsync(tryInitTableVersion);

    public Task DeleteMembershipTableEntries(string clusterId) => table.DeleteMembershipTableEntriesAsync(clusterId);

    public async Task<MembershipTableData> ReadAll() => await ToLocal(await table.ReadAllAsync());

    public async Task<MembershipTableData> ReadRow(SiloAddress key) => await ToLocal(await table.ReadRowAsync(key));

    public async Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        await table.InsertRowAsync(await ToShared(entry), tableVersion);

    public async Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        await table.UpdateRowAsync(await ToShared(entry), etag, tableVersion);

    public async Task UpdateIAmAlive(MembershipEntry entry) => await table.UpdateIAmAliveAsync(await ToShared(entry));

    public async Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) =>
        await table.CleanupDefunctSiloEntriesAsync(beforeDate + await measureOffset());

    private static MembershipEntry Shifted(MembershipEntry entry, TimeSpan by)
    {
        // A heartbeat leaves the other times unset.
        DateTime Shift(DateTime time) => time == default ? time : time + by;

        return new()
        {
            SiloAddress = entry.SiloAddress,
            Status = entry.Status,
            ProxyPort = entry.ProxyPort,
            HostName = entry.HostName,
            SiloName = entry.SiloName,
            RoleName = entry.RoleName,
            UpdateZone = entry.UpdateZone,
            FaultZone = entry.FaultZone,
            StartTime = Shift(entry.StartTime),
            IAmAliveTime = Shift(entry.IAmAliveTime),
            SuspectTimes = entry.SuspectTimes?.ConvertAll(vote => Tuple.Create(vote.Item1, Shift(vote.Item2))),
        };
    }

    private async Task<MembershipEntry> ToShared(MembershipEntry entry) => Shifted(entry, await measureOffset());

    private async Task<MembershipTableData> ToLocal(MembershipTableData data)
    {
        var offset = await measureOffset();
        var rows = data.Members.Select(row => Tuple.Create(Shifted(row.Item1, -offset), row.Item2)).ToList();
        return new(rows, data.Version);
    }
}
