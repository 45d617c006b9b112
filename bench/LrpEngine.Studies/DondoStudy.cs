using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Studies;

/// <summary>
/// Why there are plans below the optima that Dondo, Méndez and Cerdá 2009 print for their example IV, with and
/// without windows, that need no more stops than their model has.
/// </summary>
internal static class DondoStudy
{
    private static readonly (string Name, int Cost)[] Optima = [("example-4", 34_088), ("example-4-windows", 35_015)];

    // Table 6, and the sites that the text gives a second event.
    private static readonly (string Name, int Binaries, string[] Twice)[] Models =
    [
        ("example-1", 104, []),
        ("example-2", 134, ["Barcelona"]),
        ("example-3", 111, ["Barcelona"]),
        ("example-4", 148, ["Barcelona", "Madrid", "Bilbao"]),
    ];

    public static void Run(StudyFolder folder)
    {
        CheckedPlan[][] plans = Array.ConvertAll(Optima, example => PlansUpTo(example.Name, example.Cost));
        folder.AddTable(
            "Every plan without a split or a reload, up to the printed optimum",
            [
                "example",
                "printed",
                "cheapest",
                "plans below the printed",
                "of those, Bilbao's truck at Valladolid",
                "cheapest without that",
            ],
            Optima.Zip(plans, (example, own) => Summary(example.Name, example.Cost, own))
        );
        folder.AddTable(
            "Binary variables",
            ["example", "in the paper's table 6", "for the allowed sites that it prints"],
            Models.Select(model => (string[])[model.Name, $"{model.Binaries}", $"{Binaries(model.Name, model.Twice)}"])
        );
        var rows = Optima.Zip(plans, (example, own) => own.Select(plan => CsvRow(example.Name, plan)));
        folder.Save("example,cost,routes", rows.SelectMany(own => own));
    }

    private static SupplyChainInstance Read(string name) =>
        (SupplyChainInstance)ProblemSource.Read(Path.Join("examples", "dondo", $"{name}.json")).Problem;

    /// <summary>Madrid's two trucks are alike, so plans in which they only change places count once.</summary>
    private static CheckedPlan[] PlansUpTo(string name, double cost) =>
        [.. new OneStopPlans(Read(name)).UpTo(cost).DistinctBy(Routes).OrderBy(plan => plan.Cost.Total)];

    private static string[] Summary(string name, int printed, CheckedPlan[] plans)
    {
        var below = Array.FindAll(plans, plan => plan.Cost.Total < printed);
        return
        [
            name,
            $"{printed:N0}",
            $"{plans[0].Cost.Total:N0}",
            $"{below.Length}",
            $"{below.Count(ServesValladolidFromBilbao)}",
            $"{plans.First(plan => !ServesValladolidFromBilbao(plan)).Cost.Total:N0}",
        ];
    }

    private static bool ServesValladolidFromBilbao(CheckedPlan plan) =>
        plan.Source.Routes.Any(route => route.Depot == "Bilbao" && route.Stops.Contains("Valladolid"));

    /// <summary>
    /// The paper's W for each base, Y for each event that a vehicle may have, and X for each two events at different
    /// sites that one vehicle may have.
    /// </summary>
    private static int Binaries(string name, string[] twice)
    {
        var instance = Read(name);
        int[] sites = [.. Enumerable.Range(0, instance.Sites.Length)];
        int Events(int site) => twice.Contains(instance.Sites[site].Id) ? 2 : 1;
        static bool MayStop(Truck vehicle, int site) => vehicle.MayStop(site, vehicle.Bases.Single());
        bool ShareVehicle(int one, int other) =>
            instance.Vehicles.Any(vehicle => MayStop(vehicle, one) && MayStop(vehicle, other));

        int bases = instance.Vehicles.Sum(vehicle => vehicle.Bases.Length);
        int visits = instance.Vehicles.Sum(vehicle => sites.Where(site => MayStop(vehicle, site)).Sum(Events));
        int orders = sites.Sum(one => Events(one) * sites[..one].Where(other => ShareVehicle(one, other)).Sum(Events));
        return bases + visits + orders;
    }

    private static string[] CsvRow(string name, CheckedPlan plan) => [name, $"{plan.Cost.Total}", Routes(plan)];

    private static string Routes(CheckedPlan plan)
    {
        var routes = plan.Source.Routes.Select(route => string.Join(" > ", route.Stops.Prepend(route.Depot)));
        return string.Join("; ", routes.Order(StringComparer.Ordinal));
    }
}
