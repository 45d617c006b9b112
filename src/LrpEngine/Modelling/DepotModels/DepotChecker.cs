using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>
/// Walks a plan by the user's ids and lists every rule that it breaks, while a model prices it. It shares no code with
/// the search.
/// </summary>
internal abstract class DepotChecker : PlanChecker
{
    private readonly DepotInstance instance;
    private readonly Dictionary<string, int> depots;
    private readonly Dictionary<string, int> customers;
    private readonly DepotUse?[] uses;
    private readonly int[] visits;
    private readonly List<CustomerNode> served = [];
    private readonly List<int> rowsOnRoute = [];
    private readonly List<OwnCost> ownCosts = [];

    protected DepotChecker(DepotInstance instance)
        : base(instance)
    {
        this.instance = instance;
        Legs = new(instance.Distances, instance.Vehicle.Speed);
        depots = instance.Depots.IndexById();
        customers = instance.Customers.IndexById();
        uses = new DepotUse[depots.Count];
        visits = new int[customers.Count];
    }

    protected CheckedLegs Legs { get; }

    protected virtual IReadOnlyList<PlanTable> Tables => [];

    /// <summary>Whether each customer is on one route, and a depot's limits are on all its routes together.</summary>
    protected virtual bool VisitsOnce => true;

    /// <summary>How often the goods of a route are delivered in the time that the plan's cost is for.</summary>
    protected virtual double Repeats => 1;

    /// <summary>What an unknown stop is not. The problem of one day has only the customers who order on it.</summary>
    protected string ACustomer { get; private set; } = "a customer";

    public CheckedPlan Check(StatedPlan plan)
    {
        var found = CheckPart(plan, numberOf: index => index + 1, isAll: true);
        return found with { CostToServe = CostSharing.Later(instance, found) };
    }

    /// <summary>Checks the routes of one day, but not which depots are open: that depends on all days.</summary>
    /// <param name="numbers">Each route's in the whole plan, for messages.</param>
    /// <param name="hasOrders">Whether the whole problem has customers who may be absent on this day.</param>
    public CheckedPlan CheckDay(StatedPlan day, IReadOnlyList<int> numbers, bool hasOrders)
    {
        if (hasOrders)
            ACustomer = "a customer with an order";
        return CheckPart(day, index => numbers[index], isAll: false);
    }

    /// <summary>Gives a trip its cost and the model's own figures, and checks the model's own rules on it.</summary>
    protected abstract CheckedRoute Price(CheckedRoute trip, int number, List<CustomerNode> served, DepotUse use);

    /// <summary>Called after all the routes.</summary>
    protected abstract CostBreakdown Total(StatedPlan plan, List<DepotUse> open, double openingCost);

    /// <summary>What a route carries for the customer at one of its stops.</summary>
    protected virtual double Unload(StatedRoute route, int number, int stop, CustomerNode customer) => customer.Demand;

    /// <summary>A route's load, given the sum of what it unloads.</summary>
    protected virtual double LoadOf(List<CustomerNode> served, double unloaded) => unloaded;

    /// <summary>What a stop is charged by, when the plan's cost is shared out.</summary>
    protected virtual (double Quantity, double Room) SizeOfDrop(CheckedRoute route, int stop, CustomerNode customer) =>
        (customer.Demand, customer.Demand);

    /// <summary>Notes a part of the plan's cost that is one customer's alone.</summary>
    protected void Charge(CustomerNode customer, double cost) => ownCosts.Add(new(customers[customer.Id], cost));

    protected virtual DepotUse NewUse(DepotNode depot) => new(depot);

    protected DepotNode? FindDepot(string id) => depots.TryGetValue(id, out int row) ? instance.Depots[row] : null;

    protected bool IsCustomer(string id) => customers.ContainsKey(id);

    /// <summary>Measures a route, holds it to its vehicle's limits, and adds its customers to a list.</summary>
    protected virtual CheckedRoute Drive(StatedRoute route, int number, DepotNode depot, List<CustomerNode> served)
    {
        double unloaded = 0;
        double length = 0;
        double duration = 0;
        Node last = depot;
        for (int stop = 0; stop < route.Stops.Count; stop++)
        {
            if (Visit(route.Stops[stop], number) is not { } customer)
                continue;
            CheckTie(customer, depot, number);
            DriveTo(customer);
            unloaded += Unload(route, number, stop, customer);
            duration += customer.ServiceTime;
            served.Add(customer);
        }
        DriveTo(depot);
        double load = LoadOf(served, unloaded);
        CheckLoad(number, load);
        CheckDuration(number, duration, instance.Vehicle.MaxDuration);
        return new(route, load, length, duration);

        void DriveTo(Node next)
        {
            var leg = Leg(Legs, last, next, number);
            length += leg.Length;
            duration += leg.Time;
            last = next;
        }
    }

    protected void CheckTie(CustomerNode customer, DepotNode depot, int route)
    {
        if (customer.Depot is null || depot.IsNamed(customer.Depot))
            return;
        Break(
            $"route {route} serves customer {Quote.Text(customer.Id)} from {Quote.Text(depot.Id)}, "
                + $"but only {Quote.Text(customer.Depot)} may"
        );
    }

    protected CustomerNode? Visit(string id, int route)
    {
        if (!customers.TryGetValue(id, out int row))
        {
            LeaveOut($"route {route} stops at {Quote.Text(id)}, which is not {ACustomer}");
            return null;
        }
        visits[row]++;
        rowsOnRoute.Add(row);
        return instance.Customers[row];
    }

    private CheckedPlan CheckPart(StatedPlan plan, Func<int, int> numberOf, bool isAll)
    {
        CheckModel(plan);
        var routes = CheckRoutes(plan.Routes, numberOf);
        foreach (string id in plan.OpenDepots)
            Open(id, route: null);
        var idle = VisitsOnce ? CheckVisits() : [];
        var open = CheckDepots();
        foreach (string fault in isAll ? OpeningRules.Faults(instance, open) : [])
            Break(fault);
        double opening = 0;
        foreach (var use in open)
            opening += use.Depot.OpeningCost;
        var cost = Total(plan, open, opening);
        return Conclude(plan, cost, routes, open) with { Tables = Tables, IdleCustomers = idle, OwnCosts = ownCosts };
    }

    private List<CheckedRoute> CheckRoutes(IReadOnlyList<StatedRoute> stated, Func<int, int> numberOf)
    {
        List<CheckedRoute> routes = new(stated.Count);
        for (int index = 0; index < stated.Count; index++)
        {
            var route = stated[index];
            int number = numberOf(index);
            if (Open(route.Depot, number) is { } use)
            {
                routes.Add(CheckRoute(route, number, use));
                continue;
            }

            // Its stops still count as visits, so that one fault does not bring many.
            foreach (string stop in route.Stops)
                Visit(stop, number);
        }
        return routes;
    }

    private CheckedRoute CheckRoute(StatedRoute route, int number, DepotUse use)
    {
        if (route.Stops.Count == 0)
            Break($"route {number} has no stop");
        served.Clear();
        rowsOnRoute.Clear();
        var trip = Drive(route, number, use.Depot, served);
        var priced = Price(trip, number, served, use);
        use.AddRoute(served.Count, trip.Load, priced.Cost);
        double fullness = double.IsNaN(priced.Fullness)
            ? (priced.Route.OrderQuantity ?? priced.Load) / instance.Vehicle.Capacity
            : priced.Fullness;
        return priced with { Fullness = fullness, Repeats = Repeats, Drops = DropsOf(priced) };
    }

    private Drop[] DropsOf(CheckedRoute route)
    {
        var drops = new Drop[rowsOnRoute.Count];
        for (int stop = 0; stop < drops.Length; stop++)
        {
            int row = rowsOnRoute[stop];
            var (quantity, room) = SizeOfDrop(route, stop, instance.Customers[row]);
            drops[stop] = new(row, quantity, room);
        }
        return drops;
    }

    private void CheckLoad(int number, double load)
    {
        var limit = instance.RouteLimit;
        if (!CheckedLegs.IsWithin(load, limit.Load))
        {
            Break(
                $"route {number} carries {Quote.Number(load)}, "
                    + $"over the vehicle's {limit.Setting} of {Quote.Number(limit.Load)}"
            );
        }
    }

    /// <summary>Returns the ids of the customers who need no visit.</summary>
    private List<string> CheckVisits()
    {
        List<string> idle = [];
        for (int i = 0; i < visits.Length; i++)
        {
            var customer = instance.Customers[i];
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
            var depot = instance.Depots[i];
            if (depot.Status == SiteStatus.Required)
                uses[i] ??= NewUse(depot);
            if (uses[i] is not { } use)
                continue;
            open.Add(use);
            if (VisitsOnce)
                CheckLimits(use);
        }
        return open;
    }

    private void CheckLimits(DepotUse use)
    {
        var depot = use.Depot;
        if (!CheckedLegs.IsWithin(use.Load, depot.Capacity))
        {
            Break(
                $"depot {Quote.Text(depot.Id)} serves {Quote.Number(use.Load)}, "
                    + $"over its capacity of {Quote.Number(depot.Capacity)}"
            );
        }
        if (use.Routes > depot.MaxRoutes)
            Break($"depot {Quote.Text(depot.Id)} has {use.Routes} routes, over its maxRoutes of {depot.MaxRoutes}");
    }

    /// <param name="route">The route that starts there; null for a depot that the plan lists as open.</param>
    private DepotUse? Open(string id, int? route)
    {
        if (depots.TryGetValue(id, out int row))
        {
            uses[row] ??= NewUse(instance.Depots[row]);
            return uses[row];
        }
        string mention = route is null ? "openDepots lists" : $"route {route} starts at";
        LeaveOut($"{mention} {Quote.Text(id)}, which is not a depot");
        return null;
    }
}
