using LrpEngine.Modelling;
using LrpEngine.Models.Refill;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>A plan's bars and charts. One that a model has no figures for is empty.</summary>
internal sealed class PlanCharts(MappedPlan plan, Measures measures)
{
    private const int FullnessBands = 5;

    // The first plans cost far more than this multiple of the last, and would flatten all that follows.
    private const double DearestCharted = 1.25;
    private const int FewestCharted = 3;

    private readonly CheckedPlan priced = plan.Report.Plan;

    public Section Cost()
    {
        double total = priced.Cost.Total;
        var bars =
            from part in priced.Cost.Parts
            let amount = Rounded(part.Amount, MoneyDecimalsFor(total))
            select new Bar(Title(part.Name), part.Amount / total, amount, Percent(part.Amount / total));
        return new BarsSection("Cost", [.. bars]) { Note = $"Amounts: {measures.Cost}." };
    }

    public Section? VehicleUse()
    {
        double[] shares = [.. priced.Routes.Select(route => route.Fullness).Where(double.IsFinite)];
        if (!Array.Exists(shares, share => share > 0))
            return null;
        var counts = new int[FullnessBands];
        foreach (double share in shares)
            counts[Math.Clamp((int)(FullnessBands * share), 0, FullnessBands - 1)]++;
        const int Band = 100 / FullnessBands;
        var bars = counts.Select(
            (count, band) =>
                new Bar($"{Band * band}–{Band * (band + 1)}% full", (double)count / counts.Max(), Count(count, "route"))
        );
        return new BarsSection("Vehicle use", [.. bars.Reverse()])
        {
            Note = $"At its fullest, a vehicle is {Percent(shares.Average())} full on average.",
        };
    }

    public Section? ByDay()
    {
        DayRow[] days = [.. priced.Days];
        if (days.Length == 0)
            return null;
        string load = Labelled("Load", Phrase(measures.Quantity, measures.Run));
        var loads = priced.RowsOf<DepotDayRow>().ToDictionary(row => (row.Depot, row.Day), row => row.Load);
        Series[] series =
        [
            new("Load", load, days.Select(day => day.Load)),
            new("Cost", Labelled("Cost of all its repeats", measures.Cost), days.Select(day => day.Cost)),
            new("Routes", Labelled("Routes", measures.Run), days.Select(day => (double)day.Routes)),
            .. priced.OpenDepots.Select(use => LoadOf(use.Depot)),
        ];
        return new ChartSection("Day by day", "Day", series)
        {
            Id = "day-by-day",
            Shape = ChartShape.Bars,
            XNames = plan.Timeline.Names,
            IsByDay = true,
        };

        Series LoadOf(DepotNode depot) =>
            new($"Load of {depot.Id}", load, days.Select(day => loads.GetValueOrDefault((depot.Id, day.Id))))
            {
                Links = new(plan.Sites.Depot(depot.Id)),
                Levels = [("Capacity", depot.Capacity)],
            };
    }

    public Section? RefillLoads()
    {
        if (plan.Report.Problem is not RefillInstance problem)
            return null;
        var series = plan.Routes.Select(route => new Series(
            route.Name,
            Labelled("On board", measures.Quantity),
            ((RefillRoute)route.Row).Loads
        )
        {
            Links = new(Route: route.Index),
            Levels = [("Capacity", problem.Vehicle.Capacity)],
        });
        return new ChartSection("Load after each stop", "Stop", series) { Id = "loads", Shape = ChartShape.Steps };
    }

    public Section? Progress()
    {
        var all = plan.Report.Progress;
        var near = all.Where(
            (point, index) => point.Cost <= DearestCharted * priced.Cost.Total || index >= all.Count - FewestCharted
        );
        if (all.Count == 0)
            return null;
        bool isTimed = double.IsFinite(all[0].Seconds);
        var costs = new Series("Cost", Labelled("Cost", measures.Cost), near.Select(point => point.Cost))
        {
            Xs = near.Select(point => isTimed ? Math.Round(point.Seconds, 3) : point.Iterations),
        };
        return new ChartSection("Search progress", isTimed ? "Seconds" : "Steps", [costs])
        {
            Id = "progress",
            Shape = ChartShape.Steps,
            StartsAtZero = false,
            Note = "The cost of the best plan so far.",
        };
    }
}
