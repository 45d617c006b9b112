using System.Diagnostics;

namespace LrpEngine.Search;

/// <summary>What every part of one solve shares: its options, budget, threads and phase timings.</summary>
internal class SearchRun : IDisposable
{
    // A part passes a new best on at most so often, and waits so many times as long as the last took to pass on.
    private const double RelaySeconds = 1;
    private const double RelayPause = 20;

    // A result keeps about so many points of its progress.
    private const int ProgressPoints = 40;

    private readonly long startedAt = Stopwatch.GetTimestamp();
    private readonly bool isPart;
    private readonly Action<object>? relay;
    private readonly List<Improvement> progress = [];
    private double relayAt = RelaySeconds;

    public SearchRun(SearchSettings options, double seconds, CancellationToken cancellation)
    {
        Options = options;
        Workers = new(options.Threads, options.Remote, options.Machine, options.Profile?.Threads);
        Budget = Budget.For(options, seconds, () => Workers.ChainThreads, cancellation);
        SearchMetrics.SolveStarted();
    }

    /// <summary>A search within another, whose threads it leaves running.</summary>
    protected SearchRun(SearchSettings options, Budget budget, WorkerPool workers, Action<object>? relay = null)
    {
        Options = options;
        Budget = budget;
        Workers = workers;
        isPart = true;
        this.relay = relay;
    }

    public SearchSettings Options { get; }

    public Budget Budget { get; }

    public WorkerPool Workers { get; }

    /// <summary>Null where none are kept.</summary>
    public RunnersUp? RunnersUp { get; init; }

    /// <summary>The first and last new best costs, and evenly some of those between.</summary>
    public IReadOnlyList<Improvement> Progress
    {
        get
        {
            int stride = 1 + progress.Count / ProgressPoints;
            int last = progress.Count - 1;
            return [.. progress.Where((_, i) => i == 0 || (last - i) % stride == 0)];
        }
    }

    /// <summary>Where its phases and plans go. A part's are of another problem, so it shows only its chains.</summary>
    private Profile? OwnProfile => Options.IsPart ? null : Options.Profile;

    private double Seconds => Stopwatch.GetElapsedTime(startedAt).TotalSeconds;

    /// <summary>A generator that follows from the options' seed.</summary>
    public Rng NewRandom() => Rng.FromSeed(Options.Seed);

    /// <summary>Runs a part of the solve under a name for the profile. Phases do not nest.</summary>
    public void Phase(string name, Action work)
    {
        OwnProfile?.BeginPhase(name, Budget.Spent);
        try
        {
            work();
        }
        finally
        {
            // A phase that the end of the budget abandons has taken its time too.
            OwnProfile?.EndPhase(Budget.Spent);
        }
    }

    public T Phase<T>(string name, Func<T> work)
    {
        T result = default!;
        Phase(name, () =>
        {
            result = work();
        });
        return result;
    }

    /// <summary>
    /// Solves another problem on the same threads, with a share of the budget. Nobody hears of its costs.
    /// </summary>
    /// <param name="found">Is given its best solution now and then, unless the solve must repeat.</param>
    /// <param name="runnersUp">Is given its best solutions with other depots.</param>
    /// <param name="seed">For a part that should not repeat an earlier one.</param>
    public T Part<T>(
        double share,
        Func<SearchRun, T> search,
        Action<object>? found = null,
        RunnersUp? runnersUp = null,
        long? seed = null
    )
    {
        var options = Options with { IsPart = true, Seed = seed ?? Options.Seed };
        using var part = new SearchRun(options, Budget.Part(share), Workers, Budget.Repeats ? null : found)
        {
            RunnersUp = runnersUp,
        };
        var result = search(part);
        Budget.Absorb(part.Budget);
        return result;
    }

    /// <summary>Solves another problem on the calling thread alone, so that every thread can solve one.</summary>
    public T Lane<T>(Effort effort, ulong seed, Func<SearchRun, T> search)
    {
        var options = Options with { IsPart = true, Threads = 1, Seed = (long)seed };
        using var alone = new WorkerPool(1);
        using var lane = new SearchRun(options, Budget.Lane(effort), alone);
        var result = search(lane);
        Budget.Absorb(lane.Budget);
        return result;
    }

    /// <summary>Whether a solution may become the best.</summary>
    public virtual bool Trusts(object solution, double cost) => true;

    public void Dispose()
    {
        if (isPart)
            return;
        Workers.Dispose();
        OwnProfile?.EndSearch(Budget.Spent);
    }

    /// <summary>Hears of a best solution that is infeasible.</summary>
    public void OnNearer(ISolution solution) => OwnProfile?.AddPlan(solution.Cost, solution.Excess, Budget.Spent);

    public virtual void OnImproved(double cost, object solution)
    {
        var improvement = new Improvement(Seconds, Budget.Spent, cost);
        if (isPart)
        {
            Relay(solution);
            return;
        }

        Budget.Rules.OnImproved(cost);
        progress.Add(improvement);
        OwnProfile?.AddPlan(cost, excess: 0, improvement.Iterations);
        SearchMetrics.Improved(cost);
        if (cost >= Options.CostToBeat)
            return;
        Options.Improved?.Invoke(improvement);
        Announce(solution, cost);
    }

    /// <summary>Tells the caller of a new best solution.</summary>
    protected virtual void Announce(object solution, double cost) { }

    private void Relay(object solution)
    {
        double began = Seconds;
        if (relay is null || began < relayAt)
            return;
        relay(solution);
        relayAt = began + Math.Max(RelaySeconds, RelayPause * (Seconds - began));
    }
}
