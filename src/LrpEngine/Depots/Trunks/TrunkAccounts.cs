using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Trunks;

/// <summary>
/// What a chain's loads cost to supply. The trunk routes keep their shape for the length of a work unit, so a load is
/// priced by its depot's <see cref="DepotTariff"/>, and by the tour and the plant that it shares with others.
/// </summary>
internal sealed class TrunkAccounts(TrunkCost cost) : IDepotAccounts
{
    private const int None = -1;

    // From this part of a chain on, ramps only steepen, so that it ends paying what its loads really cost.
    private const double Hardening = 0.6;

    // A short chain has no time to adapt, so some begin with ramps that a part of a usual customer climbs.
    private const double SteepChance = 0.5;
    private const double SteepSlope = 8;

    private readonly DepotTariff[] tariffs = new DepotTariff[cost.Trunks.Legs.Depots];
    private readonly Journal<double> loads = new(cost.Trunks.Legs.Depots);
    private readonly double dust = cost.Dust;
    private TrunkNetwork network = cost.Trunks;
    private int[] depots = [];
    private DepotWork? current;

    private Journal<SharedLimit> limits = new(0);
    private double[] leastSlopes = [];
    private int[][] tourStops = [];
    private int[] tourPlants = [];
    private double perBlockedLeg;
    private double penaltyRise;
    private int broken;

    public bool IsFeasible => broken == 0;

    /// <inheritdoc cref="TrunkCost.Dust"/>
    public double Dust => dust;

    /// <summary>The tours, then the plants, and last all plants together.</summary>
    public ReadOnlySpan<SharedLimit> Limits => limits.Values;

    private int AllPlants => limits.Values.Length - 1;

    /// <summary>New accounts for the same work unit.</summary>
    public TrunkAccounts Emptied()
    {
        var accounts = new TrunkAccounts(cost);
        accounts.Reset(current ?? throw new InvalidOperationException("No work unit is loaded."));
        return accounts;
    }

    public void Reset(DepotWork work)
    {
        current = work;
        Commit();
        foreach (int depot in depots)
            tariffs[depot].Tour = None;
        if (depots.Length == 0)
            Array.Fill(tariffs, new() { Tour = None });
        depots = Array.ConvertAll(work.Depots, share => share.Depot);
        perBlockedLeg = work.Scales.PerBlockedLeg;
        penaltyRise = work.Scales.PenaltyRise;

        var layout = TrunkLayout.For(cost, work);
        network = layout.Network;
        tourStops = [.. layout.Tariff.Tours.Select(tour => tour.Depots.ToArray())];
        tourPlants = [.. layout.Tariff.Tours.Select(tour => tour.Plant)];
        foreach (int depot in depots)
        {
            tariffs[depot] = layout.TariffOf(depot);
            loads.Values[depot] = layout.LoadElsewhere(depot);
        }

        var shared = layout.Limits();
        bool isSteep = new Rng(work.Seed).Chance(SteepChance);
        leastSlopes = new double[shared.Length];
        for (int i = 0; i < shared.Length; i++)
        {
            double toll = i < tourStops.Length ? Prepare(i, ref shared[i]) : shared[i].Toll;
            toll = shared[i].IsHard ? 0 : toll;
            leastSlopes[i] = Math.Max(toll / shared[i].Batch, Penalty.Idle * work.Scales.PerLoad);
            double steep = isSteep ? SteepSlope * toll / cost.MeanDemand : 0;
            shared[i].Slope = new(Math.Max(leastSlopes[i], Math.Max(steep, work.Scales.PerLoad)));
        }

        limits = new(shared, shared.Length);
        broken = shared.Count(limit => limit.IsBroken);
    }

    [MethodImpl(Compile.Hot)]
    public double Handling(int depot, ReadOnlySpan<double> usage) => tariffs[depot].Rate * usage[0];

    [MethodImpl(Compile.Hot)]
    public double Increase(int depot, ReadOnlySpan<double> usage)
    {
        var effect = EffectOf(depot, usage[0]);
        return effect.Cost + AtTour(effect, default) + AtPlant(effect) + At(AllPlants, usage[0]);
    }

    [MethodImpl(Compile.Hot)]
    public double Shift(ReadOnlySpan<double> usage, int from, int to)
    {
        var less = EffectOf(from, -usage[0]);
        var more = EffectOf(to, usage[0]);
        double tours = less.Tour == more.Tour ? AtTour(less, more) : AtTour(less, default) + AtTour(more, default);
        double plants =
            PlantOf(less) == PlantOf(more)
                ? At(PlantOf(less), less.FromPlant + more.FromPlant)
                : AtPlant(less) + AtPlant(more);
        return less.Cost + more.Cost + tours + plants;
    }

    [MethodImpl(Compile.Hot)]
    public double Book(int depot, ReadOnlySpan<double> usage, double sign)
    {
        double load = sign * usage[0];
        var effect = EffectOf(depot, load);
        loads.Change(depot) += load;
        ref var tour = ref limits.Change(effect.Tour);
        double before = tour.Price(dust);
        tour.Load += effect.OnTour;
        if (effect.Flips)
            Drive(effect.Tour, ref tour, None, None);
        return effect.Cost + tour.Price(dust) - before + Add(PlantOf(effect), effect.FromPlant) + Add(AllPlants, load);
    }

    [MethodImpl(Compile.Hot)]
    public double Commit()
    {
        double change = 0;
        foreach (var (depot, before) in loads.Changes)
            change += OwnCost(tariffs[depot], loads[depot]) - OwnCost(tariffs[depot], before);
        foreach (ref readonly var old in limits.Changes)
        {
            ref readonly var now = ref limits[old.Index];
            change += now.Cost(dust) - old.Before.Cost(dust);
            broken += (now.IsBroken ? 1 : 0) - (old.Before.IsBroken ? 1 : 0);
        }

        loads.Commit();
        limits.Commit();
        return change;
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        loads.Undo();
        limits.Undo();
    }

    [MethodImpl(Compile.Hot)]
    public void AdaptPenalties(double progress)
    {
        var shared = limits.Values;
        for (int i = 0; i < shared.Length; i++)
        {
            bool isOnRamp = shared[i].IsOnRamp;
            if (isOnRamp || progress < Hardening || shared[i].IsHard)
                shared[i].Slope.Adapt(isOnRamp, leastSlopes[i], penaltyRise);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static double OwnCost(in DepotTariff tariff, double load) =>
        tariff.Rate * load + tariff.SettledRate * double.MinNative(load, tariff.Settled);

    [MethodImpl(Compile.Inline)]
    private static double Beyond(double level, double before, double after) =>
        double.MaxNative(after, level) - double.MaxNative(before, level);

    [MethodImpl(Compile.Inline)]
    private Effect EffectOf(int depot, double load)
    {
        ref readonly var tariff = ref tariffs[depot];
        double before = loads[depot];
        double after = before + load;
        return new(
            depot,
            tariff.Tour,
            OwnCost(tariff, after) - OwnCost(tariff, before),
            Beyond(tariff.Settled, before, after),
            Beyond(tariff.FromOthers, before, after),
            Flips: (before > tariff.Settled + dust) != (after > tariff.Settled + dust)
        );
    }

    [MethodImpl(Compile.Inline)]
    private int PlantOf(in Effect effect) => tourPlants.Length + tourPlants[effect.Tour];

    [MethodImpl(Compile.Inline)]
    private double AtPlant(in Effect effect) => At(PlantOf(effect), effect.FromPlant);

    /// <summary>What a further load adds at a limit.</summary>
    [MethodImpl(Compile.Inline)]
    private double At(int index, double load)
    {
        ref readonly var limit = ref limits[index];
        double after = limit.Load + load;
        bool staysWithin = double.MaxNative(limit.Load, after) <= limit.Capacity;
        return staysWithin && double.MinNative(limit.Load, after) > dust
            ? 0
            : (limit with { Load = after }).Price(dust) - limit.Price(dust);
    }

    [MethodImpl(Compile.Inline)]
    private double Add(int index, double load)
    {
        double change = At(index, load);
        limits.Change(index).Load += load;
        return change;
    }

    /// <summary>What one or two changes at the depots of a tour add to its price.</summary>
    [MethodImpl(Compile.Inline)]
    private double AtTour(in Effect one, in Effect other)
    {
        if (!one.Flips && !other.Flips)
            return At(one.Tour, one.OnTour + other.OnTour);
        var tour = limits[one.Tour];
        tour.Load += one.OnTour + other.OnTour;
        Drive(one.Tour, ref tour, one.Flips ? one.Depot : None, other.Flips ? other.Depot : None);
        return tour.Price(dust) - limits[one.Tour].Price(dust);
    }

    /// <summary>Returns about what a truck of the tour costs once it has a load.</summary>
    private double Prepare(int index, ref SharedLimit tour)
    {
        network.Legs.Prepare(network.Legs.SiteOf(tourPlants[index]));
        Array.ForEach(tourStops[index], network.Legs.Prepare);
        Drive(index, ref tour, None, None);
        return tourStops[index]
            .Select(depot => network.Shuttle(tourPlants[index], depot).Truck)
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Average();
    }

    /// <summary>
    /// Prices a tour's truck for the depots that need it, as if up to two of them had changed in that.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void Drive(int index, ref SharedLimit tour, int flipped, int alsoFlipped)
    {
        int home = network.Legs.SiteOf(tourPlants[index]);
        int last = home;
        int stops = 0;
        tour.Entry = 0;
        tour.Blockage = 0;
        foreach (int depot in tourStops[index])
        {
            bool calls = tariffs[depot].Tour != index || loads[depot] > tariffs[depot].Settled + dust;
            if (calls == (depot == flipped || depot == alsoFlipped))
                continue;
            if (stops % network.MaxStops == 0)
            {
                AddLeg(ref tour, last, home);
                tour.Entry += network.FixedCost;
                last = home;
            }

            AddLeg(ref tour, last, depot);
            last = depot;
            stops++;
        }

        AddLeg(ref tour, last, home);
        tour.Toll = tour.Entry;
    }

    [MethodImpl(Compile.Inline)]
    private void AddLeg(ref SharedLimit tour, int from, int to)
    {
        double length = from == to ? 0 : network.Legs.Between(from, to);
        if (double.IsFinite(length))
            tour.Entry += network.PerLength * length;
        else
            tour.Blockage += perBlockedLeg;
    }

    /// <summary>What a change in a depot's load does.</summary>
    /// <param name="Cost">By its own tariff.</param>
    /// <param name="Flips">Whether its tour now calls there and did not, or the reverse.</param>
    private readonly record struct Effect(
        int Depot,
        int Tour,
        double Cost,
        double OnTour,
        double FromPlant,
        bool Flips
    );
}
