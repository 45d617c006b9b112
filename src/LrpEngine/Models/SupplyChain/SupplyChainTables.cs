using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <summary>The model's tables, and the problem that they mean.</summary>
internal sealed class SupplyChainTables(ProblemTables tables)
{
    public const int MostSites = 100_000;
    public const int MostVehicles = 20_000;

    private const int MostRows = 2_000_000;
    private const int MostLoads = 100;

    public static readonly ModelSchema Schema = new(
        SupplyChainInstance.ModelName,
        new("", SharedSchema.Settings),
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

    private SupplyChainInstance Bind()
    {
        var binder = new SiteBinder(tables);
        var productRows = tables["products"];
        Commodity[] products =
        [
            .. Enumerable
                .Range(0, productRows.Rows)
                .Select(row => new Commodity(
                    productRows.Texts("id").At(row),
                    productRows.Numbers("weight")[row] ?? 0,
                    productRows.Numbers("volume")[row] ?? 0
                )),
        ];
        var problem = new SupplyChainInstance(
            products,
            BindSites(binder),
            BindHoldings(tables["stocks"]),
            BindHoldings(tables["demands"]),
            BindVehicles()
        );
        tables.Diagnostics.ThrowIfAny();
        SiteRow[] sites = [.. problem.Sites.Select((site, row) => new SiteRow(site, siteRows, row, false))];
        var distances = DistanceBinder.Bind(tables, binder.Coordinates, sites);
        if (binder.Coordinates == Coordinates.Sphere)
            RequireSpeeds(problem, distances, sites);
        RequireFewLoads(problem);
        tables.Diagnostics.ThrowIfAny();
        return binder.Finish(problem, distances);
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
            var site = sites[row] = new(siteRows.Texts("id").At(row))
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
                siteRows.Error(
                    row,
                    "latest",
                    $"{Quote.Number(site.Latest)} is before earliest, {Quote.Number(site.Earliest)}",
                    DiagnosticCode.Conflict
                );
        }
        return sites;
    }

    private Holding[] BindHoldings(Table table)
    {
        NumberColumn quantity = table.Numbers("quantity");
        NumberColumn shortageCost = table.NumbersIfAny("shortageCost");
        return
        [
            .. ReadPairs(table)
                .Select(pair => new Holding(pair.First, pair.Second, quantity[pair.Row] ?? 0, shortageCost[pair.Row])),
        ];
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
                Speed = Number("speed") ?? 1,
                MaxDuration = Number("maxDuration") ?? double.PositiveInfinity,
                OvertimeCost = Number("overtimeCost"),
                Bases = [.. bases[row].Order()],
                AllowedSites = allowed.Contains(row) ? [.. allowed[row].Order()] : null,
            };
            if (!bases.Contains(row))
                tables.Diagnostics.Note(
                    vehicleRows.PlaceOf(row, "id"),
                    $"{Quote.Text(vehicles[row].Id)} has no row in bases, so it cannot run"
                );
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
                pairs.Add((row, first, second));
            else
                table.Error(
                    row,
                    null,
                    $"is a duplicate: row {table.NumberOf(seen[key])} has the same {string.Join(" and ", table.Schema.Keys)}",
                    DiagnosticCode.Duplicate
                );
        }
        return pairs;
    }

    private int RowOf(Table table, int row, string key) =>
        table.TryLookUp(row, key, table.Texts(key).At(row), rowsById[key], out int found) ? found : -1;

    /// <summary>A demand for a great many loads is more often in the wrong unit than meant.</summary>
    private void RequireFewLoads(SupplyChainInstance problem)
    {
        if (problem.Vehicles.Length == 0)
            return;
        double weight = problem.Vehicles.Max(vehicle => vehicle.WeightCapacity);
        double volume = problem.Vehicles.Max(vehicle => vehicle.VolumeCapacity);
        double LoadsOf(Holding demand) =>
            demand.ShortageCost is not null
                ? 0
                : demand.Quantity
                    * Math.Max(
                        problem.Products[demand.Product].Weight / weight,
                        problem.Products[demand.Product].Volume / volume
                    );
        double[] loads = [.. problem.Demands.Select(LoadsOf).Select(each => double.IsFinite(each) ? each : 0)];
        if (loads.Sum() <= MostLoads * problem.Vehicles.Length + problem.Sites.Length)
            return;
        tables["demands"]
            .Error(
                Array.IndexOf(loads, loads.Max()),
                "quantity",
                $"is {loads.Max():N0} full loads of the largest vehicle, "
                    + $"of {loads.Sum():N0} in all; the engine takes {MostLoads} for each vehicle and one for each site",
                DiagnosticCode.TooLarge
            );
    }

    private void RequireSpeeds(SupplyChainInstance problem, Distances distances, SiteRow[] sites)
    {
        bool hasWindows = Array.Exists(problem.Sites, site => double.IsFinite(site.Latest));
        int[] rows =
        [
            .. Enumerable
                .Range(0, problem.Vehicles.Length)
                .Where(row =>
                    vehicleRows.Numbers("speed")[row] is null
                    && (hasWindows || double.IsFinite(problem.Vehicles[row].MaxDuration))
                ),
        ];
        if (rows.Length == 0 || !DistanceBinder.NeedsSpeed(distances, sites))
            return;
        foreach (int row in rows)
            vehicleRows.Error(
                row,
                "speed",
                "is missing: with latitude and longitude, a time limit would rest on a speed of 1 km a unit of time",
                DiagnosticCode.Missing
            );
    }
}
