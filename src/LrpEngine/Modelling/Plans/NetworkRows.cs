namespace LrpEngine.Modelling;

/// <summary>A depot at a position that the plan has chosen.</summary>
/// <param name="Nearest">
/// The customer nearest to it, and how far that is in a straight line. Null if no customer has a position.
/// </param>
internal sealed record NewDepotRow(DepotNode Depot, bool IsOnGlobe, Lazy<(string Customer, double Distance)?> Nearest)
    : IPlanRow
{
    /// <summary>Its id, with where it is.</summary>
    public string Name => Nearest.Value is var (customer, _) ? $"{Depot.Id} (near {customer})" : Depot.Id;

    public void Describe(IFieldWriter fields)
    {
        fields.Text("id", Depot.Id);
        fields.Number(IsOnGlobe ? "latitude" : "x", IsOnGlobe ? Depot.Y : Depot.X);
        fields.Number(IsOnGlobe ? "longitude" : "y", IsOnGlobe ? Depot.X : Depot.Y);
        if (Nearest.Value is not var (customer, distance))
            return;
        fields.Text("nearestCustomer", customer);
        fields.Number("distance", distance);
    }
}

/// <summary>A trunk route, with the figures of driving it once.</summary>
/// <param name="Cost">What it adds to the plan's cost, over all its repeats.</param>
internal sealed record TrunkRow(StatedTrunkRoute Route, double Load, double Length, double Cost) : IPlanRow
{
    public void Describe(IFieldWriter fields)
    {
        if (Route.Day is { } day)
            fields.Text("day", day);
        fields.Text("plant", Route.Plant);
        fields.Ids("stops", Route.Stops);
        fields.Series("quantities", Route.Quantities);
        fields.Number("load", Load);
        fields.Number("length", Length);
        fields.Number("cost", Cost);
    }
}

/// <summary>An open plant.</summary>
/// <param name="Routes">On all days together.</param>
/// <param name="TrunkCost">Of its routes, with its handling.</param>
internal sealed record PlantRow(
    string Id,
    int Routes,
    DailyLoad Load,
    double Capacity,
    double OpeningCost,
    double TrunkCost
) : IPlanRow
{
    public void Describe(IFieldWriter fields)
    {
        fields.Text("id", Id);
        fields.Number("routes", Routes);
        fields.Number("load", Load.Mean);
        Load.DescribePeak(fields);
        if (double.IsFinite(Capacity))
            fields.Number("capacity", Capacity);
        fields.Number("openingCost", OpeningCost);
        fields.Number("trunkCost", TrunkCost);
    }
}

/// <summary>One day of a plan. Its figures are those of driving it once, but for its cost.</summary>
/// <param name="Cost">Of its routes, trunk routes and skips, over all its repeats.</param>
internal sealed record DayRow(
    string Id,
    double Repeats,
    int Orders,
    int Routes,
    double Load,
    double Length,
    double Cost
) : IPlanRow
{
    public void Describe(IFieldWriter fields)
    {
        fields.Text("day", Id);
        fields.Number("repeats", Repeats);
        fields.Number("orders", Orders);
        fields.Number("routes", Routes);
        fields.Number("load", Load);
        fields.Number("length", Length);
        fields.Number("cost", Cost);
    }
}

/// <summary>What one depot does on one day, on which it has a route.</summary>
internal sealed record DepotDayRow(string Depot, string Day, int Routes, double Load) : IPlanRow
{
    public void Describe(IFieldWriter fields)
    {
        fields.Text("depot", Depot);
        fields.Text("day", Day);
        fields.Number("routes", Routes);
        fields.Number("load", Load);
    }
}
