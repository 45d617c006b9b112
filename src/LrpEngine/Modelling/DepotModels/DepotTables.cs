using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>Reads the depots, customers and settings that every <see cref="DepotInstance"/> has.</summary>
internal sealed class DepotTables
{
    private static readonly Field SiteOfDepot = Field.Id("site").NewIn(FormatVersions.Network);

    private readonly ProblemTables tables;
    private readonly Table depotRows;
    private readonly Table customerRows;

    /// <inheritdoc cref="SiteBinder.Customers" path="/param"/>
    public DepotTables(ProblemTables tables, Func<int, ServiceTerms>? termsOf = null)
    {
        tables.Diagnostics.ThrowIfUnreadable();
        this.tables = tables;
        depotRows = tables["depots"];
        customerRows = tables["customers"];
        Sites = new(tables);
        Depots = BindDepots();
        DepotIds = SiteBinder.IndexIds(depotRows);
        DepotNames = new(depotRows, Depots, DepotIds);
        Customers = Sites.Customers(customerRows, termsOf);
        CheckTies();
        CustomerIds = SiteBinder.IndexIds(customerRows);
        Vehicle = VehicleTerms.Of(tables);
    }

    public SiteBinder Sites { get; }

    public DepotNode[] Depots { get; }

    public CustomerNode[] Customers { get; }

    public Dictionary<string, int> DepotIds { get; }

    public DepotNames DepotNames { get; }

    public Dictionary<string, int> CustomerIds { get; }

    public VehicleTerms Vehicle { get; }

    public static TableSchema Settings(params Field[] own) =>
        new("", [.. SharedSchema.Settings, .. SharedSchema.Vehicle, .. SharedSchema.DepotCount, .. own]);

    public static TableSchema DepotTable(params Field[] own) =>
        new("depots", [.. SharedSchema.Site, Field.Number("openingCost"), .. own, SharedSchema.Status, SiteOfDepot])
        {
            MostRows = SharedSchema.MostDepots,
        };

    public static TableSchema CustomerTable(params Field[] own) =>
        new("customers", [.. SharedSchema.Site, .. own, Field.Id("depot")]) { MostRows = SharedSchema.MostCustomers };

    /// <summary>Gives a problem its shared settings and its distances.</summary>
    /// <param name="others">Its sites that are neither depots nor customers.</param>
    /// <exception cref="InvalidInputException">The tables have faults.</exception>
    public TInstance Finish<TInstance>(TInstance instance, IEnumerable<SiteRow>? others = null)
        where TInstance : DepotInstance
    {
        int fewest = (int)(tables.Number("depotCount.min") ?? 0);
        int most = (int)(tables.Number("depotCount.max") ?? int.MaxValue);
        if (fewest > most)
        {
            string fault = $"{fewest} is more than depotCount.max, {most}";
            tables.Settings.Error(0, "depotCount.min", fault, DiagnosticCode.Conflict);
        }
        tables.Diagnostics.ThrowIfAny();
        var sites = others is null ? SiteRows() : SiteRows().Concat(others);
        var distances = DistanceBinder.Bind(tables, Sites.Coordinates, sites);
        tables.Diagnostics.ThrowIfAny();
        NoteIdle(instance.Customers);
        return Sites.Finish(instance, distances) with { FewestDepots = fewest, MostDepots = most };
    }

    public IEnumerable<SiteRow> SiteRows()
    {
        for (int row = 0; row < Customers.Length; row++)
            yield return new(Customers[row], customerRows, row, IsExcluded: false);
        for (int row = 0; row < Depots.Length; row++)
            yield return new(Depots[row], depotRows, row, Depots[row].Status == SiteStatus.Excluded);
    }

    private void NoteIdle(IReadOnlyList<CustomerNode> customers)
    {
        int first = -1;
        int count = 0;
        for (int row = 0; row < customers.Count; row++)
        {
            if (!customers[row].IsIdle)
                continue;
            if (count == 0)
                first = row;
            count++;
        }
        if (count == 0)
            return;
        tables.Diagnostics.Note(
            customerRows.PlaceOf(first, null),
            $"{Quote.Text(customers[first].Id)} has no demand, and is left out of the routes"
                + (count > 1 ? $"; {count:N0} customers are, in all" : "")
        );
    }

    private DepotNode[] BindDepots()
    {
        var positions = Sites.Positions(depotRows);
        var columns = new DepotColumns(depotRows);
        var depots = new DepotNode[depotRows.Rows];
        for (int row = 0; row < depots.Length; row++)
            depots[row] = columns.Read(row, positions[row]);
        return depots;
    }

    private void CheckTies()
    {
        for (int row = 0; row < Customers.Length; row++)
        {
            if (Customers[row].Depot is { } depot)
                DepotNames.Require(customerRows, row, "depot", depot);
        }
    }
}
