using System.Diagnostics;

namespace LrpEngine.Search;

/// <summary>
/// What the threads and chains did over time, in a fixed number of slices. When they are full, neighbours are merged.
/// Any thread may add to it.
/// </summary>
/// <param name="start">The timestamp at which it begins.</param>
internal sealed class Timeline(long start)
{
    public const int MostSlices = 128;

    // Of each running chain.
    private const int SamplesPerSlice = 8;
    private const double FirstSliceSeconds = 1e-4;

    private readonly Lock gate = new();
    private readonly Slice[] slices = new Slice[MostSlices];
    private long width = (long)(FirstSliceSeconds * Stopwatch.Frequency);

    /// <summary>The ticks up to the last thing that it was told of.</summary>
    public long Length { get; private set; }

    /// <summary>One thread was busy between two timestamps.</summary>
    public void AddWork(long from, long to)
    {
        lock (gate)
        {
            Reach(to);
            for (long index = (from - start) / width; index <= (to - start) / width; index++)
            {
                long opens = start + index * width;
                slices[index].BusyTicks += Math.Min(to, opens + width) - Math.Max(from, opens);
            }
        }
    }

    /// <summary>Notes a running chain, and returns the timestamp at which it wants to hear of it again.</summary>
    public long AddChain(long timestamp, double temperature, bool isFeasible)
    {
        lock (gate)
        {
            Reach(timestamp);
            slices[(timestamp - start) / width] += new Slice(0, 1, isFeasible ? 1 : 0, temperature);
            return timestamp + width / SamplesPerSlice;
        }
    }

    public IEnumerable<ProfileSlice> ToSlices()
    {
        for (int index = 0; index * width < Length; index++)
        {
            var slice = slices[index];
            long ticks = Math.Min(width, Length - index * width);
            yield return new()
            {
                Time = Stopwatch.GetElapsedTime(0, index * width + ticks / 2),
                BusyThreads = (double)slice.BusyTicks / ticks,
                Temperature = slice.Samples > 0 ? slice.Temperatures / slice.Samples : null,
                FeasibleShare = slice.Samples > 0 ? (double)slice.Feasible / slice.Samples : null,
            };
        }
    }

    private void Reach(long timestamp)
    {
        Length = Math.Max(Length, timestamp - start);
        while (Length / width >= MostSlices)
        {
            for (int index = 0; index < MostSlices / 2; index++)
                slices[index] = slices[2 * index] + slices[2 * index + 1];
            slices.AsSpan(MostSlices / 2).Clear();
            width *= 2;
        }
    }

    /// <param name="Temperatures">Their sum over the samples.</param>
    private record struct Slice(long BusyTicks, long Samples, long Feasible, double Temperatures)
    {
        public static Slice operator +(Slice a, Slice b) =>
            new(
                a.BusyTicks + b.BusyTicks,
                a.Samples + b.Samples,
                a.Feasible + b.Feasible,
                a.Temperatures + b.Temperatures
            );
    }
}
