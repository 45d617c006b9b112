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

    /// <summary>0 for a part that it lacks.</summary>
    public double AmountOf(string part) => Parts.Where(each => each.Name == part).Sum(each => each.Amount);
}

/// <summary>A route, with the figures of one trip. A model adds its own.</summary>
internal record CheckedRoute(StatedRoute Route, double Load, double Length, double Duration) : IPlanRow
{
    /// <summary>What it adds to the plan's cost.</summary>
    public double Cost { get; init; }

    /// <summary>The part of its cost that is for handling or holding its goods, and not for driving.</summary>
    public double GoodsCost { get; init; }

    /// <summary>How often its <see cref="Drops"/> are delivered in the time that the plan's cost is for.</summary>
    public double Repeats { get; init; } = 1;

    /// <summary>Its stops at customers, in a model that chooses depots.</summary>
    public Drop[] Drops { get; init; } = [];

    /// <summary>The largest part of its vehicle that it ever fills; NaN if the vehicle has no limit.</summary>
    public double Fullness { get; init; } = double.NaN;

    public void Describe(IFieldWriter fields)
    {
        if (Route.Day is { } day)
            fields.Text("day", day);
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

    /// <summary>As a plan's file has it. In a supply chain, that counts all stops.</summary>
    public int Customers { get; set; }

    /// <summary>The sites that it delivers to, each counted once.</summary>
    public virtual int CustomersServed => Customers;

    public double Load { get; set; }

    public double RouteCost { get; set; }

    /// <summary>What it costs beside its opening, its routes and its supply, such as its vehicles and stock.</summary>
    public double RunningCost { get; set; }

    /// <summary>Of bringing its goods from the plants.</summary>
    public double SupplyCost { get; set; }

    /// <summary>The most of its capacity that it uses.</summary>
    public virtual double Peak => Load;

    /// <summary>The first day on which it has its <see cref="Peak"/>, in a problem with orders.</summary>
    public virtual string? PeakDay => null;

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
        if (Depot.Site is { } site)
            fields.Text("site", site);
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
    public IEnumerable<FleetRow> Fleet => RowsOf<FleetRow>();

    /// <summary>The customers who are left out, whether or not the stated plan lists them.</summary>
    public IEnumerable<SkippedRow> Skipped => RowsOf<SkippedRow>();

    /// <summary>Null if the problem lets no customer be left out.</summary>
    public int? SkippedCount => Tables.FirstOrDefault(table => table.Name == "skipped")?.Rows.Count;

    /// <summary>
    /// How many vehicles of each kind the depots keep, if any. Empty for a problem without a table of kinds.
    /// </summary>
    public Dictionary<string, int> VehiclesByKind =>
        Fleet
            .Where(row => row.Vehicle is not null)
            .GroupBy(row => row.Vehicle!, row => row.Count)
            .OrderBy(kind => kind.Key, StringComparer.Ordinal)
            .ToDictionary(kind => kind.Key, kind => kind.Sum());

    /// <summary>Empty for a problem without orders.</summary>
    public IEnumerable<DayRow> Days => RowsOf<DayRow>();

    public IEnumerable<NewDepotRow> NewDepots => RowsOf<NewDepotRow>();

    /// <summary>Those of location-routing that are open.</summary>
    public IEnumerable<PlantRow> Plants => RowsOf<PlantRow>();

    public IEnumerable<TrunkRow> TrunkRoutes => RowsOf<TrunkRow>();

    /// <summary>The customers who need no route, since they have no demand.</summary>
    public IReadOnlyList<string> IdleCustomers { get; init; } = [];

    public IReadOnlyList<OwnCost> OwnCosts { get; init; } = [];

    /// <summary>Null unless the model chooses depots and the cost is whole.</summary>
    public Lazy<CostToServe>? CostToServe { get; init; }

    /// <summary>The rows of the table that has such rows, if any.</summary>
    public IEnumerable<TRow> RowsOf<TRow>()
        where TRow : IPlanRow =>
        Tables.Where(table => table.Rows is [TRow, ..]).SelectMany(table => table.Rows).Cast<TRow>();
}
