using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots;

/// <summary>What some routes take of one depot.</summary>
internal struct DepotLoad
{
    public double Load { get; private set; }

    public int Routes { get; private set; }

    public void Add(Route route)
    {
        Load += route.Load;
        Routes++;
    }
}
