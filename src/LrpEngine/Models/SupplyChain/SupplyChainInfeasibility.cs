using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <summary>Quick proofs that some demand cannot be met.</summary>
/// <param name="mustStop">Ends the attempt.</param>
internal sealed class SupplyChainInfeasibility(SupplyChainInstance instance, Func<bool> mustStop)
{
    // Past this many trips in all, the search is left to find out.
    private const long MostTrips = 3_000_000;

    // A look at the clock every few milliseconds, and none in a small problem, whose proof is worth more than the
    // moment.
    private const long TripsPerLook = 10_000;

    private const int MostSitesNamed = 5;

    // Taking one stock from the sum of all may be off by this part of the sum.
    private const double SumNoise = 1e-12;

    private readonly Truck[] based = Array.FindAll(instance.Vehicles, vehicle => vehicle.Bases.Length > 0);

    private long tripsLeft = MostTrips;

    /// <summary>
    /// What stops a trip, in the order in which a trip meets them. A later one came nearer to success.
    /// </summary>
    private enum Hurdle
    {
        NoBase,
        SiteNotAllowed,
        SourceNotAllowed,
        NoCapacity,
        LateAtSource,
        LateAtSite,
        TooLong,
        TooLongByWaiting,
    }

    /// <summary>None, if no proof is found. That does not make the problem feasible.</summary>
    public IEnumerable<Reason> Reasons()
    {
        var stocks = instance.Stocks.Where(stock => stock.Quantity > 0).ToLookup(stock => stock.Product);
        var mustBeMet = instance.Demands.Where(demand => demand is { ShortageCost: null, Quantity: > 0 });
        return mustBeMet
            .GroupBy(demand => demand.Product)
            .SelectMany(demands => ProductFaults(demands.Key, [.. demands], [.. stocks[demands.Key]]));
    }

    private IEnumerable<Reason> ProductFaults(int product, Holding[] demands, Holding[] stocks)
    {
        double wanted = demands.Sum(demand => demand.Quantity);
        double held = stocks.Sum(stock => stock.Quantity);
        if (!CheckedLegs.IsWithin(wanted, held))
        {
            yield return $"{Quote.Number(wanted)} of {Quote.Text(instance.Products[product].Id)} must be delivered, "
                + $"but the stocks hold {Quote.Number(held)}; it is wanted at {SitesOf(demands)}";
            yield break;
        }
        var stockAt = stocks.ToDictionary(stock => stock.Site, stock => stock.Quantity);
        foreach (var demand in demands)
        {
            double elsewhere = held - stockAt.GetValueOrDefault(demand.Site);
            string? fault = CheckedLegs.IsWithin(demand.Quantity, elsewhere + SumNoise * held)
                ? DeliveryFault(demand, stocks)
                : $"it is {Quote.Number(demand.Quantity)}, the stocks at other sites hold {Quote.Number(elsewhere)}, "
                    + "and a site's own stock cannot meet it";
            if (fault is not null)
                yield return instance.Blame(demand, $"cannot be met: {fault}");
        }
    }

    private string SitesOf(Holding[] demands)
    {
        var names = demands.Take(MostSitesNamed).Select(demand => Quote.Text(instance.Sites[demand.Site].Id));
        return string.Join(", ", names) + (demands.Length > MostSitesNamed ? " and more sites" : "");
    }

    /// <summary>
    /// Why no vehicle can bring even a little, if none can. It names the limit that stopped the vehicle which came
    /// nearest.
    /// </summary>
    private string? DeliveryFault(Holding demand, Holding[] stocks)
    {
        if (tripsLeft < 0)
            return null;
        var nearest = new TripFault(Hurdle.NoBase, "no vehicle has a base");
        foreach (var (vehicle, home, source) in Trips(demand, stocks))
        {
            if (!TryCountTrip() || FaultOf(vehicle, home, source, demand) is not { } fault)
                return null;
            if (fault.Hurdle > nearest.Hurdle)
                nearest = fault;
        }
        return nearest.Text;
    }

    /// <summary>Every vehicle, from each of its bases, by way of each stock at another site.</summary>
    private IEnumerable<(Truck Vehicle, int Home, int Source)> Trips(Holding demand, Holding[] stocks) =>
        from vehicle in based
        from home in vehicle.Bases
        from stock in stocks
        where stock.Site != demand.Site
        select (vehicle, home, stock.Site);

    /// <summary>False once the trips or the time have run out.</summary>
    private bool TryCountTrip()
    {
        tripsLeft--;
        if (tripsLeft % TripsPerLook == 0 && mustStop())
            tripsLeft = -1;
        return tripsLeft >= 0;
    }

    private TripFault? FaultOf(Truck vehicle, int home, int source, Holding demand)
    {
        if (!vehicle.MayStop(demand.Site, home))
            return new(Hurdle.SiteNotAllowed, "allowedSites lets no vehicle stop there");
        if (!vehicle.MayStop(source, home))
            return new(Hurdle.SourceNotAllowed, "allowedSites lets no vehicle stop both there and at a stock of it");
        var product = instance.Products[demand.Product];
        if ((product.Weight > 0 && vehicle.WeightCapacity == 0) || (product.Volume > 0 && vehicle.VolumeCapacity == 0))
        {
            return new(
                Hurdle.NoCapacity,
                "no vehicle that may bring it has any weightCapacity or volumeCapacity for it"
            );
        }
        return TimeFault(vehicle, instance.Sites[home], instance.Sites[source], instance.Sites[demand.Site]);
    }

    private TripFault? TimeFault(Truck vehicle, SupplyNode home, SupplyNode source, SupplyNode site)
    {
        // Where a detour may be quicker, only the stops count.
        var legs = instance.Distances.IsMetric ? new CheckedLegs(instance.Distances, vehicle.Speed) : null;
        SupplyNode[] stops = source == home ? [site] : [source, site];
        double time = home.StopTime;
        double waits = 0;
        var last = home;
        foreach (var next in stops)
        {
            double arrival = time + (legs?.Between(last, next)?.Time ?? 0);
            time = Math.Max(arrival, next.Earliest - home.Earliest);
            waits += time - arrival;
            if (next.LateCost is null && !PointInTime.IsBy(home.Earliest + time, next.Latest))
            {
                return new(
                    next == site ? Hurdle.LateAtSite : Hurdle.LateAtSource,
                    $"no vehicle can reach {Quote.Text(next.Id)} by its latest of {Quote.Number(next.Latest)}"
                );
            }
            time += next.StopTime;
            last = next;
        }
        double duration = time + (legs?.Between(site, home)?.Time ?? 0);
        if (vehicle.OvertimeCost is not null || CheckedLegs.IsWithin(duration, vehicle.MaxDuration))
            return null;
        return new(
            Waiting.IsToBlame(vehicle, duration, waits) ? Hurdle.TooLongByWaiting : Hurdle.TooLong,
            "every trip is over its vehicle's maxDuration; "
                + $"that of {Quote.Text(vehicle.Id)} is {Quote.Number(vehicle.MaxDuration)}, "
                + $"and it needs {Quote.Number(duration)}{Waiting.Blame(vehicle, home, duration, waits)}"
        );
    }

    private readonly record struct TripFault(Hurdle Hurdle, string Text);
}
