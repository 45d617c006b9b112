using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting.Networks;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>A problem with days, as its search sees it.</summary>
internal sealed class CalendarProblem
{
    // A day that is never paid for is searched as if it were, with this part of the mean day's repeats.
    private const double LeastRepeatsPart = 1e-4;

    public CalendarProblem(LocationRoutingInstance instance)
    {
        Instance = instance;
        Workload = new(instance);
        Rules = new(instance, Workload);
        AllDays = DaySample.Whole(Workload);
        double meanRepeats = Days.Average(day => day.Repeats);
        LeastRepeats = LeastRepeatsPart * (meanRepeats > 0 ? meanRepeats : 1);
        AllRepeats = Math.Max(LeastRepeats, Days.Sum(day => day.Repeats));
        StepWeight = instance.StepWeight;
        OwnershipCosts = [.. instance.Vehicles.Select(kind => kind.OwnershipCost)];
    }

    public LocationRoutingInstance Instance { get; }

    public Workload Workload { get; }

    public DesignRules Rules { get; }

    public DaySample AllDays { get; }

    public IReadOnlyList<OrderDay> Days => Workload.Days;

    /// <summary>What the search takes a day's repeats to be at least, so that it can divide by them.</summary>
    public double LeastRepeats { get; }

    public double AllRepeats { get; }

    /// <inheritdoc cref="Modelling.Instance.StepWeight"/>
    public double StepWeight { get; }

    /// <summary>By kind.</summary>
    public double[] OwnershipCosts { get; }

    public int Kinds => OwnershipCosts.Length;

    public bool HasOwnership => Array.Exists(OwnershipCosts, cost => cost > 0);

    public bool HasFixedTerritories => Instance.Calendar is { HasFixedTerritories: true };

    public int OrdersOn(int day) => Days[day].Orders.Length;

    public int OrdersIn(DaySample sample) => sample.Days.Sum(each => OrdersOn(each.Day));

    /// <summary>One repeat of a day, with only what a design has, and all of that paid for.</summary>
    public LocationRoutingInstance OnDay(int day, Design design)
    {
        var problem = Instance.OnDay(day);
        return problem with
        {
            Depots = Array.ConvertAll(design.Depots, PaidFor),
            Plants = [.. Instance.Plants.Select((plant, row) => PaidFor(plant, design.Plants.Contains(row)))],
            Customers = design.Territories is { } territories
                ? [.. problem.Customers.Zip(Days[day].Orders, (each, order) => Tied(each, territories[order.Customer]))]
                : problem.Customers,
            RouteRepeats = 1,
            FewestDepots = 0,
            MostDepots = int.MaxValue,
        };
    }

    /// <summary>Whether a day's routes use only what a design has, and keep to its territories.</summary>
    public bool Fits(DayPlan plan, Design design)
    {
        if (!plan.Loads.Keys.All(design.Has) || !plan.Plants.All(design.Plants.Contains))
            return false;
        return design.Territories is not { } territories
            || VisitsOf(plan.Stated).All(visit => territories[visit.Customer] == visit.Depot);
    }

    /// <summary>A plan's stops by rows, without those that name what the problem lacks.</summary>
    public IEnumerable<(int Customer, int Depot)> VisitsOf(StatedPlan plan) =>
        from route in plan.Routes
        where Rules.DepotRows.ContainsKey(route.Depot)
        from stop in route.Stops
        where Rules.CustomerRows.ContainsKey(stop)
        select (Rules.CustomerRows[stop], Rules.DepotRows[route.Depot]);

    private static PlantNode PaidFor(PlantNode plant, bool isOpen) =>
        plant with
        {
            OpeningCost = 0,
            Status = isOpen ? SiteStatus.Required : SiteStatus.Excluded,
        };

    private DepotNode PaidFor(int depot) =>
        Instance.Depots[depot] with
        {
            OpeningCost = 0,
            Status = Rules.HasRoutes(depot) ? SiteStatus.Required : SiteStatus.Excluded,
        };

    private CustomerNode Tied(CustomerNode customer, int depot) =>
        depot == Design.NoDepot ? customer : customer with { Depot = Instance.Depots[depot].Id };
}
