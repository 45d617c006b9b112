using System.Text.Json;

namespace LrpEngine.Cluster.Hosting;

/// <summary>
/// Orleans' membership table for one machine, in a file. Its own table for development lives in the first worker, and
/// the cluster could take in no other once that one was killed.
/// </summary>
internal sealed class FileMembership(string folder) : IMembershipTable
{
    // Five seconds in all, where a worker holds the lock for one read and one write.
    private const int LockRetries = 500;
    private const int LockPauseMilliseconds = 10;

    // Whoever can write the table decides where a client's problems go.
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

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

    public Task UpdateIAmAlive(MembershipEntry entry) => Use(table => table.MarkAlive(entry));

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
            Directory.CreateDirectory(folder, OwnerOnly);
        await using var held = await Lock();
        string path = Path.Join(folder, "members.json");
        string before = File.Exists(path) ? await File.ReadAllTextAsync(path) : "";
        var table = Table.Parse(before);
        var result = work(table);
        string after = JsonSerializer.Serialize(table);
        if (after == before)
            return result;
        await File.WriteAllTextAsync($"{path}.new", after);
        File.Move($"{path}.new", path, overwrite: true);
        return result;
    }

    private async Task<FileStream> Lock()
    {
        int retries = 0;
        while (true)
        {
            try
            {
                return new(Path.Join(folder, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (retries < LockRetries)
            {
                retries++;
                await Task.Delay(LockPauseMilliseconds);
            }
        }
    }

    /// <summary>One worker's vote that another is dead.</summary>
    private sealed record Suspicion(string By, DateTime At)
    {
        public static Suspicion Of(Tuple<SiloAddress, DateTime> vote) => new(vote.Item1.ToParsableString(), vote.Item2);

        public Tuple<SiloAddress, DateTime> ToVote() => Tuple.Create(SiloAddress.FromParsableString(By), At);
    }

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

        public static Member Of(MembershipEntry entry, int version)
        {
            string address = entry.SiloAddress.ToParsableString();
            Suspicion[] suspicions = [.. (entry.SuspectTimes ?? []).Select(Suspicion.Of)];
            return new(address, entry.Status, entry.ProxyPort, entry.SiloName, entry.StartTime, suspicions, version)
            {
                AliveAt = entry.IAmAliveTime,
            };
        }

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
                SuspectTimes = [.. Suspicions.Select(suspicion => suspicion.ToVote())],
            };
    }

    private sealed class Table
    {
        public int Version { get; set; }

        public List<Member> Rows { get; init; } = [];

        public static Table Parse(string json) =>
            json.Length == 0 ? new() : JsonSerializer.Deserialize<Table>(json) ?? new();

        public Member? Find(MembershipEntry entry) =>
            Rows.Find(row => row.Address == entry.SiloAddress.ToParsableString());

        /// <summary>A version serves as the tag by which Orleans detects a change.</summary>
        public MembershipTableData ToData(Predicate<Member> isWanted)
        {
            var taggedRows = Rows.FindAll(isWanted).ConvertAll(row => Tuple.Create(row.ToEntry(), $"{row.Version}"));
            return new(taggedRows, new(Version, $"{Version}"));
        }

        /// <summary>False if there is no such row.</summary>
        public bool MarkAlive(MembershipEntry entry)
        {
            if (Find(entry) is not { } row)
                return false;
            row.AliveAt = entry.IAmAliveTime;
            return true;
        }

        /// <summary>False if the row or the table has changed since the caller read it.</summary>
        public bool Put(MembershipEntry entry, string? etag, TableVersion next)
        {
            var old = Find(entry);
            if (next.VersionEtag != $"{Version}" || old?.Version.ToString() != etag)
                return false;
            Rows.RemoveAll(row => row == old);
            Version = next.Version;
            Rows.Add(Member.Of(entry, Version));
            return true;
        }
    }
}
