using System.CommandLine;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.Refill;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Tables;
using static LrpEngine.Cli.Commands.Options;

namespace LrpEngine.Cli.Commands;

internal sealed class GenerateCommand : Command
{
    private readonly Terminal terminal;
    private readonly Option<string> customers = Whole(
        "--customers",
        "N",
        "[default: 100]",
        0,
        SharedSchema.MostCustomers
    );
    private readonly Option<string> depots = Whole(
        "--depots",
        "N",
        "Candidate depots. [default: the square root of the customers]",
        1,
        SharedSchema.MostDepots
    );
    private readonly Option<string> seed = SearchOptions.Seed();
    private readonly Option<string> output = Text(
        "--out",
        "FILE",
        $"Where to write the problem: {TableCommands.Forms}. [default: standard output]"
    );

    public GenerateCommand(Terminal terminal)
        : base("generate", "Writes a random problem of any size.")
    {
        this.terminal = terminal;
        AddLocationRouting();
        AddReorderPoint();
        AddMultiProduct();
        AddMultiPeriod();
        AddRefill();
        AddSupplyChain();
    }

    private void AddLocationRouting()
    {
        var layout = Choice("--layout", "How the sites lie. [default: uniform]", "uniform", "clustered");
        var capacity = Choice("--capacity", "Whether the open depots will be full. [default: loose]", "loose", "tight");
        AddSiting(
            LocationRoutingInstance.ModelName,
            "A location-routing problem.",
            [layout, capacity],
            (parsed, size) =>
                new LocationRoutingGenerator(
                    size.Customers,
                    size.Depots,
                    parsed.GetValue(layout) == "clustered",
                    parsed.GetValue(capacity) == "tight",
                    size.Seed
                ).Draw()
        );
    }

    private void AddReorderPoint()
    {
        var opening = Number("--opening-cost", "Of each depot. [default: 1000]");
        var vehicle = Number("--vehicle-capacity", "The largest order. [default: 300]");
        var service = Number("--service-capacity", "The most demand on one route. [default: 4000]");
        AddSiting(
            ReorderPointInstance.ModelName,
            "A problem with the settings of Liu and Lin.",
            [opening, vehicle, service],
            (parsed, size) =>
            {
                var paper = new ReorderPointGenerator(size.Customers, size.Depots, size.Seed);
                return (
                    paper with
                    {
                        OpeningCost = parsed.GetNumber(opening) ?? paper.OpeningCost,
                        VehicleCapacity = parsed.GetNumber(vehicle) ?? paper.VehicleCapacity,
                        ServiceCapacity = parsed.GetNumber(service) ?? paper.ServiceCapacity,
                    }
                ).Draw();
            }
        );
    }

    private void AddMultiProduct()
    {
        var plants = Whole("--plants", "N", "[default: 3]", 1, MultiProductTables.MostPlants);
        var products = Whole("--products", "N", "[default: 10]", 1, MultiProductTables.MostProducts);
        var vehicle = Number("--vehicle-capacity", "The paper has 1900 and 4500. [default: 1900]");
        var supply = Number(
            "--plant-capacity",
            "Of each plant, for each product. [default: 160001, and in proportion beyond 350 customers]"
        );
        var rule = Choice("--load-rule", "What a vehicle's load is. [default: nominal]", "nominal", "interval");
        AddSiting(
            MultiProductInstance.ModelName,
            "A problem with the settings of Sajjadi and Cheraghi.",
            [plants, products, vehicle, supply, rule],
            (parsed, size) =>
            {
                var paper = new MultiProductGenerator(
                    size.Customers,
                    size.Depots,
                    (int)(parsed.GetWhole(plants) ?? 3),
                    (int)(parsed.GetWhole(products) ?? 10),
                    size.Seed
                );
                return (
                    paper with
                    {
                        VehicleCapacity = parsed.GetNumber(vehicle) ?? paper.VehicleCapacity,
                        PlantCapacity = parsed.GetNumber(supply),
                        HasNominalLoads = parsed.GetValue(rule) != "interval",
                    }
                ).Draw();
            }
        );
    }

    private void AddMultiPeriod()
    {
        var periods = Whole("--periods", "N", "[default: 5]", 1, MultiPeriodTables.MostPeriods);
        var policy = Choice(
            "--policy",
            "What a visit may bring. [default: maximum-level]",
            "maximum-level",
            "order-up-to"
        );
        AddSiting(
            MultiPeriodInstance.ModelName,
            "A problem with the settings of Guerrero, Prodhon, Velasco and Amaya.",
            [periods, policy],
            (parsed, size) =>
                new MultiPeriodGenerator(size.Customers, size.Depots, (int)(parsed.GetWhole(periods) ?? 5), size.Seed)
                {
                    OrdersUpTo = parsed.GetValue(policy) == "order-up-to",
                }.Draw()
        );
    }

    private void AddRefill()
    {
        var count = Whole("--customers", "N", "[default: 100]", 0, RefillTables.MostCustomers);
        var facilities = Whole(
            "--facilities",
            "N",
            "[default: one for every 10 customers, and at least 2]",
            0,
            RefillTables.MostFacilities
        );
        AddModel(
            RefillInstance.ModelName,
            "A problem in the style of Setak, Jalili Bolhassani and Karimi.",
            [count, facilities],
            (parsed, seed) =>
                new RefillGenerator((int)(parsed.GetWhole(count) ?? 100), seed)
                {
                    Facilities = (int?)parsed.GetWhole(facilities),
                }.Draw()
        );
    }

    private void AddSupplyChain()
    {
        var sites = Whole(
            "--sites",
            "N",
            "Factories, warehouses and customers together. [default: 100]",
            2,
            SupplyChainTables.MostSites
        );
        var vehicles = Whole("--vehicles", "N", "[default: one for every 7 sites]", 1, SupplyChainTables.MostVehicles);
        sites.Aliases.Add("--customers");
        AddModel(
            SupplyChainInstance.ModelName,
            "A problem that scales example V of Dondo, Méndez and Cerdá.",
            [sites, vehicles],
            (parsed, seed) =>
                new SupplyChainGenerator((int)(parsed.GetWhole(sites) ?? 100), seed)
                {
                    Vehicles = (int?)parsed.GetWhole(vehicles),
                }.Draw()
        );
    }

    private void AddSiting(
        string name,
        string description,
        Option[] own,
        Func<ParseResult, Size, ProblemTables> draw
    ) => AddModel(name, description, [customers, depots, .. own], (parsed, seed) =>
        {
            int count = (int)(parsed.GetWhole(customers) ?? 100);
            return draw(
                parsed,
                new(count, (int)(parsed.GetWhole(depots) ?? Math.Max(1, (long)Math.Sqrt(count))), seed)
            );
        });

    private void AddModel(string name, string description, Option[] own, Func<ParseResult, long, ProblemTables> draw)
    {
        var model = new Command(name, description);
        foreach (var option in (Option[])[.. own, seed, output])
            model.Add(option);
        model.SetAction(parsed =>
        {
            using var outputs = Outputs.ForProblem(terminal, parsed.GetValue(output) ?? "-");
            outputs.Write(draw(parsed, parsed.GetWhole(seed) ?? 1));
            return ExitCode.Done;
        });
        Add(model);
    }

    private sealed record Size(int Customers, int Depots, long Seed);
}
