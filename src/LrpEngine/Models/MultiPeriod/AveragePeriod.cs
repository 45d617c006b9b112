using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>
/// Chooses the depots to start from, by location-routing on one round of deliveries to every customer.
/// </summary>
internal static class AveragePeriod
{
    // Chains over the periods open and close depots by themselves where one step can move all of a depot's customers.
    private const int FewCustomers = 30;

    // Its part of the budget, up to so many steps for each customer.
    private const double Share = 0.1;
    private const double MostStepsPerCustomer = 5000;

    // With one period, and depots that order all that they ship, this is the problem itself.
    private const double OnePeriodShare = 0.9;

    /// <summary>Null where the problem needs no such start.</summary>
    public static UsualRoute[]? Routes(PeriodSearchProblem search, SearchRun run)
    {
        var horizon = search.Horizon;
        int[] needy = Needy(search);
        bool isClassic =
            horizon.Periods == 1
            && Array.TrueForAll(horizon.Depots, depot => depot is { InitialStock: 0, Production: null });
        bool chainsChooseWell = search.Depots.Length == 1 || needy.Length <= FewCustomers;
        if (needy.Length == 0 || (chainsChooseWell && !isClassic))
            return null;
        return run.Phase("average period", () =>
        {
            double mostShare = MostStepsPerCustomer * needy.Length / Math.Max(1, run.Budget.ExpectedSteps);
            return Solve(search, run, isClassic ? OnePeriodShare : Math.Min(Share, mostShare));
        });
    }

    /// <summary>The problem of one round of deliveries.</summary>
    public static LocationRoutingInstance Classic(PeriodSearchProblem search)
    {
        var instance = search.Problem;
        var horizon = search.Horizon;
        var needy = Needy(search);
        double PerPeriod(int customer) => horizon.Bounds.Latest[customer][^1] / horizon.Periods;
        double interval = needy.Average(customer => Interval(search, customer, PerPeriod(customer)));
        CustomerNode[] customers = Array.ConvertAll(needy, number =>
            Plain(search.Customers[number], Math.Min(instance.Vehicle.Capacity, interval * PerPeriod(number)))
        );

        // A guess at what one depot ships in a period, as if the square root of their number opened.
        double shipped = needy.Sum(PerPeriod) / Math.Sqrt(search.Depots.Length);
        DepotNode[] depots =
        [
            .. search.Depots.Select((depot, i) => Plain(depot, horizon.Depots[i], interval, shipped)),
        ];
        var vehicle = instance.Vehicle with { FixedCost = instance.Vehicle.FixedCost / horizon.Periods };
        var classic = new LocationRoutingInstance(depots, customers, vehicle)
        {
            Distances = instance.Distances,
            CustomerRows = Array.ConvertAll(needy, number => horizon.Network.CustomerRows[number]),
            FewestDepots = instance.FewestDepots,
            MostDepots = instance.MostDepots,
            RouteRepeats = horizon.Periods / interval,
        };

        // Real deliveries can be spread in ways that one round cannot.
        bool isInfeasible = Infeasibility.Reasons(classic).Any();
        return isInfeasible ? classic with { Depots = [.. depots.Select(Unlimited)] } : classic;
    }

    private static UsualRoute[] Solve(PeriodSearchProblem search, SearchRun run, double share)
    {
        var sites = new DepotSearchProblem(Classic(search), run.Workers);
        var solution = run.Part(share, part => DepotSearch.Solve(sites.Engine, part));

        // The round has only the customers who need a visit, and numbers them afresh.
        var numbers = search.Customers.IndexById();
        int[] Renumbered(int[] stops) => Array.ConvertAll(stops, stop => numbers[sites.Customers[stop].Id]);
        var routes =
            search.Horizon.Periods == 1
                ? Array.ConvertAll(solution.Routes, route => new UsualRoute(route.Depot, route.Stops))
                : Borders.Straighten(sites.Engine, solution.Routes);
        return Array.ConvertAll(routes, route => route with { Stops = Renumbered(route.Stops) });
    }

    /// <summary>A depot that may have no route still has none.</summary>
    private static DepotNode Unlimited(DepotNode depot) =>
        depot with
        {
            Capacity = double.PositiveInfinity,
            MaxRoutes = depot.MaxRoutes == 0 ? 0 : null,
        };

    private static int[] Needy(PeriodSearchProblem search) =>
        [.. Enumerable.Range(0, search.Customers.Length).Where(search.Horizon.NeedsVisit)];

    /// <summary>
    /// The periods between a customer's visits: its economic interval, as far as its store and half a vehicle allow.
    /// </summary>
    private static double Interval(PeriodSearchProblem search, int customer, double demand)
    {
        var horizon = search.Horizon;
        double economic =
            horizon.UsualHolding > 0
                ? Math.Sqrt(2 * horizon.Scales.Step / (horizon.UsualHolding * demand))
                : horizon.Periods;
        double largest = Math.Min(search.Customers[customer].Store.Capacity, horizon.Rule.Most / 2);
        return Math.Clamp(Math.Min(economic, largest / demand), 1, horizon.Periods);
    }

    private static CustomerNode Plain(CustomerNode customer, double demand) =>
        new(customer.Id, demand)
        {
            X = customer.X,
            Y = customer.Y,
            Depot = customer.Depot,
        };

    /// <summary>Its opening cost includes its stock's, as if it shipped so much in every period.</summary>
    private static DepotNode Plain(DepotNode depot, DepotTerms terms, double interval, double shipped)
    {
        int periods = terms.Holding.Length;
        double supply = terms.InitialStock / periods + (terms.Production ?? double.PositiveInfinity);
        double most = Math.Min(terms.Capacity, supply);
        var stock = new LotSizing(periods).Price(terms, [.. Enumerable.Repeat(Math.Min(most, shipped), periods)]);
        return new(depot.Id)
        {
            X = depot.X,
            Y = depot.Y,
            Site = depot.Site,
            Status = depot.Status,
            OpeningCost = terms.OpeningCost + Math.Max(0, stock.Cost),
            Capacity = interval * most,
            MaxRoutes = depot.MaxRoutes is { } routes ? (int)Math.Min(int.MaxValue, routes * interval) : null,
        };
    }
}
