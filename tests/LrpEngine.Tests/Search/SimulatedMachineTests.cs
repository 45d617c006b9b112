using LrpEngine.Search;

namespace LrpEngine.Tests.Search;

public sealed class SimulatedMachineTests
{
    [Fact]
    public void Each_job_goes_to_the_first_free_thread_and_a_round_waits_for_the_last()
    {
        var real = new SetClock { Ticks = 1000 };
        var machine = new SimulatedMachine(2, real);
        using var workers = new WorkerPool(2, machine: machine);
        long[] lengths = [30, 10, 10, 20];

        real.Ticks += 10;
        var starts = workers.Map(lengths.Length, (thread, job) =>
        {
            long start = machine.GetTimestamp();
            real.Ticks += lengths[job];
            return (thread, start);
        });

        Assert.Equal([(0, 10L), (1, 10L), (1, 20L), (1, 30L)], starts);
        Assert.Equal(50, machine.GetTimestamp());
        Assert.Equal(new(0, 10, IsSerial: true), machine.Stints[0]);
        Assert.Equal((10 + 70) / 100.0, machine.BusyShare(from: 0));
        Assert.Equal(70 / 80.0, machine.BusyShare(from: 10));
    }

    private sealed class SetClock : TimeProvider
    {
        public long Ticks { get; set; }

        public override long GetTimestamp() => Ticks;
    }
}
