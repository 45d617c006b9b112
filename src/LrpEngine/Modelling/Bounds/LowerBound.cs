using System.Diagnostics;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Search;

namespace LrpEngine.Modelling.Bounds;

/// <summary>
/// A cost that no plan can beat. Routes are split into shares, which leaves a facility location problem (Baldacci,
/// Mingozzi and Wolfler Calvo 2011). Every round gives a valid bound, and moves the customers' prices so that the
/// relaxed routes come nearer to visiting each once.
/// </summary>
internal sealed class LowerBound
{
    private const int MostCustomers = 1000;
    private const int MostDepots = 200;

    private const int FewestRounds = 3;
    private const int MostRounds = 600;
    private const int RoundsPerCustomer = 20;
    private const int StepsInRound = 40;
    private const int LastSteps = 1000;

    private const double FirstPace = 1;
    private const double LastPace = 0.01;

    // The part of a solve's time that its bound may take.
    private const double TimeShare = 0.4;
    private const double LeastDefaultSeconds = 5;

    // Without a time limit, the rounds may look at this many legs, which takes about half a minute on one thread.
    private const double UntimedWork = 5e10;

    // Parts of the time. What the rounds leave goes to the last steps.
    private const double ListingShare = 0.7;
    private const double RoundsShare = 0.93;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly DepotInstance problem;
    private readonly RouteRelaxation relaxation;
    private readonly RelaxedNetwork network;
    private readonly double seconds;
    private readonly CancellationToken cancellation;

    private LowerBound(Instance instance, double seconds, CancellationToken cancellation)
    {
        this.seconds = seconds;
        this.cancellation = cancellation;
        relaxation = ((IBoundedModel)instance.Definition).Relax(instance, () => TimeUsed >= RoundsShare);
        problem = relaxation.Instance;
        network = relaxation.Network;
    }

    private double Repeats => relaxation.Repeats;

    private double TimeUsed =>
        cancellation.IsCancellationRequested || seconds <= 0
            ? 1
            : Stopwatch.GetElapsedTime(started).TotalSeconds / seconds;

    public static bool Takes(Instance instance) => Refusal(instance, "") is null;

    /// <summary>Why the problem of a file gets no bound, or null if it gets one.</summary>
    public static InvalidInputException? Refusal(Instance problem, string file) =>
        problem.Definition is not IBoundedModel
            ? new(
                file,
                $"this is a {problem.Model} problem, and only location-routing and reorder-point "
                    + "have a lower bound",
                DiagnosticCode.Unsupported
            )
        : problem.CustomerCount > MostCustomers || problem.DepotCount > MostDepots
            ? new(
                file,
                $"the problem is too large for a lower bound, which takes up to {MostCustomers:N0} customers and {MostDepots:N0} depots",
                DiagnosticCode.TooLarge
            )
        : null;

    /// <summary>For a search and its bound together. The search loses none of its own default.</summary>
    public static double DefaultSeconds(Instance problem) =>
        Math.Max(LeastDefaultSeconds, problem.DefaultSeconds / (1 - TimeShare));

    /// <summary>The settings of the search that comes first.</summary>
    public static SolveSettings LeavingTime(SolveSettings options) =>
        options with
        {
            Seconds = (1 - TimeShare) * options.Seconds,
        };

    /// <param name="plan">A feasible plan. It only guides the steps.</param>
    /// <param name="seconds">Without a limit, the bound repeats on any number of threads.</param>
    public static double Of(
        Instance problem,
        CheckedPlan plan,
        double? seconds,
        int threads,
        CancellationToken cancellation = default
    )
    {
        if (Refusal(problem, "") is { } refusal)
            throw refusal;
        using var workers = new WorkerPool(threads);
        double bound = new LowerBound(problem, seconds ?? double.PositiveInfinity, cancellation).Raise(plan, workers);
        return bound <= plan.Cost.Total * (1 + 1e-9)
            ? Math.Clamp(bound, 0, plan.Cost.Total)
            : throw new InvalidOperationException(
                $"The lower bound of {bound} is above a plan that costs {plan.Cost.Total}."
            );
    }

    private double Raise(CheckedPlan plan, WorkerPool workers)
    {
        int customers = network.Customers.Length;
        var sharers = relaxation.NewShares(workers.Workers, () => TimeUsed > ListingShare);
        var served = plan.Routes.SelectMany(route => route.Route.Stops, (route, stop) => (stop, route)).ToDictionary();
        var routes = Array.ConvertAll(network.Customers, customer => served[customer.Id]);
        double[] paid =
        [
            .. network.Customers.Zip(routes, (customer, route) => route.Cost * customer.Demand / route.Load),
        ];

        // Depot by depot, a price for each customer. The last price is that of the rule that the demand needs so many
        // routes.
        double[] prices = [.. FirstPrices(routes, paid, plan.Cost.Total), 0];
        double[] direction = new double[prices.Length];
        var facilities = new FacilityBound(problem, network, paid);
        double target = plan.Cost.Total;
        double work = (double)network.Depots.Length * network.Levels * customers * (customers + network.Levels);
        int rounds = network.HasLengths ? Math.Min(MostRounds, RoundsPerCustomer * customers) : 0;
        if (double.IsInfinity(seconds))
            rounds = (int)Math.Min(rounds, FewestRounds + UntimedWork / (1 + work));

        // Routes that cost nothing give a bound too, in case no round ends in time.
        var free = Array.ConvertAll(network.Depots, _ => new Share[customers]);
        var best = (Bound: 0.0, Costs: CostsOf(free), Fleet: 0.0);
        for (int round = 0; round < rounds && best.Bound < target * (1 - 1e-7); round++)
        {
            double ofRoute = prices[^1];
            var shares = workers.Map(free.Length, (worker, depot) =>
                TimeUsed < RoundsShare
                    ? sharers[worker].At(depot, prices[(depot * customers)..((depot + 1) * customers)], ofRoute)
                    : []
            );
            if (Array.Exists(shares, row => row.Length == 0))
                break;
            var costs = CostsOf(shares);
            double fleet = ofRoute * network.FewestRoutes;
            double bound = fleet + facilities.Raise(costs, target - fleet, StepsInRound, () => TimeUsed >= 1);
            if (bound > best.Bound)
                best = (bound, costs, fleet);
            double pace = Ascent.Pace(FirstPace, LastPace, Math.Max((double)round / rounds, TimeUsed));
            double[] slope = Slope(shares, facilities.Assigned);
            if (ofRoute == 0)
                slope[^1] = Math.Max(0, slope[^1]);
            Ascent.Step(prices, slope, direction, pace * (target - best.Bound));
            prices[^1] = Math.Max(0, prices[^1]);
        }
        return Math.Max(
            best.Bound,
            best.Fleet + facilities.Raise(best.Costs, target - best.Fleet, LastSteps, () => TimeUsed >= 1)
        );
    }

    /// <summary>
    /// What each customer pays in the plan, and its part of the longer or shorter way from each depot.
    /// </summary>
    private IEnumerable<double> FirstPrices(CheckedRoute[] routes, double[] paid, double planCost)
    {
        var numbers = network.Depots.IndexById();
        double carried = relaxation.LoadPerTrip;
        double Trip(int depot, int customer) =>
            network.Length(network.SiteOf(depot), customer) + network.Length(customer, network.SiteOf(depot));

        // A table may mark a missing road by a huge length, and the steps would never bring such a price back.
        return network.Depots.SelectMany(
            (_, depot) =>
                network.Customers.Select(
                    (customer, i) =>
                    {
                        double further = Trip(depot, i) - Trip(numbers[routes[i].Route.Depot], i);
                        double extra = Repeats * problem.Vehicle.CostPerDistance * further * customer.Demand / carried;
                        return Math.Abs(extra) <= planCost ? paid[i] + extra : paid[i];
                    }
                )
        );
    }

    private double[][] CostsOf(Share[][] shares) =>
        [
            .. network.Depots.Zip(shares, (depot, row) =>
                network
                    .Customers.Zip(row, (customer, share) =>
                        customer.Depot is { } tie && tie != depot.Id
                            ? double.PositiveInfinity
                            : share.Cost + Repeats * depot.HandlingCost * customer.Demand
                    )
                    .ToArray()
            ),
        ];

    /// <summary>By how much each customer's visits, and then the number of routes, fall short.</summary>
    private double[] Slope(Share[][] shares, double[][] assigned)
    {
        int customers = network.Customers.Length;
        double[] slope = [.. new double[shares.Length * customers], network.FewestRoutes];
        for (int depot = 0; depot < shares.Length; depot++)
        {
            foreach (var (customer, share) in shares[depot].Index())
            {
                double driven = assigned[depot][customer] * share.Part;
                slope[depot * customers + customer] += assigned[depot][customer];
                slope[^1] -= driven;
                foreach (int stop in share.Stops)
                    slope[depot * customers + stop] -= driven;
            }
        }
        return slope;
    }
}
