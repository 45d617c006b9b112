using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>A part of a plan's cost, by its name in the plan.</summary>
internal sealed record CostPart(string Name, double Amount);

internal sealed class CostBreakdown(params CostPart[] parts)
{
    public IReadOnlyList<CostPart> Parts { get; } = parts;

    public double Total
    {
        get
        {
            double total = 0;
            foreach (var part in Parts)
                total += part.Amount;
            return total;
        }
    }
}

/// <summary>A route, with the figures of one trip. A model adds its own.</summary>
internal record CheckedRoute(StatedRoute Route, double Load, double Length, double Duration) : IPlanRow
{
    /// <summary>What it adds to the plan's cost.</summary>
    public double Cost { get; init; }

    /// <summary>The largest part of its vehicle that it ever fills; NaN if the vehicle has no limit.</summary>
    public double Fullness { get; init; } = double.NaN;

    public void Describe(IFieldWriter fields)
    {
        fields.Text("depot", Route.Depot);
        fields.Ids("stops", Route.Stops);
        DescribeFigures(fields);
        fields.Number("cost", Cost);
    }

    protected virtual void DescribeFigures(IFieldWriter fields)
    {
        fields.Number("load", Load);
        fields.Number("length", Length);
        if (double.IsFinite(Duration))
            fields.Number("duration", Duration);
    }
}

/// <summary>An open depot, and what it does. A model adds its own figures.</summary>
internal class DepotUse(DepotNode depot) : IPlanRow
{
    public DepotNode Depot { get; } = depot;

    public int Routes { get; set; }

    public int Customers { get; set; }

    public double Load { get; set; }

    public double RouteCost { get; set; }

    /// <summary>The most of its capacity that it uses.</summary>
    public virtual double Peak => Load;

    /// <summary>The quantity that it sends to a third party's warehouse, in a model that has one.</summary>
    public virtual double? Overflow => null;

    public void AddRoute(int customers, double load, double cost)
    {
        Routes++;
        Customers += customers;
        Load += load;
        RouteCost += cost;
    }

    public virtual void Describe(IFieldWriter fields)
    {
        fields.Text("id", Depot.Id);
        fields.Number("routes", Routes);
        fields.Number("customers", Customers);
        fields.Number("load", Load);
        if (double.IsFinite(Depot.Capacity))
            fields.Number("capacity", Depot.Capacity);
        fields.Number("openingCost", Depot.OpeningCost);
        fields.Number("routeCost", RouteCost);
    }
}

/// <summary>A table of a plan that only some models have.</summary>
internal sealed record PlanTable(string Name, IReadOnlyList<IPlanRow> Rows)
{
    /// <summary>Whether it belongs in a summary.</summary>
    public bool IsShown { get; init; }
}

/// <summary>A plan as the checker has priced it.</summary>
/// <param name="IsWhole">
/// False if an unknown id, a missing road or a missing figure left something out of the cost.
/// </param>
internal sealed record CheckedPlan(
    CostBreakdown Cost,
    IReadOnlyList<CheckedRoute> Routes,
    IReadOnlyList<DepotUse> OpenDepots,
    IReadOnlyList<string> BrokenRules,
    bool IsWhole
)
{
    /// <summary>The plan as it was given.</summary>
    public required StatedPlan Source { get; init; }

    /// <summary>The ids of the sites that it has chosen: its open depots, or its facilities.</summary>
    public IReadOnlyList<string> Sites
    {
        get => field ?? [.. OpenDepots.Select(use => use.Depot.Id)];
        init;
    }

    /// <summary>The lowest that holds it.</summary>
    public int FormatVersion { get; init; } = FormatVersions.First;

    public IReadOnlyList<PlanTable> Tables { get; init; } = [];

    /// <summary>The vehicles that each depot keeps, in a problem with the rules of a fleet.</summary>
    public IEnumerable<FleetRow> Fleet => Tables.SelectMany(table => table.Rows).OfType<FleetRow>();

    /// <summary>The customers who are left out, whether or not the stated plan lists them.</summary>
    public IEnumerable<SkippedRow> Skipped => Tables.SelectMany(table => table.Rows).OfType<SkippedRow>();

    /// <summary>Null if the problem lets no customer be left out.</summary>
    public int? SkippedCount => Tables.FirstOrDefault(table => table.Name == "skipped")?.Rows.Count;

    /// <summary>
    /// How many routes each kind of vehicle has, if any. Empty for a problem without a table of kinds.
    /// </summary>
    public Dictionary<string, int> RoutesByKind =>
        Routes
            .OfType<FleetRoute>()
            .Select(route => route.Vehicle)
            .OfType<string>()
            .CountBy(kind => kind)
            .OrderBy(kind => kind.Key, StringComparer.Ordinal)
            .ToDictionary();

    /// <summary>The customers who need no route, since they have no demand.</summary>
    public IReadOnlyList<string> IdleCustomers { get; init; } = [];
}
