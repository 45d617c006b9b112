using LrpEngine.Formats;
using LrpEngine.Formats.Json;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.LocationRouting.Networks;
using LrpEngine.Models.LocationRouting.Search.Calendars;

namespace LrpEngine.Studies;

/// <summary>
/// What designing on a problem's real days saves against designing on its average day. Every network is priced on the
/// real days, by a solve that may choose only the routes.
/// </summary>
/// <param name="path">A problem with orders and listed depots.</param>
/// <param name="seconds">For each solve over the days.</param>
internal sealed class RealDaysStudy(string path, double seconds)
{
    private const long Seed = 1;
    private const double Grain = 0.01;

    // One day takes this part of the time of all.
    private const double AverageDayShare = 0.25;

    private readonly LocationRoutingInstance real = (LocationRoutingInstance)ProblemSource.Read(path).Problem;

    /// <summary>Writes a problem with days of orders for another's customers. The draws never change.</summary>
    public static void Draw(string path, int days, string output)
    {
        var tables = ProblemSource.ReadTables(path);
        new OrderGenerator(days, Seed) { Grain = Grain }.AddOrders(tables);
        using var file = File.Create(output);
        JsonTablesWriter.Write(file, tables);
    }

    public void Run(StudyFolder folder)
    {
        var workload = new Workload(real);
        var designed = Solve(real, seconds);
        var average = Solve(AverageDay(capacityPart: 1), AverageDayShare * seconds);
        double meanDemand = real.Customers.Sum(customer => customer.Demand);
        var cautious = Solve(AverageDay(meanDemand / workload.Demand[workload.Peak]), AverageDayShare * seconds);
        double reference = PriceOf(designed, mayResize: false) is { } again
            ? Math.Min(again.Cost.Total, designed.Cost.Total)
            : designed.Cost.Total;

        string[][] rows =
        [
            Row("the real days", designed, mayResize: false, reference),
            Row("the average day", average, mayResize: false),
            Row("the average day; then its sites resized on the real days", average, mayResize: true),
            Row("the average day; with room left for the peak", cautious, mayResize: false),
        ];
        string[] headers =
        [
            "designed on",
            "depots",
            "its own forecast",
            "days over its capacity",
            "cost on the real days",
            "above",
        ];
        folder.AddTable($"{real.Name}, in {seconds} s", headers, rows);
        folder.Save(string.Join(',', headers), rows);

        string[] Row(string name, CheckedPlan design, bool mayResize, double? known = null)
        {
            var priced = known is null ? PriceOf(design, mayResize) : design;
            var depots = DepotsOf(priced ?? design);
            double capacity = depots.Sum(depot => depot.Capacity);
            double? cost = known ?? priced?.Cost.Total;
            return
            [
                name,
                string.Join(' ', depots.Select(depot => depot.Id)),
                $"{design.Cost.Total:F0}",
                $"{workload.Demand.Count(demand => demand > capacity)}",
                cost is null ? "no plan" : $"{cost:F0}",
                cost is null ? "" : Trial.Above(cost.Value, reference),
            ];
        }
    }

    private static CheckedPlan Solve(Instance problem, double time) =>
        problem.Solve(new() { Seconds = time }).Plan ?? throw new InvalidOperationException("No plan was found.");

    /// <summary>Everybody who ever orders takes a mean day's amounts, every day.</summary>
    /// <param name="capacityPart">The part of each depot and plant that it may fill.</param>
    private LocationRoutingInstance AverageDay(double capacityPart)
    {
        HashSet<int> ordering =
        [
            .. real.Calendar?.Days.SelectMany(day => day.Orders).Select(order => order.Customer) ?? [],
        ];
        return real with
        {
            Calendar = null,
            Customers = [.. real.Customers.Where((_, row) => ordering.Contains(row))],
            Depots = [.. real.Depots.Select(depot => depot with { Capacity = capacityPart * depot.Capacity })],
            Plants = [.. real.Plants.Select(plant => plant with { Capacity = capacityPart * plant.Capacity })],
        };
    }

    private DepotNode[] DepotsOf(CheckedPlan plan) => [.. real.Depots.Where(depot => plan.Sites.Contains(depot.Id))];

    /// <summary>A design's plan for the real days; null if it cannot serve them all. Its plants may change.</summary>
    private CheckedPlan? PriceOf(CheckedPlan design, bool mayResize)
    {
        var open = DepotsOf(design);
        var fixedSites = real with
        {
            Depots = mayResize ? [.. real.Depots.Where(depot => open.Any(each => each.Place == depot.Place))] : open,
            FewestDepots = open.Length,
        };
        return fixedSites.Solve(new() { Seconds = seconds }).Plan;
    }
}
