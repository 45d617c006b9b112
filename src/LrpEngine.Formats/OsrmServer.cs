using LrpEngine.Formats.Osrm;
using LrpEngine.Library;

namespace LrpEngine.Formats;

/// <summary>A server of the Open Source Routing Machine, which knows road distances and driving times.</summary>
public sealed class OsrmServer
{
    internal const double UsualMaxMoveKm = 5;
    internal const int UsualRequests = 4;
    internal const int MostRequests = 64;
    internal const int UsualRetries = 3;
    internal const int MostRetries = 100;
    internal const double UsualSeconds = 30;

    // The range that the resilience library takes.
    internal const double LeastSeconds = 0.01;
    internal const double MostSeconds = 86_400;

    // The answers of the last call, if it did not finish.
    private MemoryStream? unfinished;

    /// <param name="address">
    /// Such as <c>http://localhost:5000</c>. A user and password in it are sent by basic authentication, and a query
    /// with every request. No message or file shows them.
    /// </param>
    /// <exception cref="ArgumentException">It is no web address.</exception>
    public OsrmServer(string address)
    {
        ArgumentNullException.ThrowIfNull(address);
        Address = OsrmAddress.Parse(address)
            ?? throw new ArgumentException($"It {OsrmAddress.Expected}.", nameof(address));
    }

    /// <summary>A site further from any road is refused, or has its legs drawn straight. 5 by default.</summary>
    public double MaxMoveKm
    {
        get;
        init => field = Within(value, 0, double.PositiveInfinity);
    } = UsualMaxMoveKm;

    /// <summary>How many are sent at a time, from 1 to 64. 4 by default.</summary>
    public int Requests
    {
        get;
        init => field = (int)Within(value, 1, MostRequests);
    } = UsualRequests;

    /// <summary>How often a request is repeated after a failure that may pass, up to 100. 3 by default.</summary>
    public int Retries
    {
        get;
        init => field = (int)Within(value, 0, MostRetries);
    } = UsualRetries;

    /// <summary>For each answer, from 10 ms to a day. 30 s by default.</summary>
    public TimeSpan Timeout
    {
        get;
        init => field = TimeSpan.FromSeconds(Within(value.TotalSeconds, LeastSeconds, MostSeconds));
    } = TimeSpan.FromSeconds(UsualSeconds);

    /// <summary>
    /// A file that keeps the legs of an unfinished call for another process. Without one, this object keeps them.
    /// </summary>
    public string? ResumeFile { get; init; }

    internal OsrmAddress Address { get; }

    /// <summary>
    /// Fetches the legs that a problem lacks, in km and hours. After a failure or a cancellation, the next call goes on
    /// where this one was.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The problem has faults, no latitudes and longitudes, or a site too far from any road.
    /// </exception>
    /// <exception cref="OsrmException">The server is down or slow, or does not answer as OSRM does.</exception>
    public Task<RoadResult> AddRoadsAsync(
        Problem problem,
        IProgress<RoadProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => OnOwnThread(() => AddRoads(problem, progress, cancellationToken), cancellationToken);

    /// <summary>
    /// As <see cref="PlanFile.Write"/>, but a page or GeoJSON has its routes along the roads. It returns any warnings.
    /// </summary>
    /// <exception cref="InvalidInputException">As there, or the problem has no latitudes and longitudes.</exception>
    /// <exception cref="OsrmException">The server failed, and nothing is written.</exception>
    public Task<IReadOnlyList<Diagnostic>> WritePlanAsync(
        string path,
        Problem problem,
        Plan plan,
        CancellationToken cancellationToken = default
    ) => OnOwnThread(() => WritePlan(path, problem, plan, cancellationToken), cancellationToken);

    /// <summary>The scheme, host and port.</summary>
    public override string ToString() => Address.ToString();

    private static double Within(double value, double least, double most) =>
        value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, $"It must be from {least} to {most}.");

    private static Task<T> OnOwnThread<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () => Invariant.Run(work),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private RoadResult AddRoads(Problem problem, IProgress<RoadProgress>? progress, CancellationToken cancellation)
    {
        var tables = ProblemMapping.ToTables(problem);
        var fetch = new RoadFetch(tables, this)
        {
            MoveOption = nameof(MaxMoveKm),
            Progress = step => progress?.Report(step),
        };
        if (ResumeFile is not null)
            return LegJournal.InFile(ResumeFile, Finish);
        var answers = Interlocked.Exchange(ref unfinished, null) ?? new();
        try
        {
            return Finish(new(answers, ""));
        }
        catch
        {
            unfinished = answers;
            throw;
        }

        RoadResult Finish(LegJournal journal)
        {
            fetch.Run(journal, cancellation);
            return new(ProblemMapping.FromTables(tables), fetch.NewLegs, Frozen.List(tables.Diagnostics.Notes));
        }
    }

    private IReadOnlyList<Diagnostic> WritePlan(string path, Problem problem, Plan plan, CancellationToken cancellation)
    {
        var report = PlanFile.ReportOf(path, problem, plan);
        RoadFetch.RequireGlobe(report.Problem, "");
        using var destination = new Destination(path, FileForms.OfPlan);
        destination.Require(report.Problem);
        var tracks = destination.DrawsRoutes ? RouteService.Fetch(this, report, progress: null, cancellation) : null;
        destination.Write(report with { Tracks = tracks });
        if (tracks?.Shortfall is not { } warning)
            return [];
        return [new(DiagnosticCode.Suspicious, path, default, warning) { Severity = Severity.Warning }];
    }
}

/// <summary>How far a fetch of roads has come.</summary>
public sealed class RoadProgress
{
    internal RoadProgress(int done, int total)
    {
        Done = done;
        Total = total;
    }

    /// <summary>The legs that have come, with those of a call that it goes on from.</summary>
    public int Done { get; }

    /// <summary>The legs that the problem lacked.</summary>
    public int Total { get; }
}

/// <summary>A problem with its roads.</summary>
public sealed class RoadResult
{
    internal RoadResult(Problem problem, int newLegs, IReadOnlyList<Diagnostic> diagnostics)
    {
        Problem = problem;
        NewLegs = newLegs;
        Diagnostics = diagnostics;
    }

    /// <summary>Of the same type as the one given. All its legs are in <see cref="Problem.Distances"/>.</summary>
    public Problem Problem { get; }

    /// <summary>How many legs came from the server.</summary>
    public int NewLegs { get; }

    /// <summary>Notes and warnings, such as on sites that were renamed, are off the roads, or are cut off.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}

/// <summary>A road server is down or slow, or does not answer as OSRM does.</summary>
public sealed class OsrmException : Exception
{
    internal OsrmException(string message)
        : base(message) { }
}
