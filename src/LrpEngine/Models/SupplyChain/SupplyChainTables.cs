using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <summary>The model's tables, and the problem that they mean.</summary>
internal sealed class SupplyChainTables(ProblemTables tables)
{
    public const int MostSites = 100_000;
    public const int MostVehicles = 20_000;

    private const int MostRows = 2_000_000;
    private const int MostLoadsPerVehicle = 100;

    public static readonly ModelSchema Schema = new(
        SupplyChainInstance.ModelName,
        new("", [.. SharedSchema.Settings, SharedSchema.UsualSpeed]),
        [
            new("products", [Field.Id("id").Required(), Field.Number("weight"), Field.Number("volume")])
            {
                MostRows = MostSites,
            },
            new(
                "sites",
                [
                    .. SharedSchema.Site,
                    Field.Number("stopTime"),
                    Field.Number("loadTime"),
                    Field.Number("unloadTime"),
                    Field.Number("earliest"),
                    Field.Number("latest"),
                    Field.Number("lateCost"),
                ]
            )
            {
                MostRows = MostSites,
            },
            Pairs("stocks", "site", "product", Field.Number("quantity").Required()),
            Pairs("demands", "site", "product", Field.Number("quantity").Required(), Field.Number("shortageCost")),
            new(
                "vehicles",
                [
                    Field.Id("id").Required(),
                    Field.Number("weightCapacity"),
                    Field.Number("volumeCapacity"),
                    Field.Number("fixedCost"),
                    Field.Number("costPerDistance"),
                    Field.Number("costPerTime"),
                    Field.Positive("speed").Divisor(),
                    Field.Number("maxDuration"),
                    Field.Number("overtimeCost"),
                ]
            )
            {
                MostRows = MostVehicles,
            },
            Pairs("bases", "vehicle", "site"),
            Pairs("allowedSites", "vehicle", "site") with
            {
                IsRequired = false,
            },
            SharedSchema.Distances,
            ScenarioTable.Schema,
        ]
    );

    private readonly Table siteRows = tables["sites"];
    private readonly Table vehicleRows = tables["vehicles"];
    private readonly Dictionary<string, Dictionary<string, int>> rowsById = new()
    {
        ["product"] = SiteBinder.IndexIds(tables["products"]),
        ["site"] = SiteBinder.IndexIds(tables["sites"]),
        ["vehicle"] = SiteBinder.IndexIds(tables["vehicles"]),
    };

    public static SupplyChainInstance Bind(ProblemTables tables)
    {
        tables.Diagnostics.ThrowIfUnreadable();
        return new SupplyChainTables(tables).Bind();
    }

    private static TableSchema Pairs(string name, string first, string second, params Field[] own) =>
        new(name, [Field.Id(first).Required(), Field.Id(second).Required(), .. own])
        {
            Keys = [first, second],
            MostRows = MostRows,
        };

    private static Commodity[] BindProducts(Table table)
    {
        TextColumn ids = table.Texts("id");
        NumberColumn weight = table.Numbers("weight");
        NumberColumn volume = table.Numbers("volume");
        var products = new Commodity[table.Rows];
        for (int row = 0; row < products.Length; row++)
            products[row] = new(ids.At(row), weight[row] ?? 0, volume[row] ?? 0);
        return products;
    }

    private SupplyChainInstance Bind()
    {
        var binder = new SiteBinder(tables);
        var instance = new SupplyChainInstance(
            BindProducts(tables["products"]),
            BindSites(binder),
            BindHoldings(tables["stocks"]),
            BindHoldings(tables["demands"]),
            BindVehicles()
        );
        tables.Diagnostics.ThrowIfAny();
        SiteRow[] sites =
        [
            .. instance.Sites.Select((site, row) => new SiteRow(site, siteRows, row, IsExcluded: false)),
        ];
        var distances = DistanceBinder.Bind(tables, binder.Coordinates, sites);
        if (binder.Coordinates == Coordinates.Sphere)
            RequireSpeeds(instance, distances, sites);
        RequireFewLoads(instance);
        tables.Diagnostics.ThrowIfAny();
        return binder.Finish(instance, distances);
    }

    private SupplyNode[] BindSites(SiteBinder binder)
    {
        var positions = binder.Positions(siteRows);
        var sites = new SupplyNode[siteRows.Rows];
        NumberColumn stop = siteRows.Numbers("stopTime");
        NumberColumn load = siteRows.Numbers("loadTime");
        NumberColumn unload = siteRows.Numbers("unloadTime");
        NumberColumn earliest = siteRows.Numbers("earliest");
        NumberColumn latest = siteRows.Numbers("latest");
        NumberColumn lateCost = siteRows.Numbers("lateCost");
        for (int row = 0; row < sites.Length; row++)
        {
            var site = new SupplyNode(siteRows.Texts("id").At(row))
            {
                X = positions[row].X,
                Y = positions[row].Y,
                StopTime = stop[row] ?? 0,
                LoadTime = load[row] ?? 0,
                UnloadTime = unload[row] ?? 0,
                Earliest = earliest[row] ?? 0,
                Latest = latest[row] ?? double.PositiveInfinity,
                LateCost = lateCost[row],
            };
            if (site.Earliest > site.Latest)
            {
                string fault = $"{Quote.Number(site.Latest)} is before earliest, {Quote.Number(site.Earliest)}";
                siteRows.Error(row, "latest", fault, DiagnosticCode.Conflict);
            }
            sites[row] = site;
        }
        return sites;
    }

    private Holding[] BindHoldings(Table table)
    {
        NumberColumn quantity = table.Numbers("quantity");
        NumberColumn shortageCost = table.NumbersIfAny("shortageCost");
        List<Holding> holdings = new(table.Rows);
        foreach (var (row, site, product) in ReadPairs(table))
            holdings.Add(new(site, product, quantity[row] ?? 0, shortageCost[row]));
        return [.. holdings];
    }

    private Truck[] BindVehicles()
    {
        var bases = ReadPairs(tables["bases"]).ToLookup(pair => pair.First, pair => pair.Second);
        var allowed = ReadPairs(tables["allowedSites"]).ToLookup(pair => pair.First, pair => pair.Second);
        var vehicles = new Truck[vehicleRows.Rows];
        for (int row = 0; row < vehicles.Length; row++)
        {
            double? Number(string field) => vehicleRows.Numbers(field)[row];
            vehicles[row] = new(vehicleRows.Texts("id").At(row))
            {
                WeightCapacity = Number("weightCapacity") ?? double.PositiveInfinity,
                VolumeCapacity = Number("volumeCapacity") ?? double.PositiveInfinity,
                FixedCost = Number("fixedCost") ?? 0,
                CostPerDistance = Number("costPerDistance") ?? 1,
                CostPerTime = Number("costPerTime") ?? 0,
                Speed = Number("speed") ?? DistanceBinder.UsualSpeed(tables) ?? 1,
                MaxDuration = Number("maxDuration") ?? double.PositiveInfinity,
                OvertimeCost = Number("overtimeCost"),
                Bases = [.. bases[row].Order()],
                AllowedSites = allowed.Contains(row) ? [.. allowed[row].Order()] : null,
            };
            if (!bases.Contains(row))
            {
                string note = $"{Quote.Text(vehicles[row].Id)} has no row in bases, so it cannot run";
                tables.Diagnostics.Note(vehicleRows.PlaceOf(row, "id"), note);
            }
        }
        return vehicles;
    }

    /// <summary>The rows that a table's two keys name.</summary>
    private List<(int Row, int First, int Second)> ReadPairs(Table table)
    {
        var pairs = new List<(int, int, int)>(table.Rows);
        var seen = new Dictionary<long, int>(table.Rows);
        for (int row = 0; row < table.Rows; row++)
        {
            int first = RowOf(table, row, table.Schema.Keys[0]);
            int second = RowOf(table, row, table.Schema.Keys[1]);
            if (first < 0 || second < 0)
                continue;
            long key = (long)first * MostRows + second;
            if (seen.TryAdd(key, row))
            {
                pairs.Add((row, first, second));
                continue;
            }
            string keys = string.Join(" and ", table.Schema.Keys);
            string fault = $"is a duplicate: row {table.NumberOf(seen[key])} has the same {keys}";
            table.Error(row, null, fault, DiagnosticCode.Duplicate);
        }
        return pairs;
    }

    private int RowOf(Table table, int row, string key) =>
        table.TryLookUp(row, key, table.Texts(key).At(row), rowsById[key], out int found) ? found : -1;

    /// <summary>A demand for a great many loads is more often in the wrong unit than meant.</summary>
    private void RequireFewLoads(SupplyChainInstance instance)
    {
        if (instance.Vehicles.Length == 0)
            return;
        double weight = instance.Vehicles.Max(vehicle => vehicle.WeightCapacity);
        double volume = instance.Vehicles.Max(vehicle => vehicle.VolumeCapacity);
        double[] loads = Array.ConvertAll(instance.Demands, LoadsOf);
        if (loads.Sum() <= MostLoadsPerVehicle * instance.Vehicles.Length + instance.Sites.Length)
            return;
        string fault =
            $"is {loads.Max():N0} full loads of the largest vehicle, of {loads.Sum():N0} in all; "
            + $"the engine takes {MostLoadsPerVehicle} for each vehicle and one for each site";
        tables["demands"].Error(Array.IndexOf(loads, loads.Max()), "quantity", fault, DiagnosticCode.TooLarge);

        // A demand that may go unmet needs no load, and one that fits no vehicle is left to the proofs of
        // infeasibility.
        double LoadsOf(Holding demand)
        {
            var product = instance.Products[demand.Product];
            double needed = demand.Quantity * Math.Max(product.Weight / weight, product.Volume / volume);
            return demand.ShortageCost is null && double.IsFinite(needed) ? needed : 0;
        }
    }

    private void RequireSpeeds(SupplyChainInstance instance, Distances distances, SiteRow[] sites)
    {
        if (DistanceBinder.UsualSpeed(tables) is not null)
            return;
        bool hasWindows = Array.Exists(instance.Sites, site => double.IsFinite(site.Latest));
        NumberColumn speed = vehicleRows.Numbers("speed");
        bool LacksSpeed(int row) =>
            speed[row] is null && (hasWindows || double.IsFinite(instance.Vehicles[row].MaxDuration));
        int[] rows = [.. Enumerable.Range(0, instance.Vehicles.Length).Where(LacksSpeed)];
        if (rows.Length == 0 || !DistanceBinder.NeedsSpeed(distances, sites))
            return;
        foreach (int row in rows)
            vehicleRows.Error(row, "speed", DistanceBinder.MissingSpeed("a time limit"), DiagnosticCode.Missing);
    }
}
