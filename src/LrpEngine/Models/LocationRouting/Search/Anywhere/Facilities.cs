using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting.Networks;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>
/// Prices the listed depots, and a new one at any spot. Each draws its goods from its cheapest plant.
/// </summary>
internal sealed class Facilities
{
    // Whole customers leave some room in a vehicle.
    private const double UsualFill = 0.95;

    // A depot's last truck runs part empty, or calls at other depots too: about this part of a trip is its own.
    private const double PartTrip = 0.5;

    private readonly LocationRoutingInstance instance;
    private readonly Surface surface;
    private readonly (Spot At, PlantNode Plant)[] plants;
    private readonly double repeatsPerLoad;
    private readonly double ownTrips;
    private readonly Facility newDepot;

    /// <param name="peaking">A client's load as a multiple of its demand on the average day.</param>
    public Facilities(LocationRoutingInstance instance, Atlas atlas, double peaking)
    {
        this.instance = instance;
        surface = atlas.Surface;
        repeatsPerLoad = peaking > 0 ? instance.RouteRepeats / peaking : 0;
        var usable = instance.Plants.Where(plant => plant is { Status: not SiteStatus.Excluded, HasPosition: true });
        plants = [.. usable.Select(plant => (surface.SpotOf(plant), plant))];
        bool hasOneTruckEach = instance.Trunk is { MaxStops: 1, Capacity: double.PositiveInfinity };
        ownTrips = instance.RouteRepeats * (hasOneTruckEach ? 1 : PartTrip);
        newDepot = Unplaced(instance.NewDepots!.Terms);
        Listed = [.. ListedDepots(peaking)];
    }

    /// <summary>Those that may open. Of a site that must, only the row that is required or else the largest.</summary>
    public Facility[] Listed { get; }

    /// <summary>What the trunk costs for a unit of a depot's load and a unit of its distance from the plant.</summary>
    private double Freight =>
        repeatsPerLoad
        * instance.Trunk.DistanceScale
        * (instance.Trunk.CostPerUnitDistance + PerUnit(2 * instance.Trunk.CostPerDistance));

    private double OwnTripRate => ownTrips * instance.Trunk.DistanceScale * 2 * instance.Trunk.CostPerDistance;

    public Facility NewAt(Spot spot) => At(spot, newDepot);

    /// <summary>The pull of a depot's plant; null without plants.</summary>
    public Anchor? PlantOf(Spot depot, double load) =>
        plants.Length == 0 ? null : new(plants[CheapestPlant(depot)].At, OwnTripRate + Freight * load);

    /// <summary>A depot's terms that do not depend on where it stands.</summary>
    private Facility Unplaced(DepotNode terms)
    {
        double largest = 0;
        foreach (var kind in instance.Vehicles)
        {
            if (kind.Count != 0 && kind.MayStartFrom(terms))
                largest = Math.Max(largest, Math.Max(double.Epsilon, kind.Capacity * kind.MaxTrips));
        }

        bool isIdle = largest == 0 || terms.MaxRoutes == 0;
        double capacity = isIdle
            ? 0
            : Math.Min(terms.Capacity, UsualFill * terms.MaxRoutes * largest ?? double.PositiveInfinity);
        return new(default, terms.OpeningCost, repeatsPerLoad * terms.HandlingCost, capacity) { IsIdle = isIdle };
    }

    private Facility At(Spot spot, Facility unplaced)
    {
        var facility = unplaced with { At = spot };
        if (plants.Length == 0)
            return facility;
        int plant = CheapestPlant(spot);
        return facility with
        {
            Fixed =
                facility.Fixed
                + ownTrips * instance.Trunk.FixedCost
                + OwnTripRate * surface.Distance(spot, plants[plant].At),
            PerLoad = facility.PerLoad + SupplyCost(plant, spot),
        };
    }

    private double PerUnit(double perTruck) => instance.Trunk.Capacity > 0 ? perTruck / instance.Trunk.Capacity : 0;

    private double SupplyCost(int plant, Spot depot) =>
        repeatsPerLoad * (plants[plant].Plant.HandlingCost + PerUnit(instance.Trunk.FixedCost))
        + Freight * surface.Distance(depot, plants[plant].At);

    /// <summary>The nearest among equals.</summary>
    private int CheapestPlant(Spot depot)
    {
        int cheapest = 0;
        for (int plant = 1; plant < plants.Length; plant++)
        {
            if (RankOf(plant, depot).CompareTo(RankOf(cheapest, depot)) < 0)
                cheapest = plant;
        }

        return cheapest;
    }

    private (double Cost, double Distance) RankOf(int plant, Spot depot) =>
        (SupplyCost(plant, depot), surface.Distance(depot, plants[plant].At));

    private IEnumerable<Facility> ListedDepots(double peaking)
    {
        var tied = instance
            .Customers.Where(customer => customer is { Depot: not null, MayGoUnvisited: false })
            .ToLookup(customer => customer.Depot!);
        var usable = instance
            .Depots.Index()
            .Where(row => row.Item is { Status: not SiteStatus.Excluded, HasPosition: true });
        foreach (var site in usable.GroupBy(row => row.Item.Place))
        {
            var rows = site.Select(row => row.Item).ToList();
            var required = rows.Find(row =>
                row.Status == SiteStatus.Required || (row.Id != site.Key && tied.Contains(row.Id))
            );
            required ??= tied.Contains(site.Key) ? rows.MaxBy(row => row.Capacity) : null;
            foreach (var row in required is null ? rows : [required])
            {
                var facility = At(surface.SpotOf(row), Unplaced(row));
                double taken = peaking * tied[row.Id].Union(tied[site.Key]).Sum(customer => customer.Demand);
                yield return facility with
                {
                    Site = site.First().Index,
                    IsRequired = required is not null,
                    Capacity = Math.Max(0, facility.Capacity - taken),
                };
            }
        }
    }
}
