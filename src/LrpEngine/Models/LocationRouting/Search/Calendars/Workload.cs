using LrpEngine.Models.LocationRouting.Networks;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>How busy each day of a calendar is.</summary>
internal sealed class Workload
{
    private readonly LocationRoutingInstance instance;

    public Workload(LocationRoutingInstance instance)
    {
        this.instance = instance;
        Days = instance.Calendar?.Days ?? [];
        Demand = [.. Days.Select(day => day.Orders.Sum(order => order.Demand))];
        double mostOrders = Math.Max(1, Days.Max(day => day.Orders.Length));
        double mostDemand = Math.Max(double.Epsilon, Demand.Max());
        Work = [.. Days.Select((day, i) => day.Orders.Length / mostOrders + Demand[i] / mostDemand)];
        Peak = Enumerable.Range(0, Days.Count).MaxBy(day => (Demand[day], Work[day]));
    }

    public IReadOnlyList<OrderDay> Days { get; }

    public double[] Demand { get; }

    /// <summary>About in proportion to each day's cost: its orders and its demand count alike.</summary>
    public double[] Work { get; }

    /// <summary>The day with the most demand.</summary>
    public int Peak { get; }

    /// <summary>One day that stands for all. Depots that serve it hold any day's demand.</summary>
    public LocationRoutingInstance StandIn() => StandIn(Peak);

    /// <summary>
    /// A day, repeated until it is as much work as all days, with capacities that it fills as the peak fills the real
    /// ones.
    /// </summary>
    public LocationRoutingInstance StandIn(int day)
    {
        double allWork = Days.Select((each, i) => each.Repeats * Work[i]).Sum();
        var problem = instance.OnDay(day) with { RouteRepeats = Work[day] > 0 ? allWork / Work[day] : 0 };
        if (Demand[day] == Demand[Peak] || Demand[day] == 0)
            return problem;
        double part = Demand[day] / Demand[Peak];
        return problem with
        {
            Depots = [.. problem.Depots.Select(depot => depot with { Capacity = part * depot.Capacity })],
            Plants = [.. problem.Plants.Select(plant => plant with { Capacity = part * plant.Capacity })],
        };
    }
}
