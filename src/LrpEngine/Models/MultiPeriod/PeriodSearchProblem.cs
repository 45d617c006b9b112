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

    // A missing road must outweigh what using it could save: in each period, so many times the cost of holding a
    // period's demand to the end, and so many orders.
    private const double StocksPerBlockedLeg = 100;
    private const double OrdersPerBlockedLeg = 2;

    public PeriodSearchProblem(MultiPeriodInstance instance, WorkerPool workers)
    {
        Problem = instance;
        Sites = new(instance, workers);
        Customers = [.. Sites.Customers.Cast<PeriodCustomer>()];
        Depots = [.. Sites.Depots.Cast<PeriodDepot>()];
        var bounds = NewBounds();
        var rates = NewRates();
        DepotTerms[] terms = [.. Depots.Select(TermsOf)];
        double holding = UsualHolding(rates, terms);
        double stock = Customers.Length == 0 ? 0 : holding * Customers.Average(customer => customer.Demand);
        var scales = ScalesOf(holding, stock);
        Horizon = new()
        {
            Network = Engine.Network,
            Periods = instance.Periods,
            Bounds = bounds,
            Rates = rates,
            BaseCost = BaseCost(rates),
            Depots = terms,
            Rule = instance.Rule,
            FleetCost = instance.Vehicle.FixedCost,
            PerLength = instance.Vehicle.CostPerDistance,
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

    /// <summary>The routes come period by period, and each depot has its own orders or else the cheapest.</summary>
    public StatedPlan ToPlan(Timetable timetable)
    {
        var tours = timetable.Tours.OrderBy(tour => tour.Period).ThenBy(tour => tour.Depot);
        return new([.. tours.Select(RouteOf)])
        {
            OpenDepots = Array.ConvertAll(timetable.OpenDepots, depot => Depots[depot].Id),
            Receipts = ReceiptsOf(timetable),
        };
    }

    private StatedRoute RouteOf(Tour tour) =>
        new(Depots[tour.Depot].Id, Array.ConvertAll(tour.Stops, stop => Customers[stop].Id))
        {
            Period = tour.Period + 1,
            Quantities = Array.ConvertAll(tour.Quantities, quantity => Math.Max(quantity, Problem.MinDelivery)),
        };

    private List<StatedReceipt> ReceiptsOf(Timetable timetable)
    {
        var lots = new LotSizing(Problem.Periods);
        var received = new double[Problem.Periods];
        List<StatedReceipt> receipts = [];
        foreach (var tours in timetable.Tours.GroupBy(tour => tour.Depot).OrderBy(tours => tours.Key))
        {
            var depot = Horizon.Depots[tours.Key];
            if (depot.Production is not null)
                continue;
            lots.Price(depot, Timetable.Shipped(Horizon, tours));
            lots.Receipts(depot, received);
            timetable.Receipts?[tours.Key].CopyTo(received, 0);
            for (int t = 0; t < received.Length; t++)
            {
                if (received[t] > 0)
                    receipts.Add(new(Depots[tours.Key].Id, t + 1, received[t]));
            }
        }

        return receipts;
    }

    private DeliveryBounds NewBounds()
    {
        var bounds = new DeliveryBounds(Customers.Length, Problem.Periods);
        for (int i = 0; i < Customers.Length; i++)
        {
            var store = Customers[i].Store;
            bounds.Set(i, Customers[i].Demands, store.InitialStock, store.Capacity, Problem.Rule);
        }

        return bounds;
    }

    private Rows NewRates()
    {
        var rates = new Rows(Customers.Length, Problem.Periods);
        for (int i = 0; i < Customers.Length; i++)
        {
            double rate = 0;
            for (int t = Problem.Periods - 1; t >= 0; t--)
            {
                rate += Customers[i].Store.HoldingCosts[t + 1] + Problem.ObsolescenceCost;
                rates[i][t] = rate;
            }
        }

        return rates;
    }

    /// <summary>The initial stock is held to the end, and each demand ends the holding of its units.</summary>
    private double BaseCost(Rows rates)
    {
        double cost = 0;
        for (int i = 0; i < Customers.Length; i++)
        {
            for (int t = Problem.Periods - 1; t >= 0; t--)
                cost -= rates[i][t] * Customers[i].Demands[t];
            var store = Customers[i].Store;
            cost += (rates[i][0] + store.HoldingCosts[0] + Problem.ObsolescenceCost) * store.InitialStock;
        }

        return cost;
    }

    private double UsualHolding(Rows rates, DepotTerms[] depots)
    {
        double[] atCustomers = [.. Enumerable.Range(0, rates.Count).Select(i => rates[i][0] / Problem.Periods)];
        double[] atDepots = Array.ConvertAll(depots, depot => depot.Holding.Average());
        return Math.Max(Typical.Mean(atCustomers), Typical.Mean(atDepots));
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
        double stockSaving = StocksPerBlockedLeg * stock * Problem.Periods;
        double orderSaving = OrdersPerBlockedLeg * Depots.Max(depot => depot.OrderCost);
        return routing with
        {
            Step = Math.Max(routing.Step, StockStep * stock),
            PerLoad = perLoad,
            LeastPerLoad = IdlePenalty * perLoad,
            PerBlockedLeg = Problem.Periods * (routing.PerBlockedLeg + stockSaving + orderSaving),
        };
    }
}
