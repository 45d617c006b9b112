using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>
/// A problem numbered for the search, and the way back to the user's ids. Each of its customers must be one that can be
/// supplied.
/// </summary>
internal sealed class PeriodSearchProblem
{
    // Where driving is next to free, a step is this part of what a period's demand costs to hold for a period.
    private const double StockStep = 0.1;

    // A fine temperature is this part of that cost, within these multiples of a step.
    private const double FineShare = 0.1;
    private const double Coldest = 1e-4;
    private const double LeastFine = 0.005;

    // The part of its moderate price that a limit keeps while it does not bind.
    private const double IdlePenalty = 0.1;

    public PeriodSearchProblem(MultiPeriodInstance problem, WorkerPool workers)
    {
        Problem = problem;
        Sites = new(problem, workers);
        Customers = [.. Sites.Customers.Cast<PeriodCustomer>()];
        Depots = [.. Sites.Depots.Cast<PeriodDepot>()];
        var bounds = new DeliveryBounds(Customers.Length, problem.Periods);
        var rates = new Rows(Customers.Length, problem.Periods);
        double baseCost = 0;
        for (int i = 0; i < Customers.Length; i++)
        {
            var store = Customers[i].Store;
            var demands = Customers[i].Demands;
            bounds.Set(i, demands, store.InitialStock, store.Capacity, problem.Rule);
            double rate = 0;
            for (int t = problem.Periods - 1; t >= 0; t--)
            {
                rates[i][t] = rate += store.HoldingCosts[t + 1] + problem.ObsolescenceCost;
                baseCost -= rate * demands[t];
            }
            baseCost += (rate + store.HoldingCosts[0] + problem.ObsolescenceCost) * store.InitialStock;
        }
        DepotTerms[] terms = [.. Depots.Select(TermsOf)];
        double holding = Math.Max(
            Typical.Mean([
                .. Enumerable.Range(0, Customers.Length).Select(customer => rates[customer][0] / problem.Periods),
            ]),
            Typical.Mean(Array.ConvertAll(terms, depot => depot.Holding.Average()))
        );
        double stock = Customers.Length == 0 ? 0 : holding * Customers.Average(customer => customer.Demand);
        var scales = ScalesOf(holding, stock);
        Horizon = new()
        {
            Network = Engine.Network,
            Periods = problem.Periods,
            Bounds = bounds,
            Rates = rates,
            BaseCost = baseCost,
            Depots = terms,
            Rule = problem.Rule,
            FleetCost = problem.Vehicle.FixedCost,
            PerLength = problem.Vehicle.CostPerDistance,
            UsualHolding = holding,
            Scales = scales,
            FineTemperature = Math.Clamp(FineShare * stock / scales.Step, Coldest, LeastFine),
        };
    }

    public MultiPeriodInstance Problem { get; }

    public DepotSearchProblem Sites { get; }

    public PeriodCustomer[] Customers { get; }

    public PeriodDepot[] Depots { get; }

    public Horizon Horizon { get; }

    public RouteEngine Engine => Sites.Engine;

    /// <summary>The routes come period by period, and each depot has its cheapest orders.</summary>
    public StatedPlan ToPlan(Timetable timetable)
    {
        var lots = new LotSizing(Problem.Periods);
        var received = new double[Problem.Periods];
        var receipts = new List<StatedReceipt>();
        foreach (var tours in timetable.Tours.GroupBy(tour => tour.Depot).OrderBy(tours => tours.Key))
        {
            var depot = Horizon.Depots[tours.Key];
            lots.Price(depot, Timetable.Shipped(Horizon, tours));
            lots.Receipts(depot, received);
            for (int t = 0; t < received.Length && depot.Production is null; t++)
            {
                if (received[t] > 0)
                    receipts.Add(new(Depots[tours.Key].Id, t + 1, received[t]));
            }
        }
        StatedRoute[] routes =
        [
            .. timetable
                .Tours.OrderBy(tour => tour.Period)
                .ThenBy(tour => tour.Depot)
                .Select(tour => new StatedRoute(
                    Depots[tour.Depot].Id,
                    Array.ConvertAll(tour.Stops, stop => Customers[stop].Id)
                )
                {
                    Period = tour.Period + 1,
                    Quantities = Array.ConvertAll(tour.Quantities, quantity => Math.Max(quantity, Problem.MinDelivery)),
                }),
        ];
        return new(routes)
        {
            OpenDepots = Array.ConvertAll(timetable.OpenDepots, depot => Depots[depot].Id),
            Receipts = receipts,
        };
    }

    private DepotTerms TermsOf(PeriodDepot depot, int number)
    {
        double[] holding = Array.ConvertAll(depot.Store.HoldingCosts, cost => cost + Problem.ObsolescenceCost);
        return new(
            depot.OpeningCost + holding[0] * depot.Store.InitialStock,
            depot.Production is null ? depot.OrderCost : 0,
            depot.Store.Capacity,
            depot.Store.InitialStock,
            depot.Production,
            holding[1..]
        )
        {
            MaxRoutes = depot.MaxRoutes ?? int.MaxValue,
            IsRequired = Engine.Network.MustOpen[number],
        };
    }

    private Scales ScalesOf(double holding, double stock)
    {
        if (Customers.Length == 0 || Depots.Length == 0)
            return new(1, 1, 1, 1);
        var routing = Engine.Scales;
        double perLoad = routing.PerLoad + holding;
        return routing with
        {
            Step = Math.Max(routing.Step, StockStep * stock),
            PerLoad = perLoad,
            LeastPerLoad = IdlePenalty * perLoad,
            PerBlockedLeg =
                Problem.Periods
                * (routing.PerBlockedLeg + 100 * stock * Problem.Periods + 2 * Depots.Max(depot => depot.OrderCost)),
        };
    }
}
