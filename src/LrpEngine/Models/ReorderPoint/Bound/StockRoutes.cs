using System.Runtime.CompilerServices;
using LrpEngine.Modelling;
using LrpEngine.Modelling.Bounds;

namespace LrpEngine.Models.ReorderPoint.Bound;

/// <summary>Routes and their costs. Each route's stops follow the last one's.</summary>
internal sealed record RouteList(List<(double Cost, int Count)> Routes, List<short> Stops);

/// <summary>
/// Lists the routes from one depot that a best reorder-point plan may need: those that no split in two makes cheaper. A
/// split costs at most one more cycle stock and some pooling, and spares every unit of demand the other part's driving,
/// so long routes soon drop out.
/// </summary>
internal sealed class StockRoutes
{
    // More than the error in a route's cost.
    private const double Margin = 1e-6;

    private const int WorkBetweenChecks = 100_000;

    private readonly RelaxedNetwork network;
    private readonly ReorderCost cost;
    private readonly double[] demands;
    private readonly double[] variances;
    private readonly double[] outward;
    private readonly double[] homeward;
    private readonly double perLength;
    private readonly double holding;
    private readonly double mostSaved;
    private readonly int depot;

    // The path so far, and the length, load and variance up to each stop.
    private readonly (int Stop, double Length, double Load, double Variance)[] path;
    private readonly RouteList found = new([], []);
    private int[][] followers = [];
    private long work;
    private long nextCheck;

    public StockRoutes(ReorderPointInstance problem, RelaxedNetwork network, int depot)
    {
        this.network = network;
        this.depot = network.SiteOf(depot);
        cost = new(problem.Vehicle, problem.Inventory, null);
        perLength = problem.Vehicle.CostPerDistance;
        holding = problem.Inventory.HoldingCost;
        demands = Array.ConvertAll(network.Customers, customer => customer.Demand);
        variances = Array.ConvertAll(network.Customers, customer => Math.Pow(((RandomCustomer)customer).LeadTimeSd, 2));
        outward =
        [
            .. network.Customers.Select(
                (customer, i) =>
                    (customer.Depot ?? network.Depots[depot].Id) == network.Depots[depot].Id
                        ? network.Length(this.depot, i)
                        : double.PositiveInfinity
            ),
        ];
        homeward = [.. network.Customers.Select((_, i) => network.Length(i, this.depot))];
        path = new (int, double, double, double)[demands.Length];
        mostSaved =
            (1 + Margin) * problem.Vehicle.Capacity * (holding * problem.Vehicle.Capacity / 2 + MostPooling(problem));
    }

    /// <summary>
    /// A share that holds for all routes: the customer's part of a full route that is only as long as its own round
    /// trip.
    /// </summary>
    public double RadialShare(int customer) =>
        !IsReachable(customer)
            ? double.PositiveInfinity
            : demands[customer] / MostLoad * LeastCost(outward[customer] + homeward[customer], MostLoad, 0);

    /// <summary>Null if it passes a limit, or has to stop.</summary>
    /// <param name="mostWork">Counted in stops looked at.</param>
    public RouteList? List(int mostStops, long mostWork, Func<bool> mustStop)
    {
        int[] reachable = [.. Enumerable.Range(0, demands.Length).Where(IsReachable)];
        followers =
        [
            .. demands.Select(
                (demand, last) =>
                    !IsReachable(last)
                        ? []
                        : Array.FindAll(reachable, next =>
                            next != last
                            && !PaysToSplit(
                                demand * (network.Length(last, next) + homeward[next] - homeward[last])
                                    + demands[next] * (outward[last] + network.Length(last, next) - outward[next])
                            )
                        )
            ),
        ];
        foreach (int first in reachable)
        {
            path[0] = (first, outward[first], demands[first], variances[first]);
            if (!Extend(1, () => found.Stops.Count > mostStops || work > mostWork || mustStop()))
                return null;
        }
        return found;
    }

    private double MostLoad => network.Capacity * RelaxedNetwork.Leeway;

    private bool IsReachable(int customer) => double.IsFinite(outward[customer] + homeward[customer]);

    /// <summary>The most that two routes' safety stock and shortage can cost above one route's.</summary>
    private double MostPooling(ReorderPointInstance problem)
    {
        double perOrder = problem.Vehicle.FixedCost + problem.Inventory.OrderCost;
        double orders = Math.Max(
            MostLoad / problem.Vehicle.Capacity,
            Math.Min(Math.Sqrt(holding * MostLoad / (2 * perOrder)), 1 / ReorderCost.LeastQuantity)
        );
        double odds = Math.Clamp(problem.Inventory.ShortageCost * orders / holding, 2, 1e300);
        double variance = Math.Min(
            variances.Sum(),
            MostLoad * variances.Zip(demands, (each, demand) => each / demand).Max()
        );
        return (Math.Sqrt(2) - 1)
            * Math.Sqrt(variance)
            * holding
            * SafetyFactor.Of(new(odds), new(Math.Log(odds))).Factor[0];
    }

    private double LeastCost(double length, double load, double variance) =>
        (1 - Margin) * Price(length, load, variance) - holding * ReorderCost.LeastQuantity * load;

    private double Price(double length, double load, double variance) =>
        cost.Price(default, length, load, [variance]).Cost;

    /// <param name="spared">Demand times the length that a split spares it.</param>
    private bool PaysToSplit(double spared) => perLength * spared > mostSaved;

    [MethodImpl(Compile.Hot)]
    private bool Extend(int count, Func<bool> givesUp)
    {
        var (last, length, load, variance) = path[count - 1];
        if ((work += count * (1 + followers[last].Length)) >= nextCheck)
        {
            if (givesUp())
                return false;
            nextCheck = work + WorkBetweenChecks;
        }
        if (!network.IsSymmetric || path[0].Stop <= last)
            Offer(count);
        foreach (int next in followers[last])
        {
            if (load + demands[next] > MostLoad || count == path.Length)
                continue;
            path[count] = (next, length + network.Length(last, next), load + demands[next], variance + variances[next]);
            if (MayGoOn(count) && !Extend(count + 1, givesUp))
                return false;
        }
        return true;
    }

    /// <summary>
    /// False if every route that starts with this path repeats a stop, has a shorter order, or is better split.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private bool MayGoOn(int end)
    {
        var (next, length, load, _) = path[end];
        double round = length + homeward[next];
        int last = path[end - 1].Stop;
        for (int i = end - 1; i >= 0; i--)
        {
            int stop = path[i].Stop;
            int before = i == 0 ? depot : path[i - 1].Stop;
            int after = path[i + 1].Stop;
            double cut =
                path[i].Load * (round - path[i].Length - homeward[stop])
                + (load - path[i].Load) * (path[i + 1].Length - outward[after]);
            if (stop == next || PaysToSplit(cut))
                return false;
            double into = network.Length(before, stop);
            double detour = into + network.Length(stop, after) - network.Length(before, after);
            if (PaysToSplit(detour * (load - demands[stop]) + demands[stop] * (round - outward[stop] - homeward[stop])))
                return false;
            if (
                network.IsSymmetric
                && network.Length(before, last) + network.Length(stop, next)
                    < (1 - Margin) * (into + network.Length(last, next))
            )
                return false;
        }
        return true;
    }

    /// <summary>Keeps the path as a route, unless one of its stops is better served alone.</summary>
    [MethodImpl(Compile.Hot)]
    private void Offer(int count)
    {
        var (last, length, load, variance) = path[count - 1];
        double round = length + homeward[last];
        double least = LeastCost(round, load, variance);
        for (int i = 0; i < count && count > 1; i++)
        {
            int stop = path[i].Stop;
            int before = i == 0 ? depot : path[i - 1].Stop;
            int after = i == count - 1 ? depot : path[i + 1].Stop;
            double shorter =
                round - network.Length(before, stop) - network.Length(stop, after) + network.Length(before, after);
            double apart =
                Price(shorter, load - demands[stop], variance - variances[stop])
                + Price(outward[stop] + homeward[stop], demands[stop], variances[stop]);
            if (apart < least)
                return;
        }
        found.Routes.Add((least, count));
        for (int i = 0; i < count; i++)
            found.Stops.Add((short)path[i].Stop);
    }
}
