using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiProduct;

/// <summary>The model's tables, and the problem that they mean.</summary>
internal static class MultiProductTables
{
    public const int MostProducts = 5_000;
    public const int MostPlants = 500;

    /// <summary>
    /// The search keeps a number for every product at every customer and depot, and for every plant at every depot.
    /// </summary>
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
        ]
    );

    public static MultiProductInstance Bind(ProblemTables tables)
    {
        var depotModel = new DepotTables(tables);
        Table productRows = tables["products"];
        Table plantRows = tables["plants"];
        RequireRoom(
            tables.Diagnostics,
            depotModel.Customers.Length,
            depotModel.Depots.Length,
            plantRows.Rows,
            productRows.Rows
        );
        var products = SiteBinder.IndexIds(productRows);
        var plantIds = SiteBinder.IndexIds(plantRows);
        tables.Diagnostics.ThrowIfAny();
        var plants = BindPlants(tables, depotModel.Sites, plantIds, products);
        bool isNominal = tables.Text("inventory.loadRule") == "nominal";
        var depots = BindDepots(tables["depotProducts"], depotModel, products);
        var customers = BindCustomers(tables["demands"], depotModel, products, isNominal);
        NumberColumn ordering = productRows.Numbers("orderCost");
        NumberColumn holding = productRows.Numbers("holdingCost");
        var shortage = productRows.Numbers("shortageCost");
        var problem = new MultiProductInstance(depots, customers, depotModel.Vehicle)
        {
            Products =
            [
                .. Enumerable
                    .Range(0, productRows.Rows)
                    .Select(row => new ProductTerms(
                        productRows.Texts("id").At(row),
                        ordering[row] ?? 0,
                        holding[row] ?? 1,
                        shortage[row] ?? 0
                    )),
            ],
            Plants = plants,
            OverflowCost = tables.Number("inventory.overflowCost") ?? 0,
            LeadTime = tables.Number("inventory.leadTime") ?? 0,
            HasNominalLoads = isNominal,
        };
        return depotModel.Finish(problem, plants.Select((plant, row) => new SiteRow(plant, plantRows, row, false)));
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

    private static PlantNode[] BindPlants(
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
            (capacities[plant] ??= new double[products.Count])[product] = given[row] ?? double.PositiveInfinity;
        return
        [
            .. positions.Select(
                (position, row) =>
                    new PlantNode(
                        table.Texts("id").At(row),
                        table.Numbers("costPerUnitDistance")[row] ?? 0,
                        capacities[row] ?? Unlimited(products.Count)
                    )
                    {
                        X = position.X,
                        Y = position.Y,
                    }
            ),
        ];
    }

    private static ProductDepot[] BindDepots(Table table, DepotTables depotModel, Dictionary<string, int> products)
    {
        var depots = Array.ConvertAll(depotModel.Depots, site => new ProductDepot(
            site,
            Unlimited(products.Count),
            new double[products.Count]
        ));
        NumberColumn capacity = table.Numbers("capacity");
        NumberColumn processing = table.Numbers("processingCost");
        foreach (var (row, depot, product) in Pairs(table, depotModel.DepotIds, products))
        {
            depots[depot].Storage[product] = capacity[row] ?? double.PositiveInfinity;
            depots[depot].ProcessingCost[product] = processing[row] ?? 0;
        }
        return depots;
    }

    private static ProductCustomer[] BindCustomers(
        Table table,
        DepotTables depotModel,
        Dictionary<string, int> products,
        bool isNominal
    )
    {
        NumberColumn annual = table.Numbers("annualDemand");
        NumberColumn variance = table.Numbers("variance");
        NumberColumn size = table.Numbers("deliverySize");
        var demands = new List<YearlyDemand>?[depotModel.Customers.Length];
        var isWanted = new bool[products.Count];
        foreach (var (row, customer, product) in Pairs(table, depotModel.CustomerIds, products))
        {
            if (isNominal && size[row] is null)
                table.Error(
                    row,
                    "deliverySize",
                    "is missing; inventory.loadRule nominal needs it in every row",
                    DiagnosticCode.Missing
                );
            (demands[customer] ??= []).Add(
                new(product, annual[row] ?? 0, variance[row] ?? annual[row] ?? 0, size[row] ?? 0)
            );
            isWanted[product] |= annual[row] > 0;
        }

        // A row without demand is loaded if the route carries its product for another customer, so the search leaves
        // room for it.
        double Load(YearlyDemand demand) =>
            !isNominal ? demand.Annual
            : isWanted[demand.Product] ? demand.DeliverySize
            : 0;
        return
        [
            .. depotModel.Customers.Select(
                (site, i) =>
                    new ProductCustomer(site with { Demand = demands[i]?.Sum(Load) ?? 0 }, [.. demands[i] ?? []])
            ),
        ];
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
        var rowAfter = new int[sites.Count * products.Count];
        for (int row = 0; row < table.Rows; row++)
        {
            if (
                !table.TryLookUp(row, key, siteIds.At(row), sites, out int site)
                || !table.TryLookUp(row, "product", productIds.At(row), products, out int product)
            )
                continue;
            if (rowAfter[site * products.Count + product] is > 0 and int earlier)
                table.Error(
                    row,
                    null,
                    $"is a duplicate: row {table.NumberOf(earlier - 1)} is also for {Quote.Text(siteIds.At(row))} "
                        + $"and {Quote.Text(productIds.At(row))}",
                    DiagnosticCode.Duplicate
                );
            else
            {
                rowAfter[site * products.Count + product] = row + 1;
                yield return (row, site, product);
            }
        }
    }
}
