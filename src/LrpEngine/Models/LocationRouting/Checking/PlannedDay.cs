using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting.Networks;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>
/// One day of a problem, with the parts of a plan that are for it. A problem without orders is a single such day.
/// </summary>
/// <param name="day">Null for that single day.</param>
internal sealed class PlannedDay(LocationRoutingInstance whole, OrderDay? day)
{
    public string? Id => day?.Id;

    public double Repeats => day?.Repeats ?? whole.RouteRepeats;

    /// <summary>Its part of the repeats of all days.</summary>
    public double Weight =>
        (whole.Calendar, whole.RouteRepeats) switch
        {
            (null, _) => 1,
            (_, > 0 and var all) => Repeats / all,
            ({ } calendar, _) => 1.0 / calendar.Days.Count,
        };

    public int Orders => day?.Orders.Length ?? whole.Customers.Count;

    /// <summary>Each with its number in the whole plan, as are <see cref="TrunkRoutes"/>.</summary>
    public List<(int Number, StatedRoute Route)> Routes { get; } = [];

    public List<(int Number, StatedTrunkRoute Route)> TrunkRoutes { get; } = [];

    public List<StatedSkip> Skipped { get; } = [];

    /// <summary>Says on which day a rule is broken.</summary>
    public string Dated(string fault) => Id is null ? fault : $"on day {Quote.Text(Id)}, {fault}";

    /// <summary>The row in the whole problem of one of this day's customers.</summary>
    public int RowOf(int customer) => day?.Orders[customer].Customer ?? customer;

    /// <summary>The search makes its own days, so that a fault in either shows.</summary>
    public LocationRoutingInstance Problem(IReadOnlyList<DepotNode> depots) =>
        whole with
        {
            Depots = depots,
            Customers = day is null ? whole.Customers : Array.ConvertAll(day.Orders, CustomerOf),
            RouteRepeats = Repeats,
            Calendar = null,
        };

    private CustomerNode CustomerOf(Order order)
    {
        var customer = whole.Customers[order.Customer];
        var terms = customer.Terms;
        if (order.Volume + order.Pickup + order.PickupVolume + terms.Volume + terms.Pickup + terms.PickupVolume > 0)
            terms = terms with { Volume = order.Volume, Pickup = order.Pickup, PickupVolume = order.PickupVolume };
        return customer with { Demand = order.Demand, Terms = terms };
    }
}
