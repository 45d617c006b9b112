using System.Numerics;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>A customer as the estimate sees it, or in a large problem a group of near ones.</summary>
/// <param name="Weight">What a unit of distance from its depot costs.</param>
/// <param name="Load">Its part of the busiest day's demand.</param>
/// <param name="Reach">The farthest that its depot may be.</param>
/// <param name="SkipCost">Infinite if it must be served.</param>
internal readonly record struct Client(Spot At, double Weight, double Load, double Reach, double SkipCost);

/// <summary>Turns the customers who are free to use any depot into <see cref="Client"/>s.</summary>
internal sealed class Clients
{
    // So many clients for each depot place it about as well as all customers would, within these limits.
    private const int ClientsPerDepot = 100;
    private const int FewestClients = 2000;
    private const int MostClients = 20_000;

    private readonly LocationRoutingInstance instance;
    private readonly Atlas atlas;
    private readonly Traffic traffic;
    private readonly List<int[]> groups;

    public Clients(LocationRoutingInstance instance, Atlas atlas, Traffic traffic)
    {
        this.instance = instance;
        this.atlas = atlas;
        this.traffic = traffic;
        double usual = instance.Customers.Sum(customer => customer.Demand);
        double peak = instance.Calendar?.Days.Max(day => day.Orders.Sum(order => order.Demand)) ?? usual;
        Peaking = usual > 0 ? peak / usual : 1;

        int[] free =
        [
            .. Enumerable
                .Range(0, atlas.Spots.Length)
                .Where(row => traffic.IsOrdering[row] && instance.Customers[row].Depot is null),
        ];
        int wanted = (int)Math.Clamp((long)ClientsPerDepot * instance.NewDepots!.Max, FewestClients, MostClients);
        groups = free.Length <= wanted ? [.. free.Select(row => (int[])[row])] : Group(free, wanted);
    }

    /// <summary>The busiest day's demand, as a multiple of the average day's.</summary>
    public double Peaking { get; }

    /// <summary>With the traffic's weights as they are now.</summary>
    public Client[] ToArray() => [.. groups.Select(Merge)];

    private List<int[]> Group(int[] rows, int count)
    {
        var centres = Array.ConvertAll(rows, row =>
        {
            var (x, y, z) = 1 / atlas.Width * (atlas.Spots[row] - atlas.Origin);
            return new Vector3((float)x, (float)y, (float)z);
        });
        var random = new Rng(0);
        var places = Bisection.Split(centres, Array.ConvertAll(rows, _ => 1), count, ref random);
        return places.ConvertAll(group => Array.ConvertAll(group, place => rows[place]));
    }

    private Client Merge(int[] rows)
    {
        var surface = atlas.Surface;
        var first = atlas.Spots[rows[0]];
        Spot moment = default;
        double weight = 0;
        foreach (int row in rows)
        {
            moment += traffic.Weights[row] * surface.Step(first, atlas.Spots[row]);
            weight += traffic.Weights[row];
        }

        var centre = weight > 0 ? surface.Moved(first, 1 / weight * moment) : first;
        double load = 0;
        double skipCost = 0;
        double reach = double.PositiveInfinity;
        foreach (int row in rows)
        {
            var customer = instance.Customers[row];
            load += Peaking * customer.Demand;
            skipCost += traffic.Visits[row] * customer.Terms.SkipCost ?? double.PositiveInfinity;
            if (customer.Terms.SkipCost is null || rows.Length == 1)
                reach = Math.Min(reach, atlas.ReachOf(customer) - surface.Distance(centre, atlas.Spots[row]));
        }

        return new(centre, weight, load, Math.Max(0, reach), skipCost);
    }
}
