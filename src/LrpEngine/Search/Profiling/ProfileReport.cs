using LrpEngine.Geometry;

namespace LrpEngine.Search;

/// <summary>The rates of one operator or phase. They are 0 where nothing was evaluated.</summary>
internal sealed record ProfileRow(string Name, Activity Activity, double ShareOfTime)
{
    public double PerSecond => Activity.Seconds > 0 ? Activity.Evaluations / Activity.Seconds : 0;

    public double NanosecondsEach => Activity.Evaluations > 0 ? 1e9 * Activity.Seconds / Activity.Evaluations : 0;

    public double AcceptanceRate => Activity.Evaluations > 0 ? (double)Activity.Accepted / Activity.Evaluations : 0;
}

/// <summary>A finished solve's <see cref="Profile"/>, ready to show.</summary>
internal sealed class ProfileReport(Profile profile)
{
    public static int VectorBits => 32 * (Simd.IsOn ? InsertionKernel.Width : 1);

    public required double Cost { get; init; }

    public required int Threads { get; init; }

    public required long Iterations { get; init; }

    /// <summary>By the whole solve, on all threads.</summary>
    public required long BytesAllocated { get; init; }

    public long BytesAllocatedInChains => profile.BytesAllocatedInChains;

    public double Seconds => Phases.Sum(row => row.Activity.Seconds);

    public IReadOnlyList<ProfileRow> Operators { get; } = Rows([.. profile.Operators]);

    public IReadOnlyList<ProfileRow> Phases { get; } = Rows([.. profile.Phases]);

    public IReadOnlyList<Improvement> Improvements => profile.Improvements;

    private static List<ProfileRow> Rows(List<(string Name, Activity Activity)> activities)
    {
        double ticks = Math.Max(1, activities.Sum(each => each.Activity.Ticks));
        return activities.ConvertAll(each => new ProfileRow(each.Name, each.Activity, each.Activity.Ticks / ticks));
    }
}
