using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Studies;

/// <summary>
/// The plans for a small supply chain in which each vehicle loads once, at its one base, and one stop brings a site all
/// that it wants. It tries every way to share the sites among the vehicles.
/// </summary>
internal sealed class OneStopPlans(SupplyChainInstance instance)
{
    private readonly ILookup<int, Holding> demands = instance.Demands.ToLookup(demand => demand.Site);

    // By vehicle and set of sites, as a bit mask. Null where no order keeps the limits.
    private readonly Dictionary<(int Vehicle, int Sites), Tour?> shortest = [];

    /// <summary>Those that the checker accepts at up to some cost, each with its shortest routes.</summary>
    public IEnumerable<CheckedPlan> UpTo(double cost)
    {
        var shares = Shares([.. demands.Select(site => site.Key)], new int[instance.Vehicles.Length]);
        foreach (int[] share in shares)
        {
            Tour?[] tours = [.. share.Select((sites, vehicle) => ShortestTour(vehicle, sites))];
            if (tours.Contains(null) || tours.Sum(tour => tour!.Cost) > cost)
                continue;
            var routes = tours.Select((tour, vehicle) => RouteOf(instance.Vehicles[vehicle], tour!.Stops));
            var plan = instance.Check(new([.. routes.Where(route => route.Stops.Count > 0)]));
            if (plan.BrokenRules.Count == 0)
                yield return plan;
        }
    }

    /// <summary>Each vehicle's sites. The array is reused.</summary>
    private IEnumerable<int[]> Shares(int[] left, int[] share)
    {
        if (left is not [int site, .. var rest])
        {
            yield return share;
            yield break;
        }
        foreach (var (row, vehicle) in instance.Vehicles.Index())
        {
            int home = vehicle.Bases.Single();
            if (site == home || !vehicle.MayStop(site, home))
                continue;
            share[row] += 1 << site;
            foreach (int[] whole in Shares(rest, share))
                yield return whole;
            share[row] -= 1 << site;
        }
    }

    private Tour? ShortestTour(int vehicle, int sites)
    {
        if (!shortest.TryGetValue((vehicle, sites), out var tour))
        {
            int[] stops = [.. Enumerable.Range(0, instance.Sites.Length).Where(site => (sites & (1 << site)) != 0)];
            tour = stops.Length == 0 ? new([], 0) : ShortestTour(instance.Vehicles[vehicle], stops);
            shortest[(vehicle, sites)] = tour;
        }
        return tour;
    }

    private Tour? ShortestTour(Truck vehicle, int[] stops)
    {
        Holding[] cargo = [.. stops.SelectMany(stop => demands[stop])];
        double weight = cargo.Sum(demand => demand.Quantity * instance.Products[demand.Product].Weight);
        double volume = cargo.Sum(demand => demand.Quantity * instance.Products[demand.Product].Volume);
        if (
            !CheckedLegs.IsWithin(weight, vehicle.WeightCapacity)
            || !CheckedLegs.IsWithin(volume, vehicle.VolumeCapacity)
        )
            return null;
        var legs = new CheckedLegs(instance.Distances, vehicle.Speed);
        var home = instance.Sites[vehicle.Bases[0]];
        double loaded = home.Earliest + home.StopTime + home.LoadTime * cargo.Sum(demand => demand.Quantity);
        Tour? best = null;
        Extend([], home, loaded, vehicle.FixedCost);
        return best;

        void Extend(int[] route, SupplyNode last, double departure, double cost)
        {
            if (cost >= best?.Cost)
                return;
            if (route.Length == stops.Length && legs.Between(last, home) is { } back)
            {
                double total = cost + vehicle.CostPerDistance * back.Length;
                bool isInTime = departure + back.Time - home.Earliest <= vehicle.MaxDuration;
                if (isInTime && (best is null || total < best.Cost))
                    best = new(route, total);
            }
            foreach (int next in stops.Except(route))
            {
                var site = instance.Sites[next];
                if (legs.Between(last, site) is not { } leg || departure + leg.Time > site.Latest)
                    continue;
                double start = Math.Max(departure + leg.Time, site.Earliest);
                double work = site.StopTime + site.UnloadTime * demands[next].Sum(demand => demand.Quantity);
                Extend([.. route, next], site, start + work, cost + vehicle.CostPerDistance * leg.Length);
            }
        }
    }

    private StatedRoute RouteOf(Truck vehicle, int[] stops) =>
        new(instance.Sites[vehicle.Bases[0]].Id, Array.ConvertAll(stops, stop => instance.Sites[stop].Id))
        {
            Vehicle = vehicle.Id,
            StartCargo = Cargo(stops, sign: 1),
            Cargo = Array.ConvertAll(stops, stop => Cargo([stop], sign: -1)),
        };

    private Dictionary<string, double> Cargo(int[] stops, int sign) =>
        stops
            .SelectMany(stop => demands[stop])
            .GroupBy(demand => instance.Products[demand.Product].Id, demand => demand.Quantity)
            .ToDictionary(product => product.Key, product => sign * product.Sum());

    private sealed record Tour(int[] Stops, double Cost);
}
