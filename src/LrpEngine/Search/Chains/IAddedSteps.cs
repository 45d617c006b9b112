namespace LrpEngine.Search;

/// <summary>A user's operators in a <see cref="MoveWorkspace"/>, each known by its activity.</summary>
internal interface IAddedSteps
{
    /// <summary>For a unit that has just been loaded.</summary>
    void Reset();

    bool IsRuin(int activity);

    /// <inheritdoc cref="MoveWorkspace.TryMove"/>
    bool TryMove(int activity, int customer, double threshold, ref Rng random);
}
