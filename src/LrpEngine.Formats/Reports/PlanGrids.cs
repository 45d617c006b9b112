using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using NumbersById = (string Id, double Value)[];

namespace LrpEngine.Formats.Reports;

/// <summary>
/// A plan as flat tables. What a row holds for each stop, product or period becomes a table of its own.
/// </summary>
internal sealed class PlanGrids(Report report)
{
    private readonly SiteIndex sites = report.Sites;
    private readonly FleetCells? fleet =
        report.Problem is LocationRoutingInstance problem && report.HasFleet ? new(problem, report.Plan) : null;

    public IEnumerable<Grid> All()
    {
        yield return SummaryGrid.Of(report);
        foreach (var grid in Flatten("depots", report.Plan.OpenDepots, sites.Depot))
            yield return grid;
        foreach (var grid in RouteGrids())
            yield return grid;
        foreach (var grid in report.Plan.Tables.SelectMany(GridsOf))
            yield return grid;
        if (report.CostToServe is { } costs)
            yield return new CostToServeGrid(costs, sites).Grid();
        yield return new("alternatives", ["alternative", "site", "cost", "extraCost"], AlternativeRows());
        yield return Grid.Of("progress", report.ProgressRows.Select(Cells.Of), "steps", "cost");
        foreach (var extras in report.Problem.Extras)
            yield return Grid.Of(extras.Name, ExtraRows(extras));
    }

    private IEnumerable<Grid> GridsOf(PlanTable table) =>
        table.Name switch
        {
            "trunkRoutes" => TrunkGrids.Of(report),
            "newDepots" => Flatten(table.Name, table.Rows, sites.Depot),
            "plants" => Flatten(table.Name, table.Rows, sites.Plant),
            _ => Flatten(table.Name, table.Rows, sites.Stop),
        };

    private IEnumerable<Grid> RouteGrids()
    {
        var routes = NumberedRoutes();
        var planFields = report.Problem.PlanFields;
        yield return Grid.Of("routes", routes.Select(RouteRow), "route", "depot");
        var stops = routes.Zip(report.Plan.Routes).SelectMany(route => StopRows(route.First, route.Second));
        yield return Grid.Of("stops", stops, "route", "stop", "id", "depot");
        if (planFields.Contains("orderUpTo"))
        {
            var products = routes.SelectMany(route => ProductRows(route, "route"));
            yield return Grid.Of("routeProducts", products, "route", "product", "orderUpTo");
        }
        if (planFields.Contains("cargo"))
            yield return new("cargo", ["route", "stop", "site", "product", "quantity"], routes.SelectMany(CargoRows));
    }

    /// <summary>A table of the plan, and those for what its rows hold by product and by period.</summary>
    /// <param name="siteOf">Finds the site that a row's id names.</param>
    private IEnumerable<Grid> Flatten(string name, IReadOnlyList<IPlanRow> planRows, Func<string, int> siteOf)
    {
        var rows = planRows.Select(Cells.Of);
        string[] headers = name switch
        {
            "depots" or "plants" => ["id"],
            "newDepots" => sites.IsSphere ? ["id", "latitude", "longitude"] : ["id", "x", "y"],
            "fleet" or "depotDays" => ["depot"],
            "skipped" => ["customer"],
            _ => [],
        };
        yield return Grid.Of(name, rows.Select(row => SiteRow(row, siteOf)), headers);

        string singular = Tables.Spelling.Singular(name);
        var first = rows.FirstOrDefault() ?? [];
        if (first.Values.Any(value => value is NumbersById))
        {
            var products = rows.SelectMany(row => ProductRows(row, "id"));
            yield return Grid.Of($"{singular}Products", products, "id", "product");
        }
        if (first.ContainsKey("stock"))
            yield return new($"{singular}Stock", ["id", "period", "stock"], rows.SelectMany(StockRows));
    }

    private IEnumerable<Cells> NumberedRoutes()
    {
        foreach (var (index, route) in report.Plan.Routes.Index())
        {
            var cells = Cells.Of(route);
            cells.Number("route", index + 1);
            if (route is FleetRoute driven)
                fleet?.AddRoute(cells, driven);
            yield return cells;
        }
    }

    private static string[] StopsOf(Cells route) => (string[])route["stops"];

    private static Cells RouteRow(Cells route)
    {
        var row = Scalars(route);
        row.Number("stops", StopsOf(route).Length);
        return row;
    }

    private Cells SiteRow(Cells cells, Func<string, int> siteOf)
    {
        var row = Scalars(cells);
        if ((cells.GetValueOrDefault("id") ?? cells.GetValueOrDefault("customer")) is string id)
            AddSite(row, siteOf(id));
        return row;
    }

    private IEnumerable<Cells> StopRows(Cells route, CheckedRoute checkedRoute)
    {
        // The checker passes over an id that is unknown, or has no order: it has neither a call nor a drop.
        var calls = new Queue<RouteCall>((checkedRoute as FleetRoute)?.Stops ?? []);
        var drops = new Queue<Drop>(checkedRoute.Route.Day is null ? [] : checkedRoute.Drops);
        foreach (var (index, id) in StopsOf(route).Index())
        {
            Cells row = new()
            {
                ["route"] = route["route"],
                ["stop"] = index + 1.0,
                ["id"] = id,
                ["depot"] = route["depot"],
            };
            int site = sites.Stop(id);
            var call = calls.TryPeek(out var next) && next.Site.Id == id ? calls.Dequeue() : null;
            if (checkedRoute is FleetRoute driven)
                fleet?.AddStop(row, driven, index, call);
            else
                AddVisit(row, route, index);
            if (checkedRoute.Route.Day is { } day)
            {
                row["day"] = day;
                bool hasOrder = drops.TryPeek(out var drop) && sites.Customer(drop.Customer) == site;
                double delivered = hasOrder ? drops.Dequeue().Quantity : 0;
                row["demand"] = (call?.Site as CustomerNode)?.Demand ?? delivered;
            }
            AddSite(row, site);
            yield return row;
        }
    }

    /// <summary>Adds what a route holds for one of its stops.</summary>
    private static void AddVisit(Cells row, Cells route, int stop)
    {
        foreach (var (name, value) in route)
        {
            if (name is "period" or "vehicle")
            {
                row[name] = value;
            }
            else if (value is double[] series && stop < series.Length)
            {
                row[name == "quantities" ? "quantity" : name] = series[stop];
            }
            else if (value is Cells[] schedule)
            {
                // A schedule starts at the depot, and each of its rows with the site, which this row has already.
                foreach (var (field, cell) in schedule[stop + 1].Skip(1))
                    row[field] = cell;
            }
        }
    }

    /// <summary>One row for each product, with a column for each field that has a number for it.</summary>
    /// <param name="key">The field that tells whose products they are.</param>
    private static List<Cells> ProductRows(Cells owner, string key)
    {
        OrderedDictionary<string, Cells> rows = [];
        foreach (var (name, value) in owner)
        {
            if (value is not NumbersById numbers)
                continue;
            foreach (var (product, number) in numbers)
            {
                if (!rows.ContainsKey(product))
                    rows[product] = new() { [key] = owner[key], ["product"] = product };
                rows[product][name] = number;
            }
        }
        return [.. rows.Values];
    }

    /// <summary>What is loaded at the depot is listed as stop 0.</summary>
    private static IEnumerable<object?[]> CargoRows(Cells route)
    {
        object[] visited = [route["depot"], .. StopsOf(route)];
        NumbersById[] cargo = [(NumbersById)route["startCargo"], .. (NumbersById[])route["cargo"]];
        for (int stop = 0; stop < cargo.Length; stop++)
        {
            foreach (var (product, quantity) in cargo[stop])
                yield return [route["route"], (double)stop, visited[stop], product, quantity];
        }
    }

    private static IEnumerable<object?[]> StockRows(Cells site)
    {
        var stocks = (double[])site["stock"];
        for (int period = 0; period < stocks.Length; period++)
            yield return [site["id"], (double)period, stocks[period]];
    }

    /// <summary>One row for each site of an alternative, and at least one.</summary>
    private IEnumerable<object?[]> AlternativeRows()
    {
        foreach (var (index, alternative) in report.Alternatives.Index())
        {
            foreach (string? site in alternative.Sites.DefaultIfEmpty())
                yield return [index + 1.0, site, alternative.Cost, alternative.ExtraCost];
        }
    }

    private static IEnumerable<Cells> ExtraRows(ExtraTable extras)
    {
        foreach (var (keys, json) in extras.Rows)
        {
            Cells row = [];
            foreach (var (name, value) in extras.Table.Keys.Zip(keys))
                row[name] = value;
            AddOwnData(row, json);
            yield return row;
        }
    }

    /// <summary>The fields that fit in one cell.</summary>
    private static Cells Scalars(Cells cells)
    {
        Cells scalars = [];
        foreach (var (name, value) in cells)
        {
            if (value is string or double or ClockCell)
                scalars[name] = value;
        }
        return scalars;
    }

    /// <summary>Adds what the problem says of a site, if there is one. A day's demand is left as it is.</summary>
    private void AddSite(Cells row, int number)
    {
        if (number == SiteIndex.None)
            return;
        var site = sites.All[number].Site;
        if (site is CustomerNode { Demand: > 0 } customer)
            row.TryAdd("demand", customer.Demand);
        if (site.HasPosition && sites.IsSphere)
        {
            row["latitude"] = site.Y;
            row["longitude"] = site.X;
        }
        else if (site.HasPosition)
        {
            row["x"] = site.X;
            row["y"] = site.Y;
        }
        AddOwnData(row, sites.ExtraOf(number));
    }

    /// <summary>Under a prefix, so that no column of the user's can pass for one of the plan's.</summary>
    private static void AddOwnData(Cells row, string? json)
    {
        if (json is null)
            return;
        foreach (var (name, value) in OwnData.Cells(json))
            row[Headers.OwnPrefix + name] = value;
    }
}
