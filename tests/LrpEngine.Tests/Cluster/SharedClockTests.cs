using System.Net;
using LrpEngine.Cluster.Hosting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cluster;

public sealed class SharedClockTests : Scratch
{
    [Theory]
    [InlineData(10)]
    [InlineData(-3600)]
    public async Task A_worker_reads_the_times_of_another_by_its_own_clock(int secondsAhead)
    {
        var skew = TimeSpan.FromSeconds(secondsAhead);
        var noon = new DateTime(2026, 1, 1, 12, 0, 0, DateTimeKind.Utc);
        SharedClockMembership writer = Worker(skew);
        SharedClockMembership reader = Worker(-skew);
        var address = SiloAddress.New(IPAddress.Loopback, 1, 1);
        var entry = new MembershipEntry
        {
            SiloAddress = address,
            SiloName = "",
            StartTime = noon + skew,
        };
        entry.AddSuspector(address, noon + skew);
        Assert.True(await writer.InsertRow(entry, (await writer.ReadAll()).Version.Next()));
        await writer.UpdateIAmAlive(new() { SiloAddress = address, IAmAliveTime = noon.AddSeconds(2) + skew });

        // A row that the reader writes back, as it does with a vote, keeps its times.
        var table = await reader.ReadAll();
        Assert.True(await reader.UpdateRow(table.Members[0].Item1, table.Members[0].Item2, table.Version.Next()));
        var seen = (await reader.ReadRow(address)).Members[0].Item1;
        Assert.Equal(noon - skew, seen.StartTime);
        Assert.Equal(noon - skew, seen.SuspectTimes![0].Item2);
        Assert.Equal(noon.AddSeconds(2) - skew, seen.IAmAliveTime);
    }

    private SharedClockMembership Worker(TimeSpan ahead) =>
        new(new FileMembership(Folder), () => Task.FromResult(-ahead));
}
