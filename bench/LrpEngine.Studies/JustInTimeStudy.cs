using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Search;

namespace LrpEngine.Studies;

/// <summary>
/// What a large problem costs if every customer gets each period's demand in that period, by the engine's own search.
/// </summary>
internal static class JustInTimeStudy
{
    private const int Customers = 1000;
    private const int Depots = 20;
    private const int Periods = 12;
    private const int Seconds = 30;
    private const int Seeds = 2;

    public static void Run(StudyFolder folder)
    {
        string[][] rows = [.. Enumerable.Range(1, Seeds).Select(Row)];
        folder.AddTable(
            $"{Depots} depots, {Customers} customers and {Periods} periods, in {Seconds} s",
            ["seed", "cost"],
            rows
        );
        folder.Save("seed,cost", rows);
    }

    private static string[] Row(int seed)
    {
        var instance = new MultiPeriodGenerator(Customers, Depots, Periods, seed).Generate();
        var result = MultiPeriodSolver.Solve(instance, new() { Seconds = Seconds }, SearchJustInTime, default);
        var plan = result.Plan ?? throw new InvalidOperationException($"No plan was found for seed {seed}.");
        return [$"{seed}", $"{plan.Cost.Total:F2}"];
    }

    private static Timetable SearchJustInTime(PeriodSearchProblem problem, SearchRun run)
    {
        // Nothing comes earlier than it must.
        var bounds = problem.Horizon.Bounds;
        for (int customer = 0; customer < Customers; customer++)
            bounds.Latest[customer].CopyTo(bounds.Full[customer]);
        return PeriodSearch.Solve(problem.Engine, problem.Horizon, AveragePeriod.Routes(problem, run), run);
    }
}
