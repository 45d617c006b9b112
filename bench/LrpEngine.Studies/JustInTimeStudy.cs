using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;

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
        string[][] rows = [.. Enumerable.Range(1, Seeds).Select(seed => (string[])[$"{seed}", $"{Cost(seed):F2}"])];
        folder.AddTable(
            $"{Depots} depots, {Customers} customers and {Periods} periods, in {Seconds} s",
            ["seed", "cost"],
            rows
        );
        folder.Save("seed,cost", rows.Select(row => string.Join(',', row)));
    }

    private static double Cost(int seed)
    {
        var result = MultiPeriodSolver.Solve(
            new MultiPeriodGenerator(Customers, Depots, Periods, seed).Generate(),
            new() { Seconds = Seconds },
            (search, run) =>
            {
                // Nothing comes earlier than it must.
                var bounds = search.Horizon.Bounds;
                for (int customer = 0; customer < Customers; customer++)
                    bounds.Latest[customer].CopyTo(bounds.Full[customer]);
                return PeriodSearch.Solve(search.Engine, search.Horizon, AveragePeriod.Routes(search, run), run);
            },
            default
        );
        return result.Plan?.Cost.Total ?? throw new InvalidOperationException($"No plan was found for seed {seed}.");
    }
}
