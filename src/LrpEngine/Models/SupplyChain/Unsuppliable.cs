using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <summary>Quick proofs that some demand cannot be met.</summary>
/// <param name="mustStop">Ends the attempt.</param>
internal sealed class Unsuppliable(SupplyChainInstance problem, Func<bool> mustStop)
{
    // Past this many trips in all, the search is left to find out.
    private const long MostTrips = 3_000_000;

    // A look at the clock every few milliseconds, and none in a small problem, whose proof is worth more than the
    // moment.
    private const long TripsPerLook = 10_000;

    private readonly Truck[] based = Array.FindAll(problem.Vehicles, vehicle => vehicle.Bases.Length > 0);

    private long tripsLeft = MostTrips;

    /// <summary>None, if no proof is found. That does not make the problem feasible.</summary>
    public IEnumerable<Reason> Reasons()
    {
        var stocks = problem.Stocks.Where(stock => stock.Quantity > 0).ToLookup(stock => stock.Product);
        foreach (
            var demands in problem
                .Demands.Where(demand => demand is { ShortageCost: null, Quantity: > 0 })
                .GroupBy(demand => demand.Product)
        )
        {
            double wanted = demands.Sum(demand => demand.Quantity);
            double held = stocks[demands.Key].Sum(stock => stock.Quantity);
            var own = stocks[demands.Key].ToDictionary(stock => stock.Site, stock => stock.Quantity);
            if (!CheckedLegs.IsWithin(wanted, held))
            {
                yield return $"{Quote.Number(wanted)} of {Quote.Text(problem.Products[demands.Key].Id)} must be delivered, "
                    + $"but the stocks hold {Quote.Number(held)}; "
                    + $"it is wanted at {string.Join(", ", demands.Take(5).Select(demand => Quote.Text(problem.Sites[demand.Site].Id)))}"
                    + (demands.Count() > 5 ? " and more sites" : "");
                continue;
            }
            foreach (var demand in demands)
            {
                double others = held - own.GetValueOrDefault(demand.Site);
                string? fault = !CheckedLegs.IsWithin(demand.Quantity, others + 1e-12 * held)
                    ? $"it is {Quote.Number(demand.Quantity)}, the stocks at other sites hold {Quote.Number(others)}, "
                        + "and a site's own stock cannot meet it"
                    : TripFault(demand, stocks[demands.Key]);
                if (fault is not null)
                    yield return problem.Blame(demand, $"cannot be met: {fault}");
            }
        }
    }

    /// <summary>
    /// Why no vehicle can bring even a little, if none can. It names the limit that stopped the vehicle which came
    /// nearest.
    /// </summary>
    private string? TripFault(Holding demand, IEnumerable<Holding> stocks)
    {
        if (tripsLeft < 0)
            return null;
        var product = problem.Products[demand.Product];
        var site = problem.Sites[demand.Site];
        var nearest = (Stage: 0, Fault: "no vehicle has a base");
        foreach (
            var (vehicle, home, stock) in from vehicle in based
            from home in vehicle.Bases
            from stock in stocks
            where stock.Site != demand.Site
            select (vehicle, home, stock)
        )
        {
            (int Stage, string Fault)? stop =
                !vehicle.MayStop(demand.Site, home) ? (1, "allowedSites lets no vehicle stop there")
                : !vehicle.MayStop(stock.Site, home)
                    ? (2, "allowedSites lets no vehicle stop both there and at a stock of it")
                : (product.Weight > 0 && vehicle.WeightCapacity == 0)
                || (product.Volume > 0 && vehicle.VolumeCapacity == 0)
                    ? (3, "no vehicle that may bring it has any weightCapacity or volumeCapacity for it")
                : TimeFault(vehicle, problem.Sites[home], problem.Sites[stock.Site], site);
            tripsLeft--;
            if (tripsLeft % TripsPerLook == 0 && mustStop())
                tripsLeft = -1;
            if (stop is not { } found || tripsLeft < 0)
                return null;
            if (found.Stage > nearest.Stage)
                nearest = found;
        }
        return nearest.Fault;
    }

    private (int, string)? TimeFault(Truck vehicle, SupplyNode home, SupplyNode source, SupplyNode site)
    {
        // Where a detour may be quicker, only the stops count.
        var legs = problem.Distances.IsMetric ? new CheckedLegs(problem.Distances, vehicle.Speed) : null;
        double time = home.StopTime;
        double waits = 0;
        var last = home;
        foreach (var next in source == home ? [site] : (SupplyNode[])[source, site])
        {
            double arrival = time + (legs?.Between(last, next)?.Time ?? 0);
            time = Math.Max(arrival, next.Earliest - home.Earliest);
            waits += time - arrival;
            if (next.LateCost is null && !PointInTime.IsBy(home.Earliest + time, next.Latest))
                return (
                    next == site ? 5 : 4,
                    $"no vehicle can reach {Quote.Text(next.Id)} by its latest of {Quote.Number(next.Latest)}"
                );
            time = time + next.StopTime;
            last = next;
        }
        double duration = time + (legs?.Between(site, home)?.Time ?? 0);
        return vehicle.OvertimeCost is not null || CheckedLegs.IsWithin(duration, vehicle.MaxDuration)
            ? null
            : (
                Waiting.IsToBlame(vehicle, duration, waits) ? 7 : 6,
                "every trip is over its vehicle's maxDuration; "
                    + $"that of {Quote.Text(vehicle.Id)} is {Quote.Number(vehicle.MaxDuration)}, "
                    + $"and it needs {Quote.Number(duration)}{Waiting.Blame(vehicle, home, duration, waits)}"
            );
    }
}
