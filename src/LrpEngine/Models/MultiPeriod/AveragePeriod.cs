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

    // Parts of the budget. With one period, and depots that order all that they ship, this is the problem itself.
    private const double Share = 0.1;
    private const double OnePeriodShare = 0.9;
    private const double MostStepsPerCustomer = 5000;

    /// <summary>Null where the problem needs no such start.</summary>
    public static UsualRoute[]? Routes(PeriodSearchProblem search, SearchRun run)
    {
        var horizon = search.Horizon;
        int[] needy = Needy(search);
        bool isClassic =
            horizon.Periods == 1
            && Array.TrueForAll(horizon.Depots, depot => depot is { InitialStock: 0, Production: null });
        if (needy.Length == 0 || (!isClassic && (search.Depots.Length == 1 || needy.Length <= FewCustomers)))
            return null;
        return run.Phase("average period", () =>
        {
            double share = isClassic
                ? OnePeriodShare
                : Math.Min(Share, MostStepsPerCustomer * needy.Length / Math.Max(1, run.Budget.ExpectedSteps));
            var sites = new DepotSearchProblem(Classic(search), run.Workers);
            var numbers = search.Customers.IndexById();
            return Array.ConvertAll(
                run.Part(share, part => DepotSearch.Solve(sites.Engine, part)).Routes,
                route => new UsualRoute(
                    route.Depot,
                    Array.ConvertAll(route.Stops, stop => numbers[sites.Customers[stop].Id])
                )
            );
        });
    }

    /// <summary>The problem of one round of deliveries.</summary>
    public static LocationRoutingInstance Classic(PeriodSearchProblem search)
    {
        var problem = search.Problem;
        var horizon = search.Horizon;
        var needy = Needy(search);
        double PerPeriod(int customer) => horizon.Bounds.Latest[customer][^1] / horizon.Periods;
        double interval = needy.Average(customer => Interval(search, customer, PerPeriod(customer)));
        CustomerNode[] customers = Array.ConvertAll(needy, number =>
            Plain(search.Customers[number], Math.Min(problem.Vehicle.Capacity, interval * PerPeriod(number)))
        );
        double shipped = needy.Sum(PerPeriod) / Math.Sqrt(search.Depots.Length);
        DepotNode[] depots =
        [
            .. search.Depots.Select((depot, i) => Plain(depot, horizon.Depots[i], interval, shipped)),
        ];
        var classic = new LocationRoutingInstance(
            depots,
            customers,
            problem.Vehicle with
            {
                FixedCost = problem.Vehicle.FixedCost / horizon.Periods,
            }
        )
        {
            Distances = problem.Distances,
            FewestDepots = problem.FewestDepots,
            MostDepots = problem.MostDepots,
            RouteRepeats = horizon.Periods / interval,
        };

        // Real deliveries can be spread in ways that one round cannot.
        return !Infeasibility.Reasons(classic).Any()
            ? classic
            : classic with
            {
                Depots =
                [
                    .. depots.Select(depot =>
                        depot with
                        {
                            Capacity = double.PositiveInfinity,
                            MaxRoutes = depot.MaxRoutes == 0 ? 0 : null,
                        }
                    ),
                ],
            };
    }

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
        double most = Math.Min(
            terms.Capacity,
            terms.InitialStock / periods + (terms.Production ?? double.PositiveInfinity)
        );
        var stock = new LotSizing(periods).Price(terms, [.. Enumerable.Repeat(Math.Min(most, shipped), periods)]);
        return new(depot.Id)
        {
            X = depot.X,
            Y = depot.Y,
            Status = depot.Status,
            OpeningCost = terms.OpeningCost + Math.Max(0, stock.Cost),
            Capacity = interval * most,
            MaxRoutes = depot.MaxRoutes is { } routes ? (int)Math.Min(int.MaxValue, routes * interval) : null,
        };
    }
}
