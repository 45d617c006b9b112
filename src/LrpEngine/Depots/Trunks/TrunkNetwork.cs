using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Trunks;

internal enum PlantUse
{
    Closed,

    /// <summary>It opens, and is paid for, if it has a route.</summary>
    Optional,

    /// <summary>It is open in any case.</summary>
    Paid,
}

/// <summary>A plant as the search sees it.</summary>
internal readonly record struct PlantTerms(double OpeningCost, double Capacity, double HandlingCost, PlantUse Use)
{
    public bool IsUsable => Use != PlantUse.Closed && Capacity > 0;

    /// <summary>What its first route adds.</summary>
    public double CostToOpen => Use == PlantUse.Optional ? OpeningCost : 0;
}

/// <summary>
/// The plants and the trucks that supply depots: numbers only, shared by all threads. Costs already count the routes'
/// repeats. Limits are as the problem states them, and infinite if absent.
/// </summary>
internal sealed record TrunkNetwork(TrunkLegs Legs, PlantTerms[] Plants)
{
    /// <summary>The part of a limit that a load may exceed it by: half of what the checker allows.</summary>
    public const double Leeway = 5e-10;

    // Where a direct leg is missing, a truck goes by way of other depots: about so many straight lines.
    private const double Roundabout = 1.25;

    public double Capacity { get; init; } = double.PositiveInfinity;

    public int MaxStops { get; init; } = int.MaxValue;

    public bool Splits { get; init; } = true;

    public double FixedCost { get; init; }

    public double PerLength { get; init; }

    /// <summary>For each unit on board.</summary>
    public double PerUnitLength { get; init; }

    /// <summary>What the plants that the problem requires cost to open.</summary>
    public double RequiredCost { get; init; }

    /// <summary>Whether a truck costs anything beside what it carries.</summary>
    public bool PaysForTrucks => FixedCost > 0 || PerLength > 0;

    /// <summary>Whether a plant's capacity or its opening can make one depot's supply depend on another's.</summary>
    public bool SharesPlants => Array.Exists(Plants, plant => double.IsFinite(plant.Capacity) || plant.CostToOpen > 0);

    /// <summary>How far a load is over a limit, beyond the leeway.</summary>
    [MethodImpl(Compile.Inline)]
    public static double Over(double load, double limit) => load > limit * (1 + Leeway) ? load - limit : 0;

    /// <summary>With the routes driven so many times as often.</summary>
    public TrunkNetwork Repeated(double factor) =>
        this with
        {
            Plants = Array.ConvertAll(Plants, plant => plant with { HandlingCost = factor * plant.HandlingCost }),
            FixedCost = factor * FixedCost,
            PerLength = factor * PerLength,
            PerUnitLength = factor * PerUnitLength,
        };

    public TrunkNetwork WithPlants(ReadOnlySpan<PlantUse> uses)
    {
        PlantTerms[] plants = [.. Plants];
        for (int plant = 0; plant < plants.Length; plant++)
            plants[plant] = plants[plant] with { Use = uses[plant] };
        return this with { Plants = plants };
    }

    /// <summary>With each plant's capacity multiplied.</summary>
    public TrunkNetwork WithPlantsScaled(double factor) =>
        this with
        {
            Plants = Array.ConvertAll(Plants, plant => plant with { Capacity = factor * plant.Capacity }),
        };

    /// <summary>
    /// As a part of a plan sees it: a price for each unit stands for a plant's opening and its limit.
    /// </summary>
    public TrunkNetwork AtPrices(double[]? prices)
    {
        var plants = new PlantTerms[Plants.Length];
        for (int plant = 0; plant < plants.Length; plant++)
        {
            double handling = Plants[plant].HandlingCost + (prices?[plant] ?? 0);
            var use = Plants[plant].IsUsable ? PlantUse.Paid : PlantUse.Closed;
            plants[plant] = new(0, double.PositiveInfinity, handling, use);
        }

        return this with
        {
            Plants = plants,
        };
    }

    /// <summary>How many trucks a load needs, if it has them to itself.</summary>
    [MethodImpl(Compile.Inline)]
    public double TrucksFor(double load) => Math.Max(1, Math.Ceiling(load / (Capacity * (1 + Leeway))));

    /// <summary>
    /// What one truck of a route costs, and how many of its legs cannot be driven. Those cost nothing.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public (double Cost, int BlockedLegs) Measure(SupplyRoute route)
    {
        int[] depots = route.Depots;
        int home = Legs.SiteOf(route.Plant);
        double handling = Plants[route.Plant].HandlingCost;
        double cost = FixedCost;
        double length = 0;
        int blocked = 0;
        for (int stop = 0; stop <= depots.Length; stop++)
        {
            double leg = Legs.Between(stop > 0 ? depots[stop - 1] : home, stop < depots.Length ? depots[stop] : home);
            if (double.IsFinite(leg))
                length += leg;
            else
                blocked++;
            if (stop < depots.Length)
                cost += route.Quantities[stop] * (handling + PerUnitLength * length);
        }

        return (cost + PerLength * length, blocked);
    }

    /// <summary>Whether a truck can drive from a plant to a depot and straight back.</summary>
    public bool IsDirect(int plant, int depot) =>
        double.IsFinite(Legs.Between(Legs.SiteOf(plant), depot) + Legs.Between(depot, Legs.SiteOf(plant)));

    public bool HasDirectRoad(int depot)
    {
        for (int plant = 0; plant < Plants.Length; plant++)
        {
            if (Plants[plant].IsUsable && IsDirect(plant, depot))
                return true;
        }

        return false;
    }

    /// <summary>
    /// What a truck from a plant to one depot costs empty, and for each unit on it. Where a leg is missing the map
    /// stands in, or both are infinite if a truck may have no other stop.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public (double Truck, double Unit) Shuttle(int plant, int depot)
    {
        int home = Legs.SiteOf(plant);
        double outward = Legs.Between(home, depot);
        double homeward = Legs.Between(depot, home);
        if (!double.IsFinite(outward + homeward))
        {
            if (MaxStops == 1)
                return (double.PositiveInfinity, double.PositiveInfinity);
            outward = Roundabout * Legs.Points[home].DistanceTo(Legs.Points[depot]);
            homeward = outward;
        }

        return (FixedCost + PerLength * (outward + homeward), Plants[plant].HandlingCost + PerUnitLength * outward);
    }

    /// <summary>What a unit costs from a plant to a depot, with its share of a truck.</summary>
    /// <param name="mostOnBoard">What a truck would carry if it had no limit. It is positive.</param>
    public double Rate(int plant, int depot, double mostOnBoard)
    {
        var (truck, unit) = Shuttle(plant, depot);
        return unit + truck / Math.Min(Capacity, mostOnBoard);
    }

    /// <summary>The most that trunk routes can bring to a depot.</summary>
    public double MostFor(int depot)
    {
        double most = 0;
        for (int plant = 0; plant < Plants.Length; plant++)
        {
            if (Plants[plant].IsUsable && (MaxStops > 1 || IsDirect(plant, depot)))
                most = Splits ? most + Plants[plant].Capacity : Math.Max(most, Plants[plant].Capacity);
        }

        return Splits ? most : Math.Min(most, Capacity);
    }
}
