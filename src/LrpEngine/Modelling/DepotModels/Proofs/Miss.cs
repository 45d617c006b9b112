using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>What keeps a vehicle from a customer, in the order of the tests. A later one is a nearer miss.</summary>
internal enum Obstacle
{
    Count,
    Base,
    Demand,
    Pickup,
    Volume,
    PickupVolume,
    DepotCapacity,
    DepotDistance,
    DepotTime,
    Roads,
    Length,
    Loading,
    Window,
    Return,
    Shift,
    Duration,
}

/// <summary>Why one kind of vehicle cannot serve a customer, from one depot or from any.</summary>
/// <param name="Value">The least that any route would need.</param>
internal readonly record struct Miss(Obstacle Obstacle, VehicleTerms Kind, double Value = 0, double Limit = 0)
{
    /// <summary>Null if the depot makes no difference.</summary>
    public DepotNode? Depot { get; init; }

    public bool IsNearerThan(Miss other) =>
        Obstacle == other.Obstacle ? Value - Limit < other.Value - other.Limit : Obstacle > other.Obstacle;

    /// <summary>For a customer who has no nearer miss.</summary>
    public Reason ToReason(CustomerNode customer, bool hasClockTimes)
    {
        string from = Depot switch
        {
            null => "",
            { IsAnywhere: true } => " from a new depot",
            _ => $" from depot {Quote.Text(Depot.Id)}",
        };
        string with = Kind.Id is null ? "" : $" with vehicle {Quote.Text(Kind.Id)}";
        string best = from + with == "" ? "" : $"at best,{from}{with}, ";
        var (field, why) = Explain(customer, hasClockTimes);
        return Reason.OfCustomer(customer, field, $"customer {Quote.Text(customer.Id)} cannot be served: {best}{why}");
    }

    /// <summary>With the customer's field that is at fault, if one is.</summary>
    private (string? Field, string Text) Explain(CustomerNode customer, bool hasClockTimes)
    {
        string value = Quote.Number(Value);
        string limit = Quote.Number(Limit);
        var (time, latest) = TimeText.Apart(Value, Limit, hasClockTimes);
        string amount = customer.Terms.Split ? $"{value}, even in the least share," : value;
        return Obstacle switch
        {
            Obstacle.Count => (null, "the vehicle's count is 0"),
            Obstacle.Base => (null, $"the vehicle's base {Quote.Text(Kind.Depot!)} may not serve it"),
            Obstacle.Demand => ("demand", $"its demand of {amount} is over the vehicle's capacity of {limit}"),
            Obstacle.Pickup => ("pickup", $"its pickup of {amount} is over the vehicle's capacity of {limit}"),
            Obstacle.Volume => ("volume", $"its volume of {amount} is over the vehicle's volumeCapacity of {limit}"),
            Obstacle.PickupVolume => (
                "pickupVolume",
                $"its pickupVolume of {amount} is over the vehicle's volumeCapacity of {limit}"
            ),
            Obstacle.DepotCapacity => ("demand", $"its demand of {amount} is over the depot's capacity of {limit}"),
            Obstacle.DepotDistance => ("maxDepotDistance", OverReach("is", "maxDepotDistance")),
            Obstacle.DepotTime => ("maxDepotTime", OverReach("takes", "maxDepotTime")),
            Obstacle.Roads => (null, Kind.Returns ? "no roads lead to it and back" : "no roads lead to it"),
            Obstacle.Length => (null, $"a route is {value} long, over the vehicle's maxDistance of {limit}"),
            Obstacle.Loading => (null, $"loading begins at {time}, after the depot's latest of {latest}"),
            Obstacle.Window => ("latest", $"it is reached at {time}, after its latest of {latest}"),
            Obstacle.Return => (null, $"the vehicle is back at {time}, after the depot's latest of {latest}"),
            Obstacle.Shift => (null, $"a route ends at {time}, after the vehicle's latest of {latest}"),
            _ => (null, $"a route takes {value}, over the vehicle's maxDuration of {limit}"),
        };
    }

    private string OverReach(string verb, string field) =>
        double.IsFinite(Value)
            ? $"the direct leg {verb} {Quote.Number(Value)}, over its {field} of {Quote.Number(Limit)}"
            : $"there is no direct road, which its {field} needs";
}
