using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// The model (1)-(31) of Guerrero, Prodhon, Velasco and Amaya 2013; constraints are named by its numbers. Periods count
/// from 1, period 0 is the initial stock, and period p + 1 stands for what is left at the end.
/// </summary>
internal sealed class GuerreroModel : Formulation
{
    private const int MostCustomersForSubsets = 7;

    private readonly MultiPeriodInstance problem;
    private readonly PeriodCustomer[] customers;
    private readonly OpenDepots y;
    private readonly int end;

    // The most that a depot gets without ordering it.
    private readonly double unordered;
    private readonly Dictionary<(int Depot, int Customer), Var> f = [];
    private readonly Dictionary<(int Depot, int Period), Var> z = [];
    private readonly Dictionary<(int Customer, int Period), Var> visits = [];
    private readonly Dictionary<int, Var> fleets = [];

    // The paper's vehicles are alike, so vehicle k is here the one whose first customer in the table is k.
    private readonly Dictionary<(int Period, int Vehicle), Graph<Arc>> x = [];
    private readonly List<Lot> w1 = [];
    private readonly List<Lot> w2 = [];

    public GuerreroModel(MultiPeriodInstance problem, LinearModel model)
        : base(model)
    {
        this.problem = problem;
        customers = [.. problem.Customers.Cast<PeriodCustomer>()];
        end = problem.Periods + 1;
        y = new(problem, model);
        unordered = problem
            .Depots.Cast<PeriodDepot>()
            .Select(each => each.Store.InitialStock + problem.Periods * (each.Production ?? 0))
            .DefaultIfEmpty()
            .Max();
        model.Expect(
            problem.Periods * Math.Pow(customers.Length, 2) * (customers.Length + y.Rows.Count() * problem.Periods)
        );
        foreach (
            var (i, j) in y.Rows.SelectMany(i => Customers.Where(j => y.MayServe(i, customers[j])).Select(j => (i, j)))
        )
            model.AtMost("c10", f[(i, j)] = model.Binary($"f_{i + 1}_{j + 1}"), y[i]);
        foreach (int t in Periods)
        {
            foreach (int k in Customers)
                AddVehicle(t, k);
            foreach (int j in Customers)
                model.Equal(
                    "c14",
                    Customers.Take(j + 1).Total(k => x[(t, k)].Arrivals(j)),
                    visits[(j, t)] = model.Binary($"visit_{j + 1}_{t}")
                );
            if (customers.Length <= MostCustomersForSubsets)
                AddSubsets(t);
        }

        var byCustomer = w2.ToLookup(lot => lot.Customer);
        var byDepot = w2.ToLookup(lot => lot.Depot);
        foreach (int j in Customers)
            AddCustomer(j, [.. byCustomer[j]]);
        foreach (int i in y.Rows)
            AddDepot(i, [.. byDepot[i]]);
    }

    private IEnumerable<int> Periods => Enumerable.Range(1, problem.Periods);

    private IEnumerable<int> Customers => Enumerable.Range(0, customers.Length);

    public override void Encode(CheckedPlan plan, Values values)
    {
        var depotRows = problem.Depots.IndexById();
        var customerRows = customers.IndexById();
        y.Encode(plan, values);
        foreach (var route in plan.Source.Routes)
        {
            int[] stops = [.. route.Stops.Select(stop => customerRows[stop])];
            x[((int)(route.Period ?? 0), stops.Min())].Drive(depotRows[route.Depot], stops, values);
            foreach (int j in stops)
                values[f[(depotRows[route.Depot], j)]] = values[visits[(j, (int)(route.Period ?? 0))]] = 1;
        }

        foreach (var receipt in plan.Source.Receipts.Where(each => each.Quantity > 0))
            values[z[(depotRows[receipt.Depot], (int)receipt.Period)]] = 1;
        foreach (var use in plan.OpenDepots.Cast<PeriodDepotUse>())
            values[fleets[depotRows[use.Depot.Id]]] = use.Fleet;
    }

    public override StatedPlan Decode(Values values)
    {
        double scale = customers.Select(customer => customer.Demands.Max()).Append(problem.MinDelivery).Max();
        var deliveries = w2.ToLookup(lot => (lot.Customer, lot.From));
        StatedRoute[] routes =
        [
            .. x.SelectMany(each =>
                each.Value.Routes(values)
                    .Select(route => new StatedRoute(
                        problem.Depots[~route[0].From].Id,
                        [.. route.SkipLast(1).Select(arc => customers[arc.To].Id)]
                    )
                    {
                        Period = each.Key.Period,
                        Quantities =
                        [
                            .. route
                                .SkipLast(1)
                                .Select(arc => values.Quantity(Total(deliveries[(arc.To, each.Key.Period)]), scale)),
                        ],
                    })
            ),
        ];
        return new(routes)
        {
            OpenDepots = y.Decode(values),
            Receipts =
            [
                .. w1.Where(lot => z.ContainsKey((lot.Depot, lot.From)))
                    .GroupBy(lot => (lot.Depot, lot.From))
                    .Select(lots => new StatedReceipt(
                        problem.Depots[lots.Key.Depot].Id,
                        lots.Key.From,
                        values.Quantity(Total(lots), scale)
                    ))
                    .Where(receipt => receipt.Quantity > 0),
            ],
        };
    }

    private static Sum Total(IEnumerable<Lot> lots) => lots.Select(lot => lot.Quantity).Total();

    /// <summary>What is there just after a period's receipts.</summary>
    private static Sum Held(IEnumerable<Lot> lots, int t) => Total(lots.Where(lot => lot.From <= t && lot.For >= t));

    /// <summary>The paper's q: the cost of keeping a unit from one period until another.</summary>
    private double Keeping(Store store, int from, int until) =>
        store.HoldingCosts[from..until].Sum() + problem.ObsolescenceCost * (until - from);

    /// <summary>No visit need bring more than the rules force, the customer uses, and a depot must be rid of.</summary>
    private double MostBrought(int j) =>
        Math.Min(
            Math.Min(problem.Vehicle.Capacity, customers[j].Store.Capacity),
            problem.OrdersUpTo ? double.PositiveInfinity : problem.MinDelivery + customers[j].Demands.Sum() + unordered
        );

    /// <summary>Limits far above what can be moved would only strain the solver's arithmetic.</summary>
    private double MostCarried => Math.Min(problem.Vehicle.Capacity, Customers.Sum(MostBrought));

    private Sum Visits(int j, int t) => visits[(j, t)];

    private Sum Departures(int i, int t) => Customers.Total(k => x[(t, k)].Departures(Arc.Depot(i)));

    private void AddVehicle(int t, int k)
    {
        var legs = new CheckedLegs(problem.Distances, 1);
        Node Site(int at) => at < 0 ? problem.Depots[~at] : customers[at];
        string Name(int at) => at < 0 ? $"d{-at}" : $"{at + 1}";
        int[] depots = [.. y.Rows.Where(i => f.ContainsKey((i, k)))];
        int[] ends = [.. depots.Select(Arc.Depot), .. Customers.Skip(k)];
        var route = x[(t, k)] = new(
            Model,
            [
                .. from start in ends
                from stop in ends
                where start != stop && Math.Max(start, stop) >= 0
                let leg = legs.Between(Site(start), Site(stop))
                where leg is not null
                select new Arc(
                    start,
                    stop,
                    Model.Binary(
                        $"x_{Name(start)}_{Name(stop)}_{k + 1}_{t}",
                        problem.Vehicle.CostPerDistance * leg.Value.Length
                    )
                ),
            ]
        );

        // (13), and (20) as a flow.
        route.Balance();
        route.ForbidPairs();
        if (customers.Length - k > 2)
            route.Connect();
        Model.Equal("c16", depots.Total(i => route.Departures(Arc.Depot(i))), route.Arrivals(k));
        int first = w2.Count;
        foreach (int j in Customers.Skip(k))
        {
            Model.AtMost("c16", route.Arrivals(j), route.Arrivals(k));
            int own = w2.Count;
            foreach (int i in depots)
            {
                var leaves = route.Departures(Arc.Depot(i));
                Model.AtMost(
                    "c19",
                    leaves + route.Arrivals(j) - route.Arrivals(k),
                    f.TryGetValue((i, j), out var serves) ? serves : (Sum)0
                );
                if (!f.ContainsKey((i, j)))
                    continue;
                Lot[] lots =
                [
                    .. Enumerable
                        .Range(t, end + 1 - t)
                        .Select(l => new Lot(
                            i,
                            j,
                            t,
                            l,
                            Model.Real($"w2_{i + 1}_{j + 1}_{t}_{l}_{k + 1}", cost: Keeping(customers[j].Store, t, l))
                        )),
                ];
                Model.AtMost("c11", Total(lots), MostBrought(j) * leaves);
                w2.AddRange(lots);
            }

            Model.AtMost("c12", Total(w2[own..]), MostBrought(j) * route.Arrivals(j));
            if (problem.MinDelivery > 0)
                Model.AtLeast("c29", Total(w2[own..]), problem.MinDelivery * route.Arrivals(j));
        }

        Model.AtMost("c18", Total(w2[first..]), MostCarried * route.Arrivals(k));
    }

    /// <summary>
    /// (20) as printed, but over all vehicles: one enters each set of customers that has a visit. The flow has a weaker
    /// bound.
    /// </summary>
    private void AddSubsets(int t)
    {
        Arc[] arcs = [.. Customers.SelectMany(k => x[(t, k)].Arcs)];
        for (ulong set = 1; set < 1UL << customers.Length; set++)
        {
            int[] members = ShortestRoutes.Members(set);
            var entries = arcs.Where(arc => members.Contains(arc.To) && !members.Contains(arc.From))
                .Select(arc => arc.IsUsed)
                .Total();
            foreach (int j in members.Where(_ => members.Length > 1))
                Model.AtLeast("c20", entries, Visits(j, t));
        }
    }

    /// <summary>
    /// Under order-up-to a visit brings what was used since the last, so the visits are a path through the periods.
    /// </summary>
    private void AddFilling(int j, Lot[] brought)
    {
        var store = customers[j].Store;
        var demands = customers[j].Demands;
        double Used(int from, int until) => demands[Math.Max(0, from - 1)..(until - 1)].Sum();
        (int From, int Until, Var IsTaken)[] spans =
        [
            .. from last in Enumerable.Range(0, end)
            from next in Enumerable.Range(last + 1, end - last)
            where CheckedLegs.IsWithin(Used(last, next), last == 0 ? store.InitialStock : store.Capacity)
            select (last, next, Model.Real($"span_{j + 1}_{last}_{next}", 1)),
        ];
        Model.Equal("fill", spans.Where(span => span.From == 0).Total(span => span.IsTaken), 1);
        foreach (int t in Periods)
        {
            Model.Equal("fill", spans.Where(span => span.From == t).Total(span => span.IsTaken), Visits(j, t));
            Model.Equal("fill", spans.Where(span => span.Until == t).Total(span => span.IsTaken), Visits(j, t));
            Model.Equal(
                "fill",
                Total(brought.Where(lot => lot.From == t)),
                spans
                    .Where(span => span.Until == t)
                    .Total(span =>
                        (Used(span.From, t) + (span.From == 0 ? store.Capacity - store.InitialStock : 0)) * span.IsTaken
                    )
            );
        }
    }

    private void AddCustomer(int j, Lot[] brought)
    {
        var store = customers[j].Store;
        var demands = customers[j].Demands;
        Lot[] initial =
        [
            .. Enumerable
                .Range(1, end)
                .Select(l => new Lot(-1, j, 0, l, Model.Real($"w2_{j + 1}_0_{l}", cost: Keeping(store, 0, l)))),
        ];
        Lot[] all = [.. initial, .. brought];
        if (problem.OrdersUpTo)
            AddFilling(j, brought);
        Model.Equal("c4", Total(initial), store.InitialStock);
        Model.AtMost("c9", y.Rows.Where(i => f.ContainsKey((i, j))).Select(i => f[(i, j)]).Total(), 1);
        foreach (int t in Periods)
        {
            Model.Equal("c2", Total(all.Where(lot => lot.For == t)), demands[t - 1]);
            Model.AtMost("c7", Held(all, t), store.Capacity);
            if ((demands[..t].Sum() - store.InitialStock) / MostBrought(j) is > 1e-6 and var loads)
                Model.AtLeast("c31", Enumerable.Range(1, t).Total(l => Visits(j, l)), Math.Ceiling(loads - 1e-6));

            // Whole solutions keep these anyway, and they make the bound far stronger.
            foreach (var lots in brought.Where(lot => lot.For == t).GroupBy(lot => lot.From))
                Model.AtMost("visit", Total(lots), demands[t - 1] * Visits(j, lots.Key));
            foreach (var lots in brought.Where(lot => lot.For == t).GroupBy(lot => lot.Depot))
                Model.AtMost("serve", Total(lots), demands[t - 1] * f[(lots.Key, j)]);
        }
    }

    private void AddDepot(int i, Lot[] shipped)
    {
        var depot = (PeriodDepot)problem.Depots[i];
        Lot[] lots =
        [
            .. Enumerable
                .Range(0, end)
                .SelectMany(t =>
                    Enumerable
                        .Range(Math.Max(t, 1), end + 1 - Math.Max(t, 1))
                        .Select(l => new Lot(
                            i,
                            -1,
                            t,
                            l,
                            Model.Real($"w1_{i + 1}_{t}_{l}", cost: Keeping(depot.Store, t, l))
                        ))
                ),
        ];
        w1.AddRange(lots);
        fleets[i] = Model.Whole(
            $"T_{i + 1}",
            Math.Min(customers.Length, depot.MaxRoutes ?? int.MaxValue),
            problem.Vehicle.FixedCost
        );
        Model.Equal("c5", Total(lots.Where(lot => lot.From == 0)), depot.Store.InitialStock * y[i]);
        foreach (int t in Periods)
        {
            var received = Total(lots.Where(lot => lot.From == t));
            var sent = Total(lots.Where(lot => lot.For == t));
            Model.Equal("c3", sent, Total(shipped.Where(lot => lot.From == t)));
            Model.AtMost(
                "c6",
                Held(lots, t),
                Math.Min(depot.Store.Capacity, unordered + problem.Periods * Customers.Sum(MostBrought)) * y[i]
            );
            Model.AtMost("c17", Departures(i, t), fleets[i]);
            Model.AtMost("c30", sent, Math.Min(depot.Store.Capacity, MostCarried) * Departures(i, t));
            if (depot.Production is { } production)
                Model.Equal("production", received, production * y[i]);
            else
            {
                // A depot gains nothing by ordering more than its customers can still take.
                double most = Customers.Sum(j =>
                    Math.Min(
                        (end - t) * MostBrought(j),
                        customers[j].Store.Capacity + customers[j].Demands[(t - 1)..].Sum()
                    )
                );
                Model.AtMost(
                    "c8",
                    received,
                    Math.Min(depot.Store.Capacity, most) * (z[(i, t)] = Model.Binary($"z_{i + 1}_{t}", depot.OrderCost))
                );
                Model.AtMost("c8", z[(i, t)], y[i]);
            }
        }

        // A depot needs a vehicle for any of its customers, and an order by the time that one has used up all initial
        // stock.
        foreach (int j in Customers.Where(j => f.ContainsKey((i, j))))
        {
            Model.AtLeast("fleet", fleets[i], f[(i, j)]);
            double stock = customers[j].Store.InitialStock + depot.Store.InitialStock;
            if (
                depot.Production is null
                && Periods.FirstOrDefault(t => !CheckedLegs.IsWithin(customers[j].Demands[..t].Sum(), stock))
                    is > 0
                        and int due
            )
                Model.AtLeast("order", Enumerable.Range(1, due).Select(t => z[(i, t)]).Total(), f[(i, j)]);
        }
    }

    /// <summary>What a site receives in one period, to use or send on in another.</summary>
    private readonly record struct Lot(int Depot, int Customer, int From, int For, Var Quantity);
}
