using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Depots.FirstPlans;

/// <summary>
/// Groups a depot's customers into full vehicle loads, each around the farthest customer that is left. Where the drive
/// out dwarfs the drive between stops, this beats savings, which leaves many routes a little empty.
/// </summary>
internal static class FarthestFirst
{
    [MethodImpl(Compile.Hot)]
    public static List<int[]> Loads(Network network, int depot, int[] customers, int customersPerRoute)
    {
        var points = new Point[customers.Length];
        var order = new long[customers.Length];
        var home = network.PointOf(depot);
        for (int i = 0; i < customers.Length; i++)
        {
            points[i] = network.Points[customers[i]];
            order[i] = SortKey.Descending(home.DistanceTo(points[i]), i);
        }

        Array.Sort(order);

        var tree = new KdTree(points, [.. Enumerable.Range(0, customers.Length)]);

        // Twice a usual route leaves a choice of customers to fill the last gap with.
        var near = new int[2 * customersPerRoute + 8];
        var isTaken = new bool[customers.Length];
        List<int[]> loads = [];
        List<int> load = [];
        foreach (long key in order)
        {
            int seed = SortKey.IndexOf(key);
            if (isTaken[seed])
                continue;
            double room = network.VehicleCapacity;
            load.Clear();
            Take(seed);
            foreach (int member in near.AsSpan(0, tree.Nearest(points[seed], near)))
            {
                if (network.Demand[customers[member]] <= room)
                    Take(member);
            }
            loads.Add([.. load]);

            void Take(int member)
            {
                isTaken[member] = true;
                tree.Remove(member);
                room -= network.Demand[customers[member]];
                load.Add(customers[member]);
            }
        }
        return loads;
    }
}
