using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>
/// A plan as flat tables. What a row holds for each stop, product or period becomes a table of its own.
/// </summary>
internal sealed class PlanGrids(Report report)
{
    private readonly SiteIndex sites = report.Sites;

    private IEnumerable<Cells> Routes =>
        report.Plan.Routes.Select((route, i) => With(Cells.Of(route), "route", i + 1.0));

    public IEnumerable<Grid> All()
    {
        var plan = report.Plan;
        var fields = report.Problem.PlanFields;
        yield return new("summary", ["setting", "value", "share"], Summary());
        foreach (var grid in Flatten("depots", plan.OpenDepots, sites.Depot))
            yield return grid;
        yield return Grid.Of(
            "routes",
            Routes.Select(route => With(Scalars(route), "stops", (double)((string[])route["stops"]).Length)),
            "route",
            "depot"
        );
        yield return Grid.Of("stops", Routes.SelectMany(Stops), "route", "stop", "id", "depot");
        if (fields.Contains("orderUpTo"))
            yield return Grid.Of(
                "routeProducts",
                Routes.SelectMany(route => ByProduct(route, "route")),
                "route",
                "product",
                "orderUpTo"
            );
        if (fields.Contains("cargo"))
            yield return new("cargo", ["route", "stop", "site", "product", "quantity"], Routes.SelectMany(Cargo));
        foreach (var grid in plan.Tables.SelectMany(table => Flatten(table.Name, table.Rows, sites.Stop)))
            yield return grid;
        yield return new(
            "alternatives",
            ["alternative", "site", "cost", "extraCost"],
            report.Alternatives.SelectMany(
                (other, i) =>
                    other.Sites.DefaultIfEmpty().Select(site => (object?[])[i + 1.0, site, other.Cost, other.ExtraCost])
            )
        );
        yield return Grid.Of(
            "progress",
            report.Tables.Skip(plan.Tables.Count).SelectMany(table => table.Rows.Select(Cells.Of)),
            "steps",
            "cost"
        );
        foreach (var extras in report.Problem.Extras)
        {
            yield return Grid.Of(
                extras.Name,
                extras.Rows.Select(row =>
                    WithOwn(
                        extras
                            .Table.Keys.Zip(row.Keys)
                            .Aggregate(new Cells(), (cells, key) => With(cells, key.First, key.Second)),
                        row.Json
                    )
                )
            );
        }
    }

    private static Cells With(Cells cells, string name, object value)
    {
        cells[name] = value;
        return cells;
    }

    private static Cells Scalars(Cells row) =>
        row.Where(cell => cell.Value is string or double)
            .Aggregate(new Cells(), (cells, cell) => With(cells, cell.Key, cell.Value));

    /// <summary>Under a prefix, so that no column of the user's can pass for one of the plan's.</summary>
    private static Cells WithOwn(Cells cells, string? json) =>
        json is null
            ? cells
            : OwnData.Cells(json).Aggregate(cells, (all, cell) => With(all, Headers.OwnPrefix + cell.Key, cell.Value));

    private static IEnumerable<Cells> ByProduct(Cells row, string key) =>
        row.SelectMany(
                cell => cell.Value as (string Id, double Value)[] ?? [],
                (cell, each) => (cell.Key, each.Id, each.Value)
            )
            .GroupBy(each => each.Id)
            .Select(product =>
                product.Aggregate(new Cells { [key] = row[key], ["product"] = product.Key }, (cells, each) =>
                    With(cells, each.Key, each.Value)
                )
            );

    private static IEnumerable<object?[]> Cargo(Cells route) =>
        from stop in ((((string, double)[][])route["cargo"]).Prepend(((string, double)[])route["startCargo"])).Index()
        from moved in stop.Item
        select (object?[])
            [
                route["route"],
                (double)stop.Index,
                stop.Index == 0 ? route["depot"] : ((string[])route["stops"])[stop.Index - 1],
                moved.Item1,
                moved.Item2,
            ];

    private List<object?[]> Summary()
    {
        var problem = report.Problem;
        var plan = report.Plan;
        double total = report.Plan.Cost.Total;
        List<object?[]> rows =
        [
            ["model", problem.Model, null],
            ["formatVersion", (double)SharedSchema.FormatVersion, null],
            ["name", problem.Name, null],
            ["cost", total, 1.0],
        ];
        rows.AddRange(
            plan.Cost.Parts.Select(part =>
                (object?[])[$"cost.{part.Name}", part.Amount, total > 0 ? part.Amount / total : null]
            )
        );
        rows.AddRange([
            ["openDepots", (double)plan.OpenDepots.Count, null],
            ["routes", (double)plan.Routes.Count, null],
            ["length", plan.Routes.Sum(route => route.Length), null],
        ]);
        if (report.LowerBound is { } bound)
            rows.Add(["lowerBound", bound, null]);
        if (report.Origin is { } origin)
            rows.AddRange([
                ["run.seed", $"{origin.Options.Seed}", null],
                ["run.iterationsDone", (double)origin.Iterations, null],
            ]);
        rows.AddRange(plan.BrokenRules.Take(1000).Select(rule => (object?[])["brokenRule", rule, null]));
        return rows;
    }

    private IEnumerable<Grid> Flatten(string name, IReadOnlyList<IPlanRow> rows, Func<string, int> siteOf)
    {
        var cells = rows.Select(Cells.Of);
        var own = Tables.Spelling.Singular(name);
        yield return Grid.Of(
            name,
            cells.Select(row =>
                row.GetValueOrDefault("id") is string id ? Placed(Scalars(row), siteOf(id)) : Scalars(row)
            ),
            name == "depots" ? ["id"] : []
        );
        var first = cells.FirstOrDefault() ?? [];
        if (first.Values.Any(value => value is (string, double)[]))
            yield return Grid.Of($"{own}Products", cells.SelectMany(row => ByProduct(row, "id")), "id", "product");
        if (first.ContainsKey("stock"))
            yield return new(
                $"{own}Stock",
                ["id", "period", "stock"],
                cells.SelectMany(row =>
                    ((double[])row["stock"]).Select((stock, t) => (object?[])[row["id"], (double)t, stock])
                )
            );
    }

    private IEnumerable<Cells> Stops(Cells route) =>
        ((string[])route["stops"]).Select(
            (id, i) =>
            {
                Cells stop = new()
                {
                    ["route"] = route["route"],
                    ["stop"] = i + 1.0,
                    ["id"] = id,
                    ["depot"] = route["depot"],
                };
                foreach (var (name, value) in route)
                {
                    if (name is "period" or "vehicle")
                        stop[name] = value;
                    else if (value is double[] series && i < series.Length)
                        stop[name == "quantities" ? "quantity" : name] = series[i];
                    else if (value is Cells[] schedule)
                        stop = schedule[i + 1]
                            .Skip(1)
                            .Aggregate(stop, (cells, cell) => With(cells, cell.Key, cell.Value));
                }
                return Placed(stop, sites.Stop(id));
            }
        );

    private Cells Placed(Cells cells, int number)
    {
        if (number < 0)
            return cells;
        var site = sites.All[number].Site;
        if (site is CustomerNode { Demand: > 0 } customer)
            cells["demand"] = customer.Demand;
        if (site.HasPosition && sites.IsSphere)
        {
            cells["latitude"] = site.Y;
            cells["longitude"] = site.X;
        }
        else if (site.HasPosition)
        {
            cells["x"] = site.X;
            cells["y"] = site.Y;
        }
        return WithOwn(cells, sites.ExtraOf(number));
    }
}
