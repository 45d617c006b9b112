using LrpEngine.Operators;

namespace OwnOperators;

/// <summary>
/// Removes a customer and its nearest neighbours, whatever their routes. Known as radial ruin (Schrimpf et al. 2000).
/// </summary>
internal readonly struct RadialRuin(int mostNeighbours) : IRuinRule
{
    public void Choose<TRuin>(Stop seed, ref TRuin ruin)
        where TRuin : struct, IRuin
    {
        ruin.Remove(seed);
        for (int rank = ruin.NextInt(mostNeighbours); rank >= 0; rank--)
        {
            if (ruin.TryGetNeighbour(seed, rank, out var neighbour))
                ruin.Remove(neighbour);
        }
    }
}
