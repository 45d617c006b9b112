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

    // Looking at the clock is dear beside looking at a stop.
    private const int WorkBetweenChecks = 100_000;

    // Below the least odds of a shortage's cost to holding's there is no safety stock. The most keeps them finite.
    private const double LeastOdds = 2;
    private const double MostOdds = 1e300;

    private readonly RelaxedNetwork network;
    private readonly ReorderCost cost;
    private readonly double[] demands;
    private readonly double[] variances;
    private readonly double perLength;
    private readonly double holding;
    private readonly int depotSite;

    // Each customer's way from the depot, which is infinite if it is tied to another, and its way back.
    private readonly double[] outward;
    private readonly double[] homeward;

    // The most that one route can save beside two, in the units of demand times the cost of driving.
    private readonly double mostSaved;

    private readonly PathStop[] path;
    private readonly RouteList found = new([], []);

    // The customers that may come straight after each one.
    private int[][] followers = [];
    private long work;
    private long nextCheck;

    public StockRoutes(ReorderPointInstance instance, RelaxedNetwork network, int depot)
    {
        this.network = network;
        depotSite = network.SiteOf(depot);
        cost = new(instance.Vehicle, instance.Inventory, null);
        perLength = instance.Vehicle.CostPerDistance;
        holding = instance.Inventory.HoldingCost;
        demands = Array.ConvertAll(network.Customers, customer => customer.Demand);
        variances = Array.ConvertAll(network.Customers, customer => Math.Pow(((RandomCustomer)customer).LeadTimeSd, 2));
        outward = new double[demands.Length];
        homeward = new double[demands.Length];
        foreach (var (i, customer) in network.Customers.Index())
        {
            bool mayServe = customer.Depot is null || network.Depots[depot].IsNamed(customer.Depot);
            outward[i] = mayServe ? network.Length(depotSite, i) : double.PositiveInfinity;
            homeward[i] = network.Length(i, depotSite);
        }
        path = new PathStop[demands.Length];
        double largestOrder = instance.Vehicle.Capacity;
        mostSaved = (1 + Margin) * largestOrder * (holding * largestOrder / 2 + MostPooling(instance));
    }

    /// <summary>
    /// A share that holds for all routes: the customer's part of a full route that is only as long as its own round
    /// trip.
    /// </summary>
    public double RadialShare(int customer)
    {
        if (!IsReachable(customer))
            return double.PositiveInfinity;
        return demands[customer] / MostLoad * LeastCost(outward[customer] + homeward[customer], MostLoad, 0);
    }

    /// <summary>Null if it passes a limit, or has to stop.</summary>
    /// <param name="mostWork">Counted in stops looked at.</param>
    public RouteList? List(int mostStops, long mostWork, Func<bool> mustStop)
    {
        int[] reachable = [.. Enumerable.Range(0, demands.Length).Where(IsReachable)];
        followers = new int[demands.Length][];
        for (int last = 0; last < followers.Length; last++)
            followers[last] = IsReachable(last) ? Array.FindAll(reachable, next => MayFollow(last, next)) : [];
        foreach (int first in reachable)
        {
            path[0] = new(first, outward[first], demands[first], variances[first]);
            if (!Extend(1, () => found.Stops.Count > mostStops || work > mostWork || mustStop()))
                return null;
        }
        return found;
    }

    private double MostLoad => network.Capacity * RelaxedNetwork.Leeway;

    private bool IsReachable(int customer) => double.IsFinite(outward[customer] + homeward[customer]);

    private bool MayFollow(int last, int next)
    {
        double leg = network.Length(last, next);
        double sparedLast = demands[last] * (leg + homeward[next] - homeward[last]);
        double sparedNext = demands[next] * (outward[last] + leg - outward[next]);
        return next != last && !PaysToSplit(sparedLast + sparedNext);
    }

    /// <summary>The most that two routes' safety stock and shortage can cost above one route's.</summary>
    private double MostPooling(ReorderPointInstance instance)
    {
        double perOrder = instance.Vehicle.FixedCost + instance.Inventory.OrderCost;
        double mostOrders = Math.Max(
            MostLoad / instance.Vehicle.Capacity,
            Math.Min(Math.Sqrt(holding * MostLoad / (2 * perOrder)), 1 / ReorderCost.LeastQuantity)
        );
        double odds = Math.Clamp(instance.Inventory.ShortageCost * mostOrders / holding, LeastOdds, MostOdds);
        double safetyFactor = SafetyFactor.Of(odds, Math.Log(odds)).Factor;
        double mostPerDemand = variances.Zip(demands, (variance, demand) => variance / demand).Max();
        double mostVariance = Math.Min(variances.Sum(), MostLoad * mostPerDemand);

        // Two halves of a variance have deviations that add up to the whole's times the root of 2.
        return (Math.Sqrt(2) - 1) * Math.Sqrt(mostVariance) * holding * safetyFactor;
    }

    /// <summary>Surely no more than the route costs, whatever its order quantity.</summary>
    private double LeastCost(double length, double load, double variance) =>
        (1 - Margin) * Price(length, load, variance) - holding * ReorderCost.LeastQuantity * load;

    private double Price(double length, double load, double variance) =>
        cost.Price(default, length, load, [variance]).Cost;

    /// <param name="spared">Demand times the length that a split spares it.</param>
    private bool PaysToSplit(double spared) => perLength * spared > mostSaved;

    /// <summary>Lists the routes that start with so many stops of the path. False if it gave up.</summary>
    [MethodImpl(Compile.Hot)]
    private bool Extend(int count, Func<bool> givesUp)
    {
        var (last, length, load, variance) = path[count - 1];
        work += count * (1 + followers[last].Length);
        if (work >= nextCheck)
        {
            if (givesUp())
                return false;
            nextCheck = work + WorkBetweenChecks;
        }

        // Where direction does not matter, a route is listed in one direction only.
        if (!network.IsSymmetric || path[0].Stop <= last)
            Offer(count);
        foreach (int next in followers[last])
        {
            if (load + demands[next] > MostLoad || count == path.Length)
                continue;
            path[count] = new(
                next,
                length + network.Length(last, next),
                load + demands[next],
                variance + variances[next]
            );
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
            int before = i == 0 ? depotSite : path[i - 1].Stop;
            int after = path[i + 1].Stop;
            if (stop == next)
                return false;

            // Cut the route after this stop.
            double sparedHead = path[i].Load * (round - path[i].Length - homeward[stop]);
            double sparedTail = (load - path[i].Load) * (path[i + 1].Length - outward[after]);
            if (PaysToSplit(sparedHead + sparedTail))
                return false;

            // Serve this stop alone.
            double into = network.Length(before, stop);
            double detour = into + network.Length(stop, after) - network.Length(before, after);
            double sparedOthers = detour * (load - demands[stop]);
            double sparedStop = demands[stop] * (round - outward[stop] - homeward[stop]);
            if (PaysToSplit(sparedOthers + sparedStop))
                return false;

            // Reverse the stops from this one to the last, as 2-opt does.
            if (!network.IsSymmetric)
                continue;
            double reversed = network.Length(before, last) + network.Length(stop, next);
            if (reversed < (1 - Margin) * (into + network.Length(last, next)))
                return false;
        }
        return true;
    }

    /// <summary>Keeps the path as a route, unless one of its stops is better served alone.</summary>
    [MethodImpl(Compile.Hot)]
    private void Offer(int count)
    {
        var (last, length, load, variance) = path[count - 1];
        double least = LeastCost(length + homeward[last], load, variance);
        if (count > 1 && HasStopBetterAlone(count, least))
            return;
        found.Routes.Add((least, count));
        for (int i = 0; i < count; i++)
            found.Stops.Add((short)path[i].Stop);
    }

    [MethodImpl(Compile.Inline)]
    private bool HasStopBetterAlone(int count, double routeCost)
    {
        var (last, length, load, variance) = path[count - 1];
        double round = length + homeward[last];
        for (int i = 0; i < count; i++)
        {
            int stop = path[i].Stop;
            int before = i == 0 ? depotSite : path[i - 1].Stop;
            int after = i == count - 1 ? depotSite : path[i + 1].Stop;
            double shorter =
                round - network.Length(before, stop) - network.Length(stop, after) + network.Length(before, after);
            double others = Price(shorter, load - demands[stop], variance - variances[stop]);
            double alone = Price(outward[stop] + homeward[stop], demands[stop], variances[stop]);
            if (others + alone < routeCost)
                return true;
        }
        return false;
    }

    /// <summary>A stop of the path, with the totals up to it.</summary>
    private readonly record struct PathStop(int Stop, double Length, double Load, double Variance);
}
