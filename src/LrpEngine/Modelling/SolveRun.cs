using LrpEngine.Search;

namespace LrpEngine.Modelling;

/// <summary>Remote threads whose results are believed only once the checker has seen them.</summary>
internal interface ICheckedThreads : IRemoteThreads
{
    /// <summary>Whether a plan that they helped to make is feasible, and costs what the search says.</summary>
    /// <param name="cost">Null if it was worked out on this machine, and needs no check.</param>
    bool Accepts(CheckedPlan plan, double? cost);
}

/// <summary>A search whose solutions can be turned into checked plans.</summary>
internal sealed class SolveRun(SolveSettings settings, double seconds, CancellationToken cancellation)
    : SearchRun(settings, seconds, cancellation)
{
    /// <inheritdoc cref="SolveSettings.Start"/>
    public StatedPlan? Start => settings.Start;

    /// <summary>Turns one of the solve's solutions into a checked plan. It is safe on any thread.</summary>
    public Func<object, CheckedPlan>? Present { get; set; }

    /// <inheritdoc cref="Instance.RepricesRemoteRoutes"/>
    public bool RepricesRemoteRoutes { get; init; }

    /// <summary>A solution that other machines have worked on must first pass the checker.</summary>
    public override bool Trusts(object solution, double cost)
    {
        if (Options.Remote is not ICheckedThreads remote || Present is not { } present)
            return true;
        return remote.Accepts(present(solution), RepricesRemoteRoutes ? null : cost);
    }

    protected override void Announce(object solution, double cost)
    {
        if (Present is { } present)
            settings.Found?.Invoke(cost, () => present(solution));
    }
}
