using System.Diagnostics;

namespace LrpEngine.Search;

/// <summary>
/// Collects a <see cref="SolveProfile"/>, of one search or of several in a row. Its memory does not grow with their
/// length. It is made on the thread that will schedule them.
/// </summary>
internal sealed class Profile
{
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, Activity> operators = [];
    private readonly OrderedDictionary<string, Activity> phases = [];
    private readonly PlanTrace bestPlans = new();
    private readonly PlanTrace nearestPlans = new();
    private long bytesAllocatedInChains;
    private long stepsOfEarlierSearches;

    // The phase that began last. A plan that is offered after its end is its work too.
    private string? phase;
    private long stepsBeforePhase;

    // What prepares a phase counts as its time, so that the phases add up to the solve.
    private long lastPhaseEnd;

    public Profile()
    {
        Timeline = new(start);
        Threads = new(Timeline);
        lastPhaseEnd = start;
    }

    /// <summary>The operator that the chains must do without, in an ablation.</summary>
    public string? LeftOut { get; init; }

    /// <summary>The operators that could have been left out.</summary>
    public IEnumerable<string> Drawn => operators.Where(each => each.Value.WasDrawn).Select(each => each.Key);

    public Timeline Timeline { get; }

    public ThreadLoads Threads { get; }

    /// <param name="names">Of a workspace's activities, by their numbers.</param>
    public OperatorTimer NewTimer(string[] names)
    {
        // The end of a chain then allocates nothing.
        lock (gate)
        {
            foreach (string name in names)
                operators.TryAdd(name, default);
        }
        return new(this, names);
    }

    public void AddChain(string[] names, Activity[] activities, long allocatedBytes)
    {
        lock (gate)
        {
            bytesAllocatedInChains += allocatedBytes;
            for (int number = 0; number < names.Length; number++)
                Add(operators, names[number], activities[number]);
        }
    }

    /// <param name="steps">Of the search so far.</param>
    public void BeginPhase(string name, long steps)
    {
        phase = name;
        stepsBeforePhase = steps;
    }

    public void EndPhase(long steps)
    {
        long ticks = Stopwatch.GetTimestamp() - lastPhaseEnd;
        lastPhaseEnd += ticks;
        long compilation = Math.Clamp(Threads.TakeCompilationTicks(), 0, ticks);
        AddToPhase(
            new()
            {
                Evaluations = steps - stepsBeforePhase,
                Ticks = ticks - compilation,
                CompilationTicks = compilation,
            }
        );
    }

    /// <summary>Notes a search's best plan so far, unless an earlier search had a better one.</summary>
    public void AddPlan(double cost, double excess, long steps)
    {
        var point = new ProfilePoint
        {
            Time = Stopwatch.GetElapsedTime(start),
            Iterations = stepsOfEarlierSearches + steps,
            Cost = cost,
            Excess = excess,
        };
        if (excess == 0)
            AddFeasible(point);
        else if (bestPlans.Last is null && excess < (nearestPlans.Last?.Excess ?? double.PositiveInfinity))
            nearestPlans.Add(point);
    }

    public void EndSearch(long steps) => stepsOfEarlierSearches += steps;

    /// <summary>When the searches have ended.</summary>
    public SolveProfile Finish() =>
        new()
        {
            Operators = [.. Entries(operators).Where(entry => entry.Evaluations > 0)],
            Phases = [.. Entries(phases)],
            BestPlans = [.. bestPlans.Points],
            NearestPlans = [.. nearestPlans.Points],
            Timeline = [.. Timeline.ToSlices()],
            BusyShares = [.. Threads.BusyShares],
            BytesAllocatedInChains = bytesAllocatedInChains,
        };

    private static IEnumerable<ProfileEntry> Entries(OrderedDictionary<string, Activity> sums) =>
        sums.Select(sum => sum.Value.ToEntry(sum.Key));

    private static void Add(OrderedDictionary<string, Activity> sums, string name, in Activity activity)
    {
        sums.TryGetValue(name, out var sum);
        sum.Add(activity);
        sums[name] = sum;
    }

    private void AddFeasible(ProfilePoint point)
    {
        double before = bestPlans.Last?.Cost ?? double.PositiveInfinity;
        if (point.Cost >= before)
            return;
        bestPlans.Add(point);
        var found = new Activity { Accepted = 1 };
        found.AddNewBest(before, point.Cost);
        AddToPhase(found);
    }

    private void AddToPhase(in Activity activity)
    {
        if (phase is not null)
            Add(phases, phase, activity);
    }
}
