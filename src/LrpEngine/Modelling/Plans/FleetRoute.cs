namespace LrpEngine.Modelling;

/// <summary>A vehicle's stay at a customer, or at its depot.</summary>
internal sealed record RouteCall(Node Site)
{
    public bool IsAtDepot => Site is DepotNode;

    /// <summary>
    /// Counted from 1. At the depot it is the trip that is loaded; the last return has the last trip's.
    /// </summary>
    public int Trip { get; init; }

    /// <summary>The part of the customer's amounts that it handles.</summary>
    public double Share { get; init; } = 1;

    public double Arrival { get; init; }

    /// <summary>When service or loading begins.</summary>
    public double Start { get; init; }

    public double Departure { get; init; }

    public double Wait => Start - Arrival;

    /// <summary>On board when the vehicle leaves, as is <see cref="Volume"/>.</summary>
    public double Load { get; init; }

    public double Volume { get; init; }
}

/// <summary>One vehicle's day, in a problem with the rules of a fleet.</summary>
/// <param name="Route">As it was stated, and so perhaps without a vehicle or a start.</param>
/// <param name="Load">The demand that all its trips deliver.</param>
/// <param name="Calls">From the first loading on, with each call at the depot.</param>
internal sealed record FleetRoute(
    StatedRoute Route,
    double Load,
    double Length,
    double Duration,
    VehicleTerms Kind,
    IReadOnlyList<RouteCall> Calls
) : CheckedRoute(Route, Load, Length, Duration)
{
    /// <summary>Whether any customer of the problem has a volume.</summary>
    public bool HasVolumes { get; init; }

    /// <summary>Null if the problem has no table of kinds.</summary>
    public string? Vehicle => Kind.Id;

    public double Start => Calls[0].Arrival;

    public double End => Calls[^1].Departure;

    public int TripCount => Calls[^1].Trip;

    /// <summary>The calls at customers.</summary>
    public IEnumerable<RouteCall> Stops => Calls.Where(call => !call.IsAtDepot);

    /// <summary>Each stop's trip; null if there is only one.</summary>
    public double[]? Trips => TripCount > 1 ? ByStop(stop => stop.Trip) : null;

    /// <summary>Each stop's share; null if all are 1.</summary>
    public double[]? Shares => Stops.Any(stop => stop.Share != 1) ? ByStop(stop => stop.Share) : null;

    protected override void DescribeFigures(IFieldWriter fields)
    {
        if (Vehicle is { } vehicle)
            fields.Text("vehicle", vehicle);
        if (Trips is { } trips)
            fields.Series("trips", trips);
        if (Shares is { } shares)
            fields.Series("shares", shares);
        fields.Number("start", Start);
        if (double.IsFinite(End))
        {
            fields.Number("end", End);
            fields.Series("arrivals", ByStop(stop => stop.Arrival));
            fields.Series("waits", ByStop(stop => stop.Wait));
        }
        fields.Series("loads", ByStop(stop => stop.Load));
        if (HasVolumes)
            fields.Series("volumes", ByStop(stop => stop.Volume));
        base.DescribeFigures(fields);
    }

    private double[] ByStop(Func<RouteCall, double> figure) => [.. Stops.Select(figure)];
}
