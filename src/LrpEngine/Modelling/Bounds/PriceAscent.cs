using LrpEngine.Search;

namespace LrpEngine.Modelling.Bounds;

/// <summary>
/// Raises a Lagrangian bound. Routes are split into shares, which leaves a facility location problem (Baldacci,
/// Mingozzi and Wolfler Calvo 2011). Every round gives a valid bound, and moves the customers' prices so that the
/// relaxed routes come nearer to visiting each once.
/// </summary>
internal sealed class PriceAscent
{
    // Prices settle sooner where there are fewer.
    private const int RoundsPerCustomer = 20;
    private const int MostRounds = 600;

    // Without a time limit there are so many rounds, and as many more as look at this many legs, which takes about half
    // a minute on one thread.
    private const int FewestUntimedRounds = 3;
    private const double UntimedWork = 5e10;

    // The steps of the facility bound: a few in each round, which go on from the last, and many for the best round.
    private const int StepsInRound = 40;
    private const int LastSteps = 1000;

    // Parts of the gap between the bound and the plan that a step aims to close.
    private const double FirstStepSize = 1;
    private const double LastStepSize = 0.01;

    // A bound within this part of the plan's cost has nothing left to gain.
    private const double ClosedGap = 1e-7;

    private readonly RouteRelaxation relaxation;
    private readonly RelaxedNetwork network;
    private readonly BoundClock clock;
    private readonly WorkerPool workers;
    private readonly IRouteShares[] sharesByWorker;
    private readonly FacilityBound facilities;
    private readonly double planCost;

    // Depot by depot, a price for each customer, and then the route price.
    private readonly double[] prices;
    private readonly double[] direction;

    public PriceAscent(RouteRelaxation relaxation, CheckedPlan plan, BoundClock clock, WorkerPool workers)
    {
        this.relaxation = relaxation;
        this.clock = clock;
        this.workers = workers;
        network = relaxation.Network;
        planCost = plan.Cost.Total;
        sharesByWorker = relaxation.NewShares(workers.Workers, clock.MustStopListing);

        var routes = RoutesByCustomer(plan);
        double[] paid = new double[Customers];
        for (int customer = 0; customer < Customers; customer++)
            paid[customer] = routes[customer].Cost * network.Customers[customer].Demand / routes[customer].Load;
        prices = FirstPrices(routes, paid);
        direction = new double[prices.Length];
        facilities = new(relaxation.Instance, network, paid);
    }

    private int Customers => network.Customers.Length;

    private int Depots => network.Depots.Length;

    /// <summary>The price of the rule that the demand needs so many routes. It is never negative.</summary>
    private ref double RoutePrice => ref prices[^1];

    public double Run()
    {
        // Routes that cost nothing give a bound too, in case no round ends in time.
        var free = Array.ConvertAll(network.Depots, _ => new Share[Customers]);
        var best = new Round(Bound: 0, AssignmentCosts(free), FleetCost: 0);
        int rounds = RoundCount();
        for (int round = 0; round < rounds && best.Bound < planCost * (1 - ClosedGap); round++)
        {
            if (SharesAtAllDepots() is not { } shares)
                break;
            var costs = AssignmentCosts(shares);
            double fleetCost = RoutePrice * network.FewestRoutes;
            double bound = BoundWith(costs, fleetCost, StepsInRound);
            if (bound > best.Bound)
                best = new(bound, costs, fleetCost);
            double progress = Math.Max((double)round / rounds, clock.Progress);
            MovePrices(shares, Subgradient.StepSize(FirstStepSize, LastStepSize, progress) * (planCost - best.Bound));
        }
        return Math.Max(best.Bound, BoundWith(best.Costs, best.FleetCost, LastSteps));
    }

    private int PriceIndex(int depot, int customer) => depot * Customers + customer;

    private CheckedRoute[] RoutesByCustomer(CheckedPlan plan)
    {
        Dictionary<string, CheckedRoute> byStop = [];
        foreach (var route in plan.Routes)
        {
            foreach (string stop in route.Route.Stops)
                byStop.Add(stop, route);
        }
        return Array.ConvertAll(network.Customers, customer => byStop[customer.Id]);
    }

    /// <summary>
    /// What each customer pays in the plan, and its part of the longer or shorter way from each depot.
    /// </summary>
    private double[] FirstPrices(CheckedRoute[] routes, double[] paid)
    {
        var depotNumbers = network.Depots.IndexById();
        double perLength = relaxation.Repeats * relaxation.Instance.Vehicle.CostPerDistance;
        var first = new double[Depots * Customers + 1];
        for (int customer = 0; customer < Customers; customer++)
        {
            double plannedTrip = RoundTrip(depotNumbers[routes[customer].Route.Depot], customer);
            for (int depot = 0; depot < Depots; depot++)
            {
                double further = RoundTrip(depot, customer) - plannedTrip;
                double extra = perLength * further * network.Customers[customer].Demand / relaxation.LoadPerTrip;

                // A table may mark a missing road by a huge length, and the steps would never bring such a price back.
                bool isPlausible = Math.Abs(extra) <= planCost;
                first[PriceIndex(depot, customer)] = isPlausible ? paid[customer] + extra : paid[customer];
            }
        }
        return first;
    }

    private double RoundTrip(int depot, int customer) =>
        network.Length(network.SiteOf(depot), customer) + network.Length(customer, network.SiteOf(depot));

    private int RoundCount()
    {
        if (!network.HasLengths)
            return 0;
        int rounds = Math.Min(MostRounds, RoundsPerCustomer * Customers);
        if (!clock.IsUnlimited)
            return rounds;
        double workPerRound = (double)Depots * network.Levels * Customers * (Customers + network.Levels);
        return (int)Math.Min(rounds, FewestUntimedRounds + UntimedWork / (1 + workPerRound));
    }

    /// <summary>By depot and customer; null if the time ran out.</summary>
    private Share[][]? SharesAtAllDepots()
    {
        var shares = workers.Map(Depots, SharesAt);
        return Array.Exists(shares, row => row.Length == 0) ? null : shares;
    }

    private Share[] SharesAt(int worker, int depot)
    {
        if (clock.MustStopRounds())
            return [];
        double[] ownPrices = prices[PriceIndex(depot, 0)..PriceIndex(depot + 1, 0)];
        return sharesByWorker[worker].At(depot, ownPrices, RoutePrice);
    }

    /// <summary>By depot and customer; infinite where the customer is tied to another depot.</summary>
    private double[][] AssignmentCosts(Share[][] shares)
    {
        var costs = new double[Depots][];
        foreach (var (row, depot) in network.Depots.Index())
        {
            costs[row] = new double[Customers];
            foreach (var (column, customer) in network.Customers.Index())
            {
                double handling = relaxation.Repeats * depot.HandlingCost * customer.Demand;
                bool mayServe = customer.Depot is null || depot.IsNamed(customer.Depot);
                costs[row][column] = mayServe ? shares[row][column].Cost + handling : double.PositiveInfinity;
            }
        }
        return costs;
    }

    private double BoundWith(double[][] costs, double fleetCost, int steps) =>
        fleetCost + facilities.Raise(costs, planCost - fleetCost, steps, clock.MustStop);

    private void MovePrices(Share[][] shares, double gain)
    {
        double[] slope = Slope(shares);
        if (RoutePrice == 0)
            slope[^1] = Math.Max(0, slope[^1]);
        Subgradient.Step(prices, slope, direction, gain);
        RoutePrice = Math.Max(0, RoutePrice);
    }

    /// <summary>By how much each customer's visits, and then the number of routes, fall short.</summary>
    private double[] Slope(Share[][] shares)
    {
        var slope = new double[prices.Length];
        slope[^1] = network.FewestRoutes;
        for (int depot = 0; depot < Depots; depot++)
        {
            foreach (var (customer, share) in shares[depot].Index())
            {
                double assigned = facilities.Assigned[depot][customer];
                double driven = assigned * share.Part;
                slope[PriceIndex(depot, customer)] += assigned;
                slope[^1] -= driven;
                foreach (int stop in share.Stops)
                    slope[PriceIndex(depot, stop)] -= driven;
            }
        }
        return slope;
    }

    /// <param name="FleetCost">The route price of the fewest routes, which was taken off the shares.</param>
    private sealed record Round(double Bound, double[][] Costs, double FleetCost);
}
