using LrpEngine.Routing.Rules;

namespace LrpEngine.Models.Refill.Search;

/// <summary>Measures a refill problem's <see cref="Scales"/> on a sample of its customers.</summary>
internal static class RefillScales
{
    // Enough for a mean, and quick at any size.
    private const int MostSampled = 400;

    // A step is the leg to the neighbour of this rank, since the very nearest often share an address.
    private const int NeighbourRank = 5;

    // Customers may all stand at one point, and driving may be free. A step below this part of a refill and a vehicle
    // is then no yardstick.
    private const double NegligibleStep = 1e-6;

    // In its place stands a part of a refill, or else of a vehicle and the dearest facility.
    private const double StepPerRefill = 0.05;
    private const double StepPerFixedCost = 1e-3;

    // Overtime of one step's time costs so many steps, so that it seldom pays.
    private const double OvertimeSteps = 4;

    // A blocked leg costs so many steps and refills, and so many vehicles and facilities, to outweigh any way round.
    private const double BlockedSteps = 100;
    private const double BlockedFixedCosts = 2;

    public static Scales Of(RefillNetwork network)
    {
        int sampled = Math.Min(network.Customers, MostSampled);
        var refillCosts = new double[sampled];
        double step = 0;
        double stepTime = 0;
        for (int i = 0; i < sampled; i++)
        {
            int customer = (int)((long)i * network.Customers / sampled);
            var leg = LegToNeighbour(network, customer);
            step += network.PerLength * leg.Length / sampled;
            stepTime += (leg.Time + network.ServiceTime[customer]) / sampled;
            refillCosts[i] = RefillCostNear(network, customer);
        }

        double fixedCosts = network.FixedCost + network.Facilities.Max(facility => facility.OpeningCost);
        double refill = Typical.Mean(refillCosts);
        if (!(step > NegligibleStep * (refill + network.FixedCost)))
            step = StandInStep(refill, fixedCosts);
        double perTime = OvertimeSteps * step / UnitOfTime(network, stepTime);
        double meanRefill = refillCosts.DefaultIfEmpty().Average();
        double perBlockedLeg = BlockedSteps * (step + meanRefill) + BlockedFixedCosts * fixedCosts;
        return new(step, PerLoad(network, step, refill), perTime, perBlockedLeg);
    }

    /// <summary>To a nearer neighbour if that one has no road, and of no length if none has.</summary>
    private static (double Length, double Time) LegToNeighbour(RefillNetwork network, int customer)
    {
        for (int rank = Math.Min(network.Neighbours.Count - 1, NeighbourRank); rank >= 0; rank--)
        {
            var leg = network.Leg(customer, network.Neighbours[customer][rank]);
            if (leg.Length < network.ProhibitiveLeg)
                return leg;
        }

        return default;
    }

    private static double RefillCostNear(RefillNetwork network, int customer)
    {
        var sources = network.NearFacilities[customer].DefaultIfEmpty(network.Depot);
        double[] costs = [.. sources.Select(source => RoundTripCost(network, customer, source))];
        return Typical.Values(costs)[0];
    }

    private static double RoundTripCost(RefillNetwork network, int customer, int source)
    {
        double length = network.Leg(customer, source).Length;
        double driving = length < network.ProhibitiveLeg ? 2 * network.PerLength * length : 0;
        return network.UseCost[source] + driving;
    }

    private static double StandInStep(double refill, double fixedCosts)
    {
        if (refill > 0)
            return StepPerRefill * refill;
        return fixedCosts > 0 ? StepPerFixedCost * fixedCosts : 1;
    }

    private static double UnitOfTime(RefillNetwork network, double stepTime)
    {
        if (stepTime > 0)
            return stepTime;
        return network.IsTimed && network.MaxDuration > 0 ? network.MaxDuration : 1;
    }

    /// <summary>
    /// What it costs to serve a mean demand elsewhere, for each unit: two legs and its part of a refill.
    /// </summary>
    private static double PerLoad(RefillNetwork network, double step, double refill)
    {
        double demand = network.Demand.Sum() / Math.Max(1, network.Customers);
        return demand > 0 ? (2 * step + refill * Math.Min(1, demand / network.Capacity)) / demand : step;
    }
}
