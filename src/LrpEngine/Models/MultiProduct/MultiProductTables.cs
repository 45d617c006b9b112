using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiProduct;

/// <summary>The model's tables, and the problem that they mean.</summary>
internal static class MultiProductTables
{
    public const int MostProducts = 5_000;
    public const int MostPlants = 500;

    // The search keeps a number for every product at every customer and depot, and for every plant at every depot.
    private const int MostCustomerCells = 20_000_000;
    private const int MostDepotCells = 4_000_000;

    public static readonly ModelSchema Schema = new(
        MultiProductInstance.ModelName,
        DepotTables.Settings(
            Field.Number("inventory.overflowCost").Required(),
            Field.Number("inventory.leadTime"),
            Field.Text("inventory.loadRule", "interval", "nominal")
        ),
        [
            new(
                "products",
                [
                    Field.Id("id").Required(),
                    Field.Number("orderCost").Required(),
                    Field.Positive("holdingCost").Divisor().Required(),
                    Field.Number("shortageCost").Required(),
                ]
            )
            {
                MostRows = MostProducts,
            },
            new("plants", [.. SharedSchema.Site, Field.Number("costPerUnitDistance").Required()])
            {
                MostRows = MostPlants,
            },
            ByProduct("plantProducts", "plant", Field.Number("capacity")) with
            {
                IsRequired = false,
            },
            DepotTables.DepotTable(),
            ByProduct("depotProducts", "depot", Field.Number("capacity"), Field.Number("processingCost")) with
            {
                IsRequired = false,
            },
            DepotTables.CustomerTable(),
            ByProduct(
                "demands",
                "customer",
                Field.Number("annualDemand").Divisor().Required(),
                Field.Number("variance"),
                Field.Number("deliverySize")
            ),
            SharedSchema.Distances,
            ScenarioTable.Schema,
        ]
    );

    public static MultiProductInstance Bind(ProblemTables tables)
    {
        var depotTables = new DepotTables(tables);
        Table productRows = tables["products"];
        Table plantRows = tables["plants"];
        RequireRoom(
            tables.Diagnostics,
            depotTables.Customers.Length,
            depotTables.Depots.Length,
            plantRows.Rows,
            productRows.Rows
        );
        var products = SiteBinder.IndexIds(productRows);
        var plantIds = SiteBinder.IndexIds(plantRows);
        tables.Diagnostics.ThrowIfAny();
        var plants = BindPlants(tables, depotTables.Sites, plantIds, products);
        bool isNominal = tables.Text("inventory.loadRule") == "nominal";
        var depots = BindDepots(tables["depotProducts"], depotTables, products);
        var customers = BindCustomers(tables["demands"], depotTables, products, isNominal);
        var instance = new MultiProductInstance(depots, customers, depotTables.Vehicle)
        {
            Products = BindProducts(productRows),
            Plants = plants,
            OverflowCost = tables.Number("inventory.overflowCost") ?? 0,
            LeadTime = tables.Number("inventory.leadTime") ?? 0,
            HasNominalLoads = isNominal,
        };
        var plantSites = plants.Select((plant, row) => new SiteRow(plant, plantRows, row, IsExcluded: false));
        return depotTables.Finish(instance, plantSites);
    }

    /// <exception cref="InvalidInputException">A problem of this size is too large.</exception>
    public static void RequireRoom(Diagnostics diagnostics, int customers, int depots, int plants, int products)
    {
        diagnostics.RequireCells(customers, "customers", products, "products", MostCustomerCells);
        diagnostics.RequireCells(depots, "depots", products, "products", MostDepotCells);
        diagnostics.RequireCells(depots, "depots", plants, "plants", MostDepotCells);
    }

    private static TableSchema ByProduct(string name, string site, params Field[] own) =>
        new(name, [Field.Id(site).Required(), Field.Id("product").Required(), .. own])
        {
            Keys = [site, "product"],
            MostRows = MostCustomerCells,
        };

    private static ProductTerms[] BindProducts(Table table)
    {
        TextColumn ids = table.Texts("id");
        NumberColumn ordering = table.Numbers("orderCost");
        NumberColumn holding = table.Numbers("holdingCost");
        NumberColumn shortage = table.Numbers("shortageCost");
        var products = new ProductTerms[table.Rows];
        for (int row = 0; row < products.Length; row++)
            products[row] = new(ids.At(row), ordering[row] ?? 0, holding[row] ?? 1, shortage[row] ?? 0);
        return products;
    }

    /// <summary>
    /// A plant with rows in plantProducts makes only those products. One with none makes all, without limit.
    /// </summary>
    private static ProductPlant[] BindPlants(
        ProblemTables tables,
        SiteBinder sites,
        Dictionary<string, int> ids,
        Dictionary<string, int> products
    )
    {
        Table table = tables["plants"];
        Table limits = tables["plantProducts"];
        var positions = sites.Positions(table);
        var capacities = new double[table.Rows][];
        var given = limits.Numbers("capacity");
        foreach (var (row, plant, product) in Pairs(limits, ids, products))
        {
            capacities[plant] ??= new double[products.Count];
            capacities[plant][product] = given[row] ?? double.PositiveInfinity;
        }

        TextColumn names = table.Texts("id");
        NumberColumn rates = table.Numbers("costPerUnitDistance");
        var plants = new ProductPlant[table.Rows];
        for (int row = 0; row < plants.Length; row++)
        {
            var (x, y) = positions[row];
            plants[row] = new(names.At(row), rates[row] ?? 0, capacities[row] ?? Unlimited(products.Count))
            {
                X = x,
                Y = y,
            };
        }
        return plants;
    }

    private static ProductDepot[] BindDepots(Table table, DepotTables depotTables, Dictionary<string, int> products)
    {
        var depots = new ProductDepot[depotTables.Depots.Length];
        for (int row = 0; row < depots.Length; row++)
            depots[row] = new(depotTables.Depots[row], Unlimited(products.Count), new double[products.Count]);
        NumberColumn capacity = table.Numbers("capacity");
        NumberColumn processing = table.Numbers("processingCost");
        foreach (var (row, depot, product) in Pairs(table, depotTables.DepotIds, products))
        {
            depots[depot].Storage[product] = capacity[row] ?? double.PositiveInfinity;
            depots[depot].ProcessingCost[product] = processing[row] ?? 0;
        }
        return depots;
    }

    private static ProductCustomer[] BindCustomers(
        Table table,
        DepotTables depotTables,
        Dictionary<string, int> products,
        bool isNominal
    )
    {
        NumberColumn annual = table.Numbers("annualDemand");
        NumberColumn variance = table.Numbers("variance");
        NumberColumn size = table.Numbers("deliverySize");
        var demands = Array.ConvertAll(depotTables.Customers, _ => new List<YearlyDemand>());
        var isWanted = new bool[products.Count];
        foreach (var (row, customer, product) in Pairs(table, depotTables.CustomerIds, products))
        {
            if (isNominal && size[row] is null)
            {
                string fault = "is missing; inventory.loadRule nominal needs it in every row";
                table.Error(row, "deliverySize", fault, DiagnosticCode.Missing);
            }
            double mean = annual[row] ?? 0;
            demands[customer].Add(new(product, mean, variance[row] ?? mean, size[row] ?? 0));
            isWanted[product] |= mean > 0;
        }

        var customers = new ProductCustomer[demands.Length];
        for (int row = 0; row < customers.Length; row++)
            customers[row] = new(
                depotTables.Customers[row] with
                {
                    Demand = demands[row].Sum(Load),
                },
                [.. demands[row]]
            );
        return customers;

        double Load(YearlyDemand demand)
        {
            if (!isNominal)
                return demand.Annual;

            // A row without demand is loaded if the route carries its product for another customer, so the search
            // leaves room for it.
            return isWanted[demand.Product] ? demand.DeliverySize : 0;
        }
    }

    private static double[] Unlimited(int products) => [.. Enumerable.Repeat(double.PositiveInfinity, products)];

    /// <summary>
    /// The rows that name a known site and a known product for the first time. The others are errors.
    /// </summary>
    private static IEnumerable<(int Row, int Site, int Product)> Pairs(
        Table table,
        Dictionary<string, int> sites,
        Dictionary<string, int> products
    )
    {
        string key = table.Schema.Keys[0];
        TextColumn siteIds = table.Texts(key);
        TextColumn productIds = table.Texts("product");
        var firstRows = new FirstRows(sites.Count * products.Count);
        for (int row = 0; row < table.Rows; row++)
        {
            if (!table.TryLookUp(row, key, siteIds.At(row), sites, out int site))
                continue;
            if (!table.TryLookUp(row, "product", productIds.At(row), products, out int product))
                continue;
            if (firstRows.TryAdd(site * products.Count + product, row, out int earlier))
            {
                yield return (row, site, product);
                continue;
            }
            string pair = $"{Quote.Text(siteIds.At(row))} and {Quote.Text(productIds.At(row))}";
            string fault = $"is a duplicate: row {table.NumberOf(earlier)} is also for {pair}";
            table.Error(row, null, fault, DiagnosticCode.Duplicate);
        }
    }
}
