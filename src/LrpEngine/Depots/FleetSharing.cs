using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots;

/// <summary>
/// Shares a fleet's spare vehicles among the parts of a plan, so that together they use no more than it has.
/// </summary>
internal static class FleetSharing
{
    /// <summary>For each part, its vehicles by kind; null for each in a problem without a fleet.</summary>
    public static int[]?[] Divide(Network network, IReadOnlyList<Route[]> parts, ref Rng random)
    {
        if (!network.HasFleet)
            return new int[]?[parts.Count];
        int[][] shares = [.. parts.Select(routes => Used(network, routes))];
        for (int kind = 0; kind < network.Vehicles.Length; kind++)
        {
            int spare = network.Vehicles[kind].Count - shares.Sum(share => share[kind]);
            int lucky = random.Below(shares.Length);
            if (spare >= 0)
                Give(shares, kind, spare, lucky);
            else
                TakeAway(shares, kind, -spare, lucky);
        }

        return shares;
    }

    /// <summary>How many of some routes have no vehicle.</summary>
    /// <param name="vehicles">By kind; null for the whole fleet.</param>
    public static int Missing(Network network, Route[] routes, int[]? vehicles) =>
        Used(network, routes)
            .Select((used, kind) => Math.Max(0, used - (vehicles?[kind] ?? network.Vehicles[kind].Count)))
            .Sum();

    private static int[] Used(Network network, Route[] routes)
    {
        var used = new int[network.Vehicles.Length];
        foreach (var route in routes)
            used[route.Home.Vehicle]++;
        return used;
    }

    private static void Give(int[][] shares, int kind, int spare, int lucky)
    {
        var (each, left) = Math.DivRem(spare, shares.Length);
        for (int part = 0; part < shares.Length; part++)
            shares[part][kind] += each + ((part + lucky) % shares.Length < left ? 1 : 0);
    }

    /// <summary>The parts that use the kind give up one vehicle each, in turn.</summary>
    private static void TakeAway(int[][] shares, int kind, int missing, int first)
    {
        for (int part = first; missing > 0; part = (part + 1) % shares.Length)
        {
            int taken = Math.Min(1, shares[part][kind]);
            shares[part][kind] -= taken;
            missing -= taken;
        }
    }
}
