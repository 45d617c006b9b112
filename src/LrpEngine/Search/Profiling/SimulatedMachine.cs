namespace LrpEngine.Search;

/// <summary>
/// Replays a timed solve for more threads than the machine has. The jobs of a round really run, one after another, and
/// this clock tells each the time at which the first free thread would have taken it. It knows nothing of shared caches
/// or memory.
/// </summary>
/// <param name="real">The clock by which jobs and serial stretches are measured.</param>
internal sealed class SimulatedMachine(int threads, TimeProvider real) : TimeProvider
{
    private readonly List<Stint> stints = [];

    // By how much the real clock is ahead.
    private long lead = real.GetTimestamp();

    public override long TimestampFrequency => real.TimestampFrequency;

    /// <summary>Every job and every serial stretch up to the last round.</summary>
    public IReadOnlyList<Stint> Stints => stints;

    /// <summary>When the last round ended.</summary>
    public long RoundEnd { get; private set; }

    /// <summary>It starts at 0.</summary>
    public override long GetTimestamp() => real.GetTimestamp() - lead;

    /// <summary>Calls <paramref name="job"/> with a thread and each index below <paramref name="count"/>.</summary>
    public void RunRound(int count, Action<int, int> job)
    {
        long start = GetTimestamp();
        stints.Add(new(RoundEnd, start, IsSerial: true));
        var freeAt = new long[threads];
        Array.Fill(freeAt, start);
        for (int index = 0; index < count; index++)
        {
            int thread = Array.IndexOf(freeAt, freeAt.Min());
            SetTo(freeAt[thread]);
            job(thread, index);
            stints.Add(new(freeAt[thread], GetTimestamp(), IsSerial: false));
            freeAt[thread] = stints[^1].End;
        }

        RoundEnd = freeAt.Max();
        SetTo(RoundEnd);
    }

    /// <summary>
    /// The part of all threads' time that was spent at work, from a timestamp to the end of the last round.
    /// </summary>
    public double BusyShare(long from) =>
        (double)stints.Sum(stint => Math.Max(0, stint.End - Math.Max(from, stint.Start))) / threads / (RoundEnd - from);

    private void SetTo(long timestamp) => lead = real.GetTimestamp() - timestamp;

    /// <summary>A stretch of one thread's work.</summary>
    /// <param name="IsSerial">Whether it lies between rounds, while all other threads wait.</param>
    public readonly record struct Stint(long Start, long End, bool IsSerial);
}
