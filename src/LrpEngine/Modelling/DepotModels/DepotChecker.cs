using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>
/// Walks a plan by the user's ids and lists every rule that it breaks, while a model prices it. It shares no code with
/// the search.
/// </summary>
internal abstract class DepotChecker : PlanChecker
{
    private readonly DepotInstance problem;
    private readonly Dictionary<string, int> depots;
    private readonly Dictionary<string, int> customers;
    private readonly DepotUse?[] uses;
    private readonly int[] visits;
    private readonly List<CustomerNode> served = [];

    protected DepotChecker(DepotInstance problem)
        : base(problem)
    {
        this.problem = problem;
        Legs = new(problem.Distances, problem.Vehicle.Speed);
        depots = problem.Depots.IndexById();
        customers = problem.Customers.IndexById();
        uses = new DepotUse[depots.Count];
        visits = new int[customers.Count];
    }

    protected CheckedLegs Legs { get; }

    protected virtual IReadOnlyList<PlanTable> Tables => [];

    /// <summary>Whether each customer is on one route, and a depot's limits are on all its routes together.</summary>
    protected virtual bool VisitsOnce => true;

    public CheckedPlan Check(StatedPlan plan)
    {
        CheckModel(plan);
        List<CheckedRoute> routes = new(plan.Routes.Count);
        for (int i = 0; i < plan.Routes.Count; i++)
        {
            if (Open(plan.Routes[i].Depot, i + 1) is { } use)
                routes.Add(CheckRoute(plan.Routes[i], i + 1, use));
            else
                foreach (string stop in plan.Routes[i].Stops)
                    Visit(stop, i + 1);
        }
        foreach (string id in plan.OpenDepots)
            Open(id, 0);
        var idle = VisitsOnce ? CheckVisits() : [];
        var open = CheckDepots();
        double opening = 0;
        foreach (var use in open)
            opening += use.Depot.OpeningCost;
        var cost = Total(plan, open, opening);
        return Conclude(plan, cost, routes, open) with { Tables = Tables, IdleCustomers = idle };
    }

    /// <summary>Gives a trip its cost and the model's own figures, and checks the model's own rules on it.</summary>
    protected abstract CheckedRoute Price(CheckedRoute trip, int number, List<CustomerNode> served, DepotUse use);

    /// <summary>Called after all the routes.</summary>
    protected abstract CostBreakdown Total(StatedPlan plan, List<DepotUse> open, double openingCost);

    /// <summary>What a route carries for the customer at one of its stops.</summary>
    protected virtual double Unload(StatedRoute route, int number, int stop, CustomerNode customer) => customer.Demand;

    /// <summary>A route's load, given the sum of what it unloads.</summary>
    protected virtual double LoadOf(List<CustomerNode> served, double unloaded) => unloaded;

    protected virtual DepotUse NewUse(DepotNode depot) => new(depot);

    protected DepotNode? FindDepot(string id) => depots.TryGetValue(id, out int row) ? problem.Depots[row] : null;

    private CheckedRoute CheckRoute(StatedRoute route, int number, DepotUse use)
    {
        var depot = use.Depot;
        var limit = problem.RouteLimit;
        double load = 0;
        double driven = 0;
        double duration = 0;
        Node last = depot;
        served.Clear();
        if (route.Stops.Count == 0)
            Break($"route {number} has no stop");
        for (int i = 0; i < route.Stops.Count; i++)
        {
            string stop = route.Stops[i];
            if (Visit(stop, number) is not { } customer)
                continue;
            if (customer.Depot is { } pin && pin != depot.Id)
                Break(
                    $"route {number} serves customer {Quote.Text(stop)} from {Quote.Text(depot.Id)}, but only {Quote.Text(pin)} may"
                );
            Drive(customer);
            load += Unload(route, number, i, customer);
            duration += customer.ServiceTime;
            served.Add(customer);
        }
        Drive(depot);
        load = LoadOf(served, load);
        if (!CheckedLegs.IsWithin(load, limit.Load))
            Break(
                $"route {number} carries {Quote.Number(load)}, over the vehicle's {limit.Setting} of {Quote.Number(limit.Load)}"
            );
        CheckDuration(number, duration, problem.Vehicle.MaxDuration);

        var priced = Price(new(route, load, driven, duration), number, served, use);
        use.AddRoute(served.Count, load, priced.Cost);
        return priced with { Fullness = (priced.Route.OrderQuantity ?? priced.Load) / problem.Vehicle.Capacity };

        void Drive(Node next)
        {
            var (length, time) = Leg(Legs, last, next, number);
            driven = driven + length;
            duration = duration + time;
            last = next;
        }
    }

    /// <summary>Returns the ids of the customers who need no visit.</summary>
    private List<string> CheckVisits()
    {
        List<string> idle = [];
        for (int i = 0; i < visits.Length; i++)
        {
            var customer = problem.Customers[i];
            if (customer.IsIdle)
                idle.Add(customer.Id);
            CheckVisits(customer, visits[i]);
        }
        return idle;
    }

    private List<DepotUse> CheckDepots()
    {
        List<DepotUse> open = [];
        for (int i = 0; i < uses.Length; i++)
        {
            var depot = problem.Depots[i];
            if ((uses[i] ?? (depot.Status == SiteStatus.Required ? NewUse(depot) : null)) is not { } use)
                continue;
            open.Add(use);
            if (depot.Status == SiteStatus.Excluded)
                Break($"depot {Quote.Text(depot.Id)} is open, but it is excluded");
            if (!VisitsOnce)
                continue;
            if (!CheckedLegs.IsWithin(use.Load, depot.Capacity))
                Break(
                    $"depot {Quote.Text(depot.Id)} serves {Quote.Number(use.Load)}, over its capacity of {Quote.Number(depot.Capacity)}"
                );
            if (use.Routes > depot.MaxRoutes)
                Break($"depot {Quote.Text(depot.Id)} has {use.Routes} routes, over its maxRoutes of {depot.MaxRoutes}");
        }
        if (open.Count < problem.FewestDepots)
            Break($"{open.Count} depots are open, under the depotCount.min of {problem.FewestDepots}");
        if (open.Count > problem.MostDepots)
            Break($"{open.Count} depots are open, over the depotCount.max of {problem.MostDepots}");
        return open;
    }

    /// <param name="route">The route that starts there, or 0 for a listed depot.</param>
    private DepotUse? Open(string id, int route)
    {
        if (depots.TryGetValue(id, out int row))
            return uses[row] ??= NewUse(problem.Depots[row]);
        LeaveOut(
            $"{(route > 0 ? $"route {route} starts at" : "openDepots lists")} {Quote.Text(id)}, which is not a depot"
        );
        return null;
    }

    private CustomerNode? Visit(string id, int route)
    {
        if (!customers.TryGetValue(id, out int row))
        {
            LeaveOut($"route {route} stops at {Quote.Text(id)}, which is not a customer");
            return null;
        }
        visits[row]++;
        return problem.Customers[row];
    }
}
