namespace LrpEngine.Testing.Drawing;

/// <summary>Finds the rows that name an id which a shrunk problem no longer has.</summary>
internal sealed class Orphans
{
    private readonly HashSet<string> sites;
    private readonly HashSet<string?> depots;
    private readonly HashSet<string> customers;
    private readonly HashSet<string> days;
    private readonly HashSet<string> products;
    private readonly HashSet<string> vehicles;

    private Orphans(Row[] rows)
    {
        string[] named = [.. rows.OfType<Depot>().Select(row => row.Site).OfType<string>()];
        sites = [.. rows.OfType<Site>().Select(row => row.Id), .. named];
        depots = [.. rows.OfType<Depot>().Select(row => row.Id), .. named];
        days = [.. rows.OfType<PlanningDay>().Select(row => row.Id)];
        customers = [.. rows.OfType<Customer>().Select(row => row.Id)];
        products = [.. rows.OfType<Product>().Select(row => row.Id)];
        vehicles =
        [
            .. rows.OfType<FleetVehicle>().Select(row => row.Id),
            .. rows.OfType<VehicleType>().Select(row => row.Id),
        ];
    }

    /// <summary>Drops those rows. A customer or a vehicle is freed of a tie to what is gone instead.</summary>
    public static Problem RemoveFrom(Problem problem)
    {
        var orphans = new Orphans([.. problem.Tables().SelectMany(problem.RowsOf)]);
        foreach (var table in problem.Tables())
        {
            var kept = problem.RowsOf(table).Where(orphans.HasItsIds).Select(orphans.FreeIfOrphaned);
            problem = problem.WithRows(table, kept);
        }
        if (problem is DepotProblem withDepots && !orphans.depots.Contains(withDepots.Vehicle.Depot))
            return withDepots with { Vehicle = withDepots.Vehicle with { Depot = null } };
        return problem;
    }

    private bool HasItsIds(Row row) =>
        row switch
        {
            Road road => sites.Contains(road.From) && sites.Contains(road.To),
            PlantProduct made => sites.Contains(made.Plant) && products.Contains(made.Product),
            DepotProduct held => depots.Contains(held.Depot) && products.Contains(held.Product),
            ProductDemand demand => customers.Contains(demand.Customer) && products.Contains(demand.Product),
            PeriodDemand demand => customers.Contains(demand.Customer),
            OrderLine line => customers.Contains(line.Customer) && (days.Count == 0 || days.Contains(line.Day)),
            PeriodHoldingCost cost => sites.Contains(cost.Site),
            SiteStock stock => sites.Contains(stock.Site) && products.Contains(stock.Product),
            SiteDemand demand => sites.Contains(demand.Site) && products.Contains(demand.Product),
            VehicleSite pair => sites.Contains(pair.Site) && vehicles.Contains(pair.Vehicle),

            // If such a row is an orphan after all, the problem is invalid, and the shrinker passes over it.
            _ => true,
        };

    private Row FreeIfOrphaned(Row row) =>
        row switch
        {
            Customer customer => customer with { Depot = IfKept(customer.Depot), Vehicles = Kept(customer.Vehicles) },
            VehicleType kind => kind with { Depot = IfKept(kind.Depot) },
            _ => row,
        };

    private string? IfKept(string? depot) => depots.Contains(depot) ? depot : null;

    private string[]? Kept(IReadOnlyList<string>? kinds) =>
        kinds?.Where(vehicles.Contains).ToArray() is { Length: > 0 } kept ? kept : null;
}
