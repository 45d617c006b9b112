using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>The model's tables, and the problem that they mean.</summary>
internal static class MultiPeriodTables
{
    public const int MostPeriods = 1_000;

    /// <summary>The search keeps several numbers for every site in every period.</summary>
    private const int MostCells = 2_000_000;

    private static readonly Field[] Stock =
    [
        Field.Number("capacity"),
        Field.Number("initialStock"),
        Field.Number("holdingCost"),
    ];

    public static readonly ModelSchema Schema = new(
        MultiPeriodInstance.ModelName,
        DepotTables.Settings(
            Field.Whole("periods").Required() with
            {
                ExcludesZero = true,
                Most = MostPeriods,
            },
            Field.Number("inventory.obsolescenceCost"),
            Field.Text("inventory.policy", "maximum-level", "order-up-to"),
            Field.Number("inventory.minDelivery")
        ),
        [
            DepotTables.DepotTable([
                Field.Number("orderCost"),
                .. Stock,
                Field.Number("production"),
                Field.Whole("maxRoutes"),
            ]),
            DepotTables.CustomerTable(Stock),
            ByPeriod("demands", "customer", Field.Number("quantity")),
            ByPeriod("holdingCosts", "site", Field.Number("cost").Required()) with
            {
                IsRequired = false,
            },
            SharedSchema.Distances,
            ScenarioTable.Schema,
        ]
    );

    public static MultiPeriodInstance Bind(ProblemTables tables)
    {
        var depotTables = new DepotTables(tables);
        int periods = (int)(tables.Number("periods") ?? 1);
        RequireRoom(tables.Diagnostics, depotTables.Customers.Length, depotTables.Depots.Length, periods);
        Store[] depotStores = Stores(tables["depots"], periods);
        Store[] customerStores = Stores(tables["customers"], periods);
        SetHoldingCosts(tables["holdingCosts"], depotTables, [.. depotStores, .. customerStores], periods);
        double[][] demands = Demands(tables["demands"], depotTables, periods);
        bool ordersUpTo = tables.Text("inventory.policy") == "order-up-to";
        if (ordersUpTo)
            RequireCapacities(tables["customers"], customerStores);

        var depots = BindDepots(tables["depots"], depotTables.Depots, depotStores);
        var customers = new PeriodCustomer[customerStores.Length];
        for (int row = 0; row < customers.Length; row++)
            customers[row] = new(depotTables.Customers[row], customerStores[row], demands[row]);
        return depotTables.Finish(
            new MultiPeriodInstance(depots, customers, depotTables.Vehicle, periods)
            {
                ObsolescenceCost = tables.Number("inventory.obsolescenceCost") ?? 0,
                OrdersUpTo = ordersUpTo,
                MinDelivery = tables.Number("inventory.minDelivery") ?? 0,
            }
        );
    }

    /// <exception cref="InvalidInputException">A problem of this size is too large.</exception>
    public static void RequireRoom(Diagnostics diagnostics, int customers, int depots, int periods) =>
        diagnostics.RequireCells(
            Math.Max(customers, depots),
            customers >= depots ? "customers" : "depots",
            periods,
            "periods",
            MostCells
        );

    private static TableSchema ByPeriod(string name, string site, Field value) =>
        new(name, [Field.Id(site).Required(), Field.Whole("period").Required(), value])
        {
            Keys = [site, "period"],
            MostRows = 4 * MostCells,
        };

    private static void RequireCapacities(Table table, Store[] stores)
    {
        const string Fault = "is missing; inventory.policy order-up-to needs it";
        for (int row = 0; row < stores.Length; row++)
        {
            if (double.IsInfinity(stores[row].Capacity))
                table.Error(row, "capacity", Fault, DiagnosticCode.Missing);
        }
    }

    private static PeriodDepot[] BindDepots(Table table, DepotNode[] sites, Store[] stores)
    {
        NumberColumn orderCost = table.Numbers("orderCost");
        NumberColumn production = table.Numbers("production");
        var depots = new PeriodDepot[sites.Length];
        for (int row = 0; row < depots.Length; row++)
            depots[row] = new(sites[row], stores[row])
            {
                OrderCost = orderCost[row] ?? 0,
                Production = production[row],
            };
        return depots;
    }

    private static Store[] Stores(Table table, int periods)
    {
        NumberColumn capacity = table.Numbers("capacity");
        NumberColumn initial = table.Numbers("initialStock");
        NumberColumn holding = table.Numbers("holdingCost");
        var stores = new Store[table.Rows];
        for (int row = 0; row < stores.Length; row++)
        {
            stores[row] = new(capacity[row] ?? double.PositiveInfinity, initial[row] ?? 0, new double[periods + 1]);
            Array.Fill(stores[row].HoldingCosts, holding[row] ?? 0);
        }
        return stores;
    }

    private static double[][] Demands(Table table, DepotTables depotTables, int periods)
    {
        double[][] demands = Array.ConvertAll(depotTables.Customers, _ => new double[periods]);
        var ids = table.Texts("customer");
        var quantities = table.Numbers("quantity");
        var periodColumn = new PeriodColumn(table, demands.Length, firstPeriod: 1, periods);
        for (int row = 0; row < table.Rows; row++)
        {
            if (!table.TryLookUp(row, "customer", ids.At(row), depotTables.CustomerIds, out int customer))
                continue;
            if (periodColumn.Read(row, customer) is { } period)
                demands[customer][period - 1] = quantities[row] ?? 0;
        }
        return demands;
    }

    /// <param name="stores">Those of the depots, and then those of the customers.</param>
    private static void SetHoldingCosts(Table table, DepotTables depotTables, Store[] stores, int periods)
    {
        var ids = table.Texts("site");
        var costs = table.Numbers("cost");
        var periodColumn = new PeriodColumn(table, stores.Length, firstPeriod: 0, periods);
        for (int row = 0; row < table.Rows; row++)
        {
            string id = ids.At(row);
            bool isDepot = depotTables.DepotIds.TryGetValue(id, out int depot);
            bool isCustomer = depotTables.CustomerIds.TryGetValue(id, out int customer);
            if (isDepot == isCustomer)
            {
                string fault = isDepot
                    ? "is both a depot and a customer; give one of them another id"
                    : "is in neither depots nor customers";
                table.Error(row, "site", $"{Quote.Text(id)} {fault}", DiagnosticCode.UnknownId);
                continue;
            }
            int site = isDepot ? depot : depotTables.Depots.Length + customer;
            if (periodColumn.Read(row, site) is { } period)
                stores[site].HoldingCosts[period] = costs[row] ?? 0;
        }
    }

    /// <summary>Reads a table's periods, and sees that it has one row at most for each site and period.</summary>
    private sealed class PeriodColumn(Table table, int sites, int firstPeriod, int periods)
    {
        private readonly FirstRows firstRows = new(table.Rows == 0 ? 0 : sites * (periods + 1));
        private readonly NumberColumn column = table.Numbers("period");

        /// <summary>The row's period, or null after an error.</summary>
        public int? Read(int row, int site)
        {
            int period = (int)(column[row] ?? 0);
            if (period < firstPeriod || period > periods)
            {
                string fault = $"{period} is outside the periods {firstPeriod} to {periods}";
                table.Error(row, "period", fault, DiagnosticCode.BadValue);
                return null;
            }
            if (!firstRows.TryAdd(site * (periods + 1) + period, row, out int earlier))
            {
                string id = Quote.Text(table.Texts(table.Schema.Keys[0]).At(row));
                string fault = $"is a duplicate: row {table.NumberOf(earlier)} is also for {id} in period {period}";
                table.Error(row, null, fault, DiagnosticCode.Duplicate);
                return null;
            }
            return period;
        }
    }
}
