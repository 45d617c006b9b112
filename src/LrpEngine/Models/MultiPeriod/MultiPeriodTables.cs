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
        ]
    );

    public static MultiPeriodInstance Bind(ProblemTables tables)
    {
        var depotModel = new DepotTables(tables);
        int periods = (int)(tables.Number("periods") ?? 1);
        RequireRoom(tables.Diagnostics, depotModel.Customers.Length, depotModel.Depots.Length, periods);
        Table depotRows = tables["depots"];
        Table customerRows = tables["customers"];
        Store[] depotStores = Stores(depotRows, periods);
        Store[] customerStores = Stores(customerRows, periods);
        SetHoldingCosts(tables["holdingCosts"], depotModel, depotStores, customerStores, periods);
        double[][] demands = Demands(tables["demands"], depotModel, periods);
        bool ordersUpTo = tables.Text("inventory.policy") == "order-up-to";
        for (int row = 0; ordersUpTo && row < customerRows.Rows; row++)
        {
            if (double.IsInfinity(customerStores[row].Capacity))
                customerRows.Error(
                    row,
                    "capacity",
                    "is missing; inventory.policy order-up-to needs it",
                    DiagnosticCode.Missing
                );
        }
        NumberColumn ordering = depotRows.Numbers("orderCost");
        NumberColumn production = depotRows.Numbers("production");
        PeriodDepot[] depots =
        [
            .. depotModel.Depots.Select(
                (site, row) =>
                    new PeriodDepot(site, depotStores[row])
                    {
                        OrderCost = ordering[row] ?? 0,
                        Production = production[row],
                    }
            ),
        ];
        PeriodCustomer[] customers =
        [
            .. depotModel.Customers.Select((site, row) => new PeriodCustomer(site, customerStores[row], demands[row])),
        ];
        return depotModel.Finish(
            new MultiPeriodInstance(depots, customers, depotModel.Vehicle, periods)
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

    private static double[][] Demands(Table table, DepotTables depotModel, int periods)
    {
        double[][] demands = Array.ConvertAll(depotModel.Customers, _ => new double[periods]);
        var ids = table.Texts("customer");
        var quantities = table.Numbers("quantity");
        var cells = new Cells(table, demands.Length, 1, periods);
        for (int row = 0; row < table.Rows; row++)
        {
            if (
                table.TryLookUp(row, "customer", ids.At(row), depotModel.CustomerIds, out int customer)
                && cells.Take(row, customer) is { } period
            )
                demands[customer][period - 1] = quantities[row] ?? 0;
        }
        return demands;
    }

    private static void SetHoldingCosts(
        Table table,
        DepotTables depotModel,
        Store[] depots,
        Store[] customers,
        int periods
    )
    {
        var ids = table.Texts("site");
        var costs = table.Numbers("cost");
        var cells = new Cells(table, depots.Length + customers.Length, 0, periods);
        for (int row = 0; row < table.Rows; row++)
        {
            bool isDepot = depotModel.DepotIds.TryGetValue(ids.At(row), out int depot);
            if (isDepot == depotModel.CustomerIds.TryGetValue(ids.At(row), out int customer))
            {
                table.Error(
                    row,
                    "site",
                    Quote.Text(ids.At(row))
                        + (
                            isDepot
                                ? " is both a depot and a customer; give one of them another id"
                                : " is in neither depots nor customers"
                        ),
                    DiagnosticCode.UnknownId
                );
            }
            else if (cells.Take(row, isDepot ? depot : depots.Length + customer) is { } period)
                (isDepot ? depots[depot] : customers[customer]).HoldingCosts[period] = costs[row] ?? 0;
        }
    }

    /// <summary>Sees that a table has one row at most for each site and period.</summary>
    private sealed class Cells(Table table, int sites, int firstPeriod, int periods)
    {
        private readonly int[] rowAfter = new int[table.Rows == 0 ? 0 : sites * (periods + 1)];
        private readonly NumberColumn column = table.Numbers("period");

        /// <summary>The row's period, or null after an error.</summary>
        public int? Take(int row, int site)
        {
            int period = (int)(column[row] ?? 0);
            if (period < firstPeriod || period > periods)
                table.Error(
                    row,
                    "period",
                    $"{period} is outside the periods {firstPeriod} to {periods}",
                    DiagnosticCode.BadValue
                );
            else if (rowAfter[site * (periods + 1) + period] is > 0 and int earlier)
                table.Error(
                    row,
                    null,
                    $"is a duplicate: row {table.NumberOf(earlier - 1)} is also for "
                        + $"{Quote.Text(table.Texts(table.Schema.Keys[0]).At(row))} in period {period}",
                    DiagnosticCode.Duplicate
                );
            else
            {
                rowAfter[site * (periods + 1) + period] = row + 1;
                return period;
            }
            return null;
        }
    }
}
