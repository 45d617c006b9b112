using System.Runtime;
using System.Runtime.CompilerServices;

namespace LrpEngine.Search;

/// <summary>
/// Counts the bytes that a chain allocates, batch by batch. The runtime adds to a thread's count in two ways. As it
/// compiles, it now and then doubles its cache of casts, to 6,192 bytes, 12,336 and so on. And a background collection
/// counts the unused rest of the thread's 8 KB buffer. So a batch in which either may have happened is left out; a step
/// that allocates shows in the others.
/// </summary>
internal struct AllocationWatch
{
    private (long Compiled, TimeSpan Paused) runtimeWork;
    private long allocatedBefore;

    /// <summary>Of the batches that have ended.</summary>
    public long Bytes { get; private set; }

    private static (long Compiled, TimeSpan Paused) RuntimeWork
    {
        [MethodImpl(Compile.Inline)]
        get => (JitInfo.GetCompiledMethodCount(currentThread: true), GC.GetTotalPauseDuration());
    }

    [MethodImpl(Compile.Hot)]
    public void BeginBatch()
    {
        runtimeWork = RuntimeWork;
        allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
    }

    [MethodImpl(Compile.Hot)]
    public void EndBatch()
    {
        long allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedBefore;
        if (allocated > 0 && RuntimeWork == runtimeWork)
            Bytes += allocated;
    }
}
