namespace LrpEngine.Modelling;

/// <summary>A count, a length or a cost by which plans are compared.</summary>
internal sealed record NetworkFigure(string Name, Func<CheckedPlan, double> Of)
{
    public static NetworkFigure OpenSites { get; } = new("Open sites", plan => plan.Sites.Count);

    public static NetworkFigure Routes { get; } = new("Routes", plan => plan.Routes.Count);

    /// <summary>Of driving each route once.</summary>
    public static NetworkFigure Length { get; } = new("Length", plan => plan.Routes.Sum(route => route.Length));

    /// <summary>Those that say something of any of some plans.</summary>
    public static List<NetworkFigure> For(CheckedPlan[] plans)
    {
        List<NetworkFigure> figures = [OpenSites, Routes];
        if (plans.Any(plan => plan.Plants.Any()))
        {
            figures.Add(new("Open plants", plan => plan.Plants.Count()));
            figures.Add(new("Trunk routes", plan => plan.TrunkRoutes.Count()));
        }

        // Without days or periods, each route has a vehicle of its own.
        bool hasDays = plans.Any(plan => plan.Days.Any());
        if (hasDays || plans.Any(plan => plan.Routes.Any(route => route.Route.Period is not null)))
            figures.Add(new("Vehicles kept", plan => ServedNetwork.FleetOf(plan).Sum(row => row.Count)));
        foreach (string kind in plans.SelectMany(plan => plan.VehiclesByKind.Keys).Distinct())
        {
            string name = $"{(hasDays ? "Vehicles" : "Routes")} of {kind}";
            figures.Add(new(name, plan => plan.VehiclesByKind.GetValueOrDefault(kind)));
        }
        if (plans.Any(plan => plan.SkippedCount is not null))
            figures.Add(new(hasDays ? "Skipped orders" : "Skipped customers", plan => plan.SkippedCount ?? 0));
        return [.. figures, Length];
    }
}
