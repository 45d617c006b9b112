using LrpEngine.Models.MultiProduct;

namespace LrpEngine.Studies;

/// <summary>One method's means over its runs on one of Sajjadi and Cheraghi's problems.</summary>
/// <param name="FirstCost">Of the first plan.</param>
/// <param name="Routes">Trips, orders, holding and shortage.</param>
internal sealed record SajjadiRun(
    MultiProductGenerator Drawn,
    string Method,
    double Cost,
    double Seconds,
    double FirstCost,
    double Depots,
    double Opening,
    double Overflow,
    double Shipping,
    double Routes
)
{
    public const string Columns =
        "plants,depots,products,customers,vehicleCapacity,seed,method,"
        + "cost,cpuSeconds,firstCost,openDepots,opening,overflow,shipping,routes";

    public string[] Cells =>
        [
            $"{Drawn.Plants}",
            $"{Drawn.Depots}",
            $"{Drawn.Products}",
            $"{Drawn.Customers}",
            $"{Drawn.VehicleCapacity}",
            $"{Drawn.Seed}",
            Method,
            $"{Cost:F0}",
            $"{Seconds:F3}",
            $"{FirstCost:F0}",
            $"{Depots:F1}",
            $"{Opening:F0}",
            $"{Overflow:F0}",
            $"{Shipping:F0}",
            $"{Routes:F0}",
        ];

    public static SajjadiRun Of(MultiProductGenerator drawn, string method, Trial[] trials) =>
        new(
            drawn,
            method,
            trials.Average(trial => trial.Cost),
            trials.Average(trial => trial.Seconds),
            trials.Average(trial => trial.Improvements[0].Cost),
            trials.Average(trial => trial.Plan.OpenDepots.Count),
            trials.Average(trial => trial.Plan.OpenDepots.Sum(use => use.Depot.OpeningCost)),
            trials.Average(trial => trial.Plan.OpenDepots.Sum(use => use.RunningCost)),
            trials.Average(trial => trial.Plan.OpenDepots.Sum(use => use.SupplyCost)),
            trials.Average(trial => trial.Plan.Routes.Sum(route => route.Cost))
        );
}
