using System.Text.Json;

namespace LrpEngine.Cluster.Hosting;

/// <summary>
/// Orleans' membership table for one machine, in a file. Its own table for development lives in the first worker, and
/// the cluster could take in no other once that one was killed.
/// </summary>
internal sealed class FileMembership(string folder) : IMembershipTable
{
    private const int LockTries = 500;
    private const int LockPauseMilliseconds = 10;

    /// <summary>One for each user, in the temporary folder.</summary>
    public static string DefaultFolder => Path.Join(Path.GetTempPath(), $"lrp-cluster-{Environment.UserName}");

    public Task InitializeMembershipTable(bool tryInitTableVersion) => ReadAll();

    public Task<MembershipTableData> ReadAll() => Use(table => table.ToData(_ => true));

    public Task<MembershipTableData> ReadRow(SiloAddress key) =>
        Use(table => table.ToData(row => row.Address == key.ToParsableString()));

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        Use(table => table.Put(entry, null, tableVersion));

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        Use(table => table.Put(entry, etag, tableVersion));

    public Task UpdateIAmAlive(MembershipEntry entry) => Use(table => table.Find(entry)?.AliveAt = entry.IAmAliveTime);

    public Task DeleteMembershipTableEntries(string clusterId) => Use(table => table.Rows.RemoveAll(_ => true));

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) =>
        Use(table => table.Rows.RemoveAll(row => row.Status != SiloStatus.Active && row.AliveAt < beforeDate));

    /// <summary>
    /// Under a lock that ends with its process. The table is replaced whole, so a kill cannot leave half of it.
    /// </summary>
    private async Task<T> Use<T>(Func<Table, T> work)
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder);
        else
            Directory.CreateDirectory(
                folder,
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
            );
        await using var held = await Lock();
        string path = Path.Join(folder, "members.json");
        string before = File.Exists(path) ? await File.ReadAllTextAsync(path) : "";
        var table = (before.Length > 0 ? JsonSerializer.Deserialize<Table>(before) : null) ?? new();
        var result = work(table);
        if (JsonSerializer.Serialize(table) is var after && after == before)
            return result;
        await File.WriteAllTextAsync($"{path}.new", after);
        File.Move($"{path}.new", path, overwrite: true);
        return result;
    }

    private async Task<FileStream> Lock()
    {
        for (int tries = 0; ; tries++)
        {
            try
            {
                return new(Path.Join(folder, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (tries < LockTries)
            {
                await Task.Delay(LockPauseMilliseconds);
            }
        }
    }

    private sealed record Suspicion(string By, DateTime At);

    /// <param name="Version">The table's, when the row was written.</param>
    private sealed record Member(
        string Address,
        SiloStatus Status,
        int GatewayPort,
        string Name,
        DateTime StartedAt,
        Suspicion[] Suspicions,
        int Version
    )
    {
        public DateTime AliveAt { get; set; }

        public MembershipEntry ToEntry() =>
            new()
            {
                SiloAddress = SiloAddress.FromParsableString(Address),
                Status = Status,
                ProxyPort = GatewayPort,
                HostName = "localhost",
                SiloName = Name,
                StartTime = StartedAt,
                IAmAliveTime = AliveAt,
                SuspectTimes =
                [
                    .. Suspicions.Select(each => Tuple.Create(SiloAddress.FromParsableString(each.By), each.At)),
                ],
            };
    }

    private sealed class Table
    {
        public int Version { get; set; }

        public List<Member> Rows { get; init; } = [];

        public Member? Find(MembershipEntry entry) =>
            Rows.Find(row => row.Address == entry.SiloAddress.ToParsableString());

        public MembershipTableData ToData(Predicate<Member> isWanted) =>
            new(
                Rows.FindAll(isWanted).ConvertAll(row => Tuple.Create(row.ToEntry(), $"{row.Version}")),
                new(Version, $"{Version}")
            );

        /// <summary>False if the row or the table has changed since the caller read it.</summary>
        public bool Put(MembershipEntry entry, string? etag, TableVersion next)
        {
            var old = Find(entry);
            if (next.VersionEtag != $"{Version}" || old?.Version.ToString() != etag)
                return false;
            Rows.RemoveAll(row => row == old);
            Suspicion[] suspicions =
            [
                .. (entry.SuspectTimes ?? []).Select(each => new Suspicion(each.Item1.ToParsableString(), each.Item2)),
            ];
            Rows.Add(
                new(
                    entry.SiloAddress.ToParsableString(),
                    entry.Status,
                    entry.ProxyPort,
                    entry.SiloName,
                    entry.StartTime,
                    suspicions,
                    Version = next.Version
                )
                {
                    AliveAt = entry.IAmAliveTime,
                }
            );
            return true;
        }
    }
}
