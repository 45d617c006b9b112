using LrpEngine.Models.LocationRouting.Networks;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>How busy each day of a calendar is.</summary>
internal sealed class Workload
{
    // Another day is a peak too if it has so many times as much of something as the day with the most demand.
    private const double NotablyMore = 1.05;

    private readonly LocationRoutingInstance instance;

    public Workload(LocationRoutingInstance instance)
    {
        this.instance = instance;
        Days = instance.Calendar?.Days ?? [];
        Demand = [.. Days.Select(day => day.Orders.Sum(order => order.Demand))];
        double mostOrders = Math.Max(1, Days.Max(day => day.Orders.Length));
        double mostDemand = Math.Max(double.Epsilon, Demand.Max());
        Work = [.. Days.Select((day, i) => day.Orders.Length / mostOrders + Demand[i] / mostDemand)];
        Busy = [.. Enumerable.Range(0, Days.Count).Where(day => Days[day].Orders.Length > 0)];
        Peak = Enumerable.Range(0, Days.Count).MaxBy(day => (Demand[day], Work[day]));
    }

    public IReadOnlyList<OrderDay> Days { get; }

    public double[] Demand { get; }

    /// <summary>About in proportion to each day's cost: its orders and its demand count alike.</summary>
    public double[] Work { get; }

    /// <summary>The day with the most demand.</summary>
    public int Peak { get; }

    /// <summary>The days that have orders.</summary>
    public int[] Busy { get; }

    /// <summary>The day whose work is nearest to the mean, in which each day weighs as often as it repeats.</summary>
    public int UsualDay
    {
        get
        {
            double mean = Busy.Sum(WorkOfRepeats) / Math.Max(double.Epsilon, Busy.Sum(day => Days[day].Repeats));
            return Busy.MinBy(day => Math.Abs(Work[day] - mean));
        }
    }

    public double WorkOfRepeats(int day) => Days[day].Repeats * Work[day];

    /// <summary>The days that have most of something that a depot or a fleet can run out of.</summary>
    public IEnumerable<int> Peaks()
    {
        Func<Order, double>[] amounts =
        [
            _ => 1,
            order => order.Volume,
            order => order.Pickup,
            order => order.PickupVolume,
        ];
        var others =
            from amount in amounts
            let day = Busy.MaxBy(day => Days[day].Orders.Sum(amount))
            where Days[day].Orders.Sum(amount) > NotablyMore * Days[Peak].Orders.Sum(amount)
            select day;
        return others.Prepend(Peak).Distinct();
    }

    /// <summary>One day that stands for all. Depots that serve it hold any day's demand.</summary>
    public LocationRoutingInstance StandIn() => StandIn(Peak);

    /// <summary>
    /// A day, repeated until it is as much work as all days, with capacities that it fills as the peak fills the real
    /// ones.
    /// </summary>
    public LocationRoutingInstance StandIn(int day)
    {
        double allWork = Busy.Sum(WorkOfRepeats);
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
