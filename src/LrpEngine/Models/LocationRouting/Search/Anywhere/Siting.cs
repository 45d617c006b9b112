using System.Runtime.CompilerServices;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>
/// The estimate by which new depots are placed without any routes: each client pays for its distance from a depot, as
/// in the multi-source Weber problem. It is shared by all threads, and never changed.
/// </summary>
internal sealed class Siting
{
    // In penalties: the least and the further price of a depot that is out of reach, up to the map's width beyond it,
    // and the price of none at all.
    private const double LeastBeyond = 0.02;
    private const double WidthBeyond = 1;
    private const double NoDepot = 3;

    private readonly Surface surface;

    // More than any layout costs that serves everybody.
    private readonly double penalty;

    public Siting(LocationRoutingInstance instance, Atlas atlas, Client[] clients, Facilities facilities)
    {
        Atlas = atlas;
        surface = atlas.Surface;
        Clients = clients;
        Facilities = facilities;
        MostNew = instance.NewDepots!.Max;
        Fewest = instance.FewestDepots;
        Most = instance.MostDepots;
        RequiredLoad = clients.Sum(client => double.IsFinite(client.SkipCost) ? 0 : client.Load);

        Facility[] all = [.. facilities.Listed, facilities.NewAt(atlas.Origin)];
        double load = clients.Sum(client => client.Load);
        double dearest = all.Max(facility => facility.Fixed + facility.PerLoad * load);
        double transport =
            atlas.Width
            * (clients.Sum(client => client.Weight) + (facilities.PlantOf(atlas.Origin, load)?.Weight ?? 0));
        penalty = dearest + transport > 0 ? 2 * (dearest + transport) / LeastBeyond : 1;
        HasCapacities = Array.Exists(all, facility => !facility.IsIdle && facility.Capacity < load);
        HasFixedCosts = Array.Exists(all, facility => facility.Fixed > 0 && !facility.IsRequired);
    }

    public Atlas Atlas { get; }

    public Client[] Clients { get; }

    public Facilities Facilities { get; }

    public int MostNew { get; }

    /// <summary>Of all depots together, as is <see cref="Most"/>.</summary>
    public int Fewest { get; }

    public int Most { get; }

    /// <summary>
    /// The depots that a chain makes room for before its first step. More than one for each client are of no use.
    /// </summary>
    public int DepotRoom => Math.Min(Most, Facilities.Listed.Length + Math.Min(MostNew, Clients.Length + Fewest));

    /// <summary>That of the clients who must be served.</summary>
    public double RequiredLoad { get; }

    public bool HasCapacities { get; }

    /// <summary>Whether a further depot may cost more than it saves.</summary>
    public bool HasFixedCosts { get; }

    /// <summary>What a client costs without a depot.</summary>
    [MethodImpl(Compile.Inline)]
    public double Unserved(in Client client) => double.MinNative(client.SkipCost, NoDepot * penalty);

    /// <summary>What a client costs at a depot, with the price of its capacity.</summary>
    [MethodImpl(Compile.Inline)]
    public double CostAt(in Client client, in Facility depot)
    {
        double distance = surface.Distance(client.At, depot.At);
        double cost = client.Weight * distance + (depot.PerLoad + depot.Price) * client.Load;
        if (distance > client.Reach)
            cost += penalty * (LeastBeyond + WidthBeyond * (distance - client.Reach) / Atlas.Width);
        return depot.IsIdle ? double.PositiveInfinity : cost;
    }
}
