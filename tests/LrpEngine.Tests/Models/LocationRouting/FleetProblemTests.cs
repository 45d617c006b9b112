using System.Text;
using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.LocationRouting;

public sealed class FleetProblemTests : Scratch
{
    private const string OneVehicle = "'vehicle': {'capacity': 10, 'fixedCost': 5}";
    private const string TwoKinds = "'vehicles': [{'id': 'van', 'depot': 'A'}, {'id': 'truck', 'count': 1}]";
    private const string Demand = "'demand': 6";

    private static string EveryField =>
        Path.Join(AppContext.BaseDirectory, "Formats", "Stored", "2", "every-field.json");

    [Fact]
    public void Every_field_reaches_its_term()
    {
        var problem = Read(File.ReadAllText(EveryField));
        var van = new VehicleTerms(10)
        {
            Id = "van",
            FixedCost = 5,
            CostPerDistance = 0.5,
            MaxDuration = 9,
            Speed = 20,
            Count = 2,
            VolumeCapacity = 4,
            CostPerTime = 3,
            OwnershipCost = 7,
            MaxDistance = 200,
            Earliest = 6.5,
            Latest = 26,
            Depot = "A",
            MaxTrips = 3,
            Returns = false,
            TimeFactor = 1.25,
        };
        var terms = new ServiceTerms
        {
            Earliest = 8.5,
            Latest = 12,
            Volume = 2,
            Pickup = 3,
            PickupVolume = 1,
            Ready = 7,
            UnloadTime = 0.125,
            SkipCost = 90,
            Split = true,
            MaxDepotDistance = 25,
            MaxDepotTime = 1.5,
        };
        Assert.Equal([van, new(double.PositiveInfinity) { Id = "truck", Speed = 40 }], problem.Vehicles);
        Assert.Equal(terms, problem.Customers[0].Terms with { Vehicles = terms.Vehicles });
        Assert.Equal(["van", "truck"], problem.Customers[0].Terms.Vehicles);
        Assert.Same(ServiceTerms.Plain, problem.Customers[2].Terms);
        Assert.Equal((6, 20, 0.5), (problem.Depots[0].Earliest, problem.Depots[0].Latest, problem.Depots[0].LoadTime));
        Assert.Equal((1, true), (problem.Distances.Decimals, problem.HasClockTimes));
    }

    [Fact]
    public void The_command_and_the_library_write_every_field_as_it_was()
    {
        Assert.Equal(0, Run("convert", EveryField, PathOf("command.json")).Exit);
        ProblemFile.Write(PathOf("library.json"), ProblemFile.Read(EveryField));
        Assert.Equal(File.ReadAllLines(EveryField), File.ReadAllLines(PathOf("command.json")));
        Assert.Equal(File.ReadAllLines(EveryField), File.ReadAllLines(PathOf("library.json")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1, "'depots'", "'formatVersion': 2, 'vehicles': [], 'depots'")]
    [InlineData(1, Demand, Demand + ", 'vehicles': [], 'latest': null")]
    [InlineData(2, Demand, Demand + ", 'volume': 1")]
    [InlineData(2, "'capacity': 50", "'loadTime': 1")]
    [InlineData(2, "'fixedCost': 5", "'count': 4")]
    [InlineData(2, OneVehicle, "'vehicles': [{'id': 'van'}]")]
    [InlineData(2, OneVehicle, "'formatVersion': 2, 'vehicle': {'fixedCost': 5}")]
    [InlineData(2, "'depots'", "'distance': {'speed': 3}, 'depots'")]
    public void A_problem_is_written_in_the_lowest_version_that_holds_it(int version, params string[] changes)
    {
        var problem = ProblemFile.Read(Save("p.json", Problems.Line.With(changes)));
        ProblemFile.Write(PathOf("again.json"), problem);
        Assert.Contains($"\"formatVersion\": {version},", File.ReadAllText(PathOf("again.json")));
        Assert.Equal(problem, ProblemFile.Read(PathOf("again.json")));
    }

    [Fact]
    public void Terms_that_say_only_their_defaults_leave_a_problem_plain()
    {
        string json = Problems.Line.With(
            Demand,
            Demand + ", 'volume': 0, 'split': false",
            "'fixedCost': 5",
            "'maxTrips': 1"
        );
        Assert.False(Read(json).HasFleetRules);
    }

    [Theory]
    [InlineData(
        "row 1, latest: 02:00 is before earliest, 22:00; 02:00 of the next day is 26:00",
        Demand,
        Demand + ", 'earliest': '22:00', 'latest': '2:00'"
    )]
    [InlineData("depots, row 1, latest: 3 is before earliest, 4", "'capacity': 50", "'earliest': 4, 'latest': 3")]
    [InlineData("vehicle.latest: 3 is before earliest, 4", "'fixedCost': 5", "'earliest': 4, 'latest': 3")]
    [InlineData(
        "vehicles, row 2, latest: 3 is before",
        OneVehicle,
        TwoKinds,
        "'count': 1",
        "'earliest': 4, 'latest': 3"
    )]
    [InlineData("latest: the text \"8.30\" is not a number, or a clock time", Demand, Demand + ", 'latest': '8.30'")]
    [InlineData("split: the text \"no\" is not true or false", Demand, Demand + ", 'split': 'no'")]
    [InlineData("vehicles: the text \"van\" is not a list of ids", Demand, Demand + ", 'vehicles': 'van'")]
    [InlineData("vehicles: a list is not an id", Demand, Demand + ", 'vehicles': [['van']]")]
    [InlineData("vehicles: \"a,b\" cannot be listed", Demand, Demand + ", 'vehicles': ['a,b']")]
    [InlineData("\"van\" is not in vehicles; the problem has no such table", Demand, Demand + ", 'vehicles': ['van']")]
    [InlineData(
        "\"truk\" is not in vehicles; did you mean \"truck\"?",
        OneVehicle,
        TwoKinds,
        Demand,
        Demand + ", 'vehicles': ['van', 'truk']"
    )]
    [InlineData("vehicles, row 1, depot: \"Z\" is not in depots", OneVehicle, TwoKinds, "'depot': 'A'", "'depot': 'Z'")]
    [InlineData("vehicle.depot: \"Z\" is not in depots", "'fixedCost': 5", "'depot': 'Z'")]
    [InlineData("vehicles, row 2, id: \"van\" is a duplicate", OneVehicle, TwoKinds, "truck", "van")]
    [InlineData("vehicle.maxTrips: must be more than 0", "'fixedCost': 5", "'maxTrips': 0")]
    [InlineData(
        "vehicle.capacity: cannot stand beside the table vehicles",
        OneVehicle,
        "'vehicle': {'capacity': 1}, " + TwoKinds
    )]
    [InlineData(
        "vehicle.capacity: is missing; describe the one vehicle, or",
        OneVehicle,
        "'formatVersion': 2, 'vehicles': []"
    )]
    [InlineData(
        "row 1, volume: is not in format version 1; set formatVersion to 2",
        Demand,
        Demand + ", 'volume': 1",
        "'depots'",
        "'formatVersion': 1, 'depots'"
    )]
    [InlineData("vehicles: is not in format version 1", OneVehicle, "'vehicles': [{'id': 'van'}], 'formatVersion': 1")]
    [InlineData(
        "distance.decimals: 7 is outside the range 0 to 6",
        "'depots'",
        "'distance': {'decimals': 7}, 'depots'"
    )]
    public void A_fault_gives_one_error_with_its_place_and_cause(string error, params string[] changes) =>
        Assert.Contains(error, OnlyError(Problems.Line.With(changes)));

    [Theory]
    [InlineData("customers.latest", Demand, Demand + ", 'latest': 9")]
    [InlineData("customers.maxDepotTime", Demand, Demand + ", 'maxDepotTime': 9")]
    [InlineData("depots.latest", "'capacity': 50", "'latest': 9")]
    [InlineData("vehicle.latest", "'fixedCost': 5", "'latest': 9")]
    [InlineData("vehicle.costPerTime", "'fixedCost': 5", "'costPerTime': 9")]
    [InlineData("maxDuration", OneVehicle, TwoKinds, "'count': 1", "'maxDuration': 9")]
    public void On_the_globe_a_rule_on_time_needs_a_speed(string rule, params string[] changes)
    {
        string json = Problems.Line.With("'x'", "'latitude'", "'y'", "'longitude'").With(changes);
        Assert.Contains($"speed: is missing: with latitude and longitude, {rule} would rest", OnlyError(json));
        var withSpeed = Read(json.With("'model'", "'distance': {'speed': 60}, 'model'"));
        Assert.All(withSpeed.Vehicles, kind => Assert.Equal(60, kind.Speed));
    }

    [Theory]
    [InlineData("refill")]
    [InlineData("supply-chain")]
    public void The_usual_speed_stands_in_for_a_vehicles_own_in_other_models(string model)
    {
        Run("template", model, "--out", PathOf("p.json"));
        string speed = model == "refill" ? "vehicle.speed" : "vehicles.speed";
        string Solved(params string[] settings)
        {
            var outcome = Run(["solve", PathOf("p.json"), "--iterations", "50", "--out", "-", .. settings]);
            return JsonNode.Parse(outcome.Output)!["routes"]!.ToJsonString();
        }

        string own = Solved("--set", $"{speed}=777");
        Assert.NotEqual(own, Solved());
        Assert.Equal(own, Solved("--set", $"{speed}=", "--set", "distance.speed=777"));
    }

    [Fact]
    public void Kinds_have_a_limit_and_trips_have_none()
    {
        string Kinds(int count) =>
            $"'vehicles': [{string.Join(", ", Enumerable.Range(0, count).Select(id => $"{{'id': {id}}}"))}]";
        Assert.Equal(64, Read(Problems.Line.With(OneVehicle, Kinds(64))).Vehicles.Count);
        Assert.Contains("has more than 64 rows", OnlyError(Problems.Line.With(OneVehicle, Kinds(65))));
        var source = Parse(Problems.Line.With("'fixedCost': 5", "'maxTrips': 201"));
        Assert.Equal(201, ((LocationRoutingInstance)source.Problem).Vehicle.MaxTrips);
        Assert.Empty(source.Notes);
    }

    [Theory]
    [InlineData(OneVehicle, "'fixedCost':5,'count':3}", "--set", "vehicle.count=3")]
    [InlineData(OneVehicle, "'demand':6,'latest':'17:30'", "--set", "customers.c1.latest=17:30")]
    [InlineData(OneVehicle, "'demand':6,'split':true", "--set", "customers.split=true")]
    [InlineData(TwoKinds, "{'id':'truck','count':4}", "--set", "vehicles.truck.count=4")]
    [InlineData(TwoKinds, "'vehicles':['van','truck']", "--set", "customers.c1.vehicles=van;truck")]
    [InlineData(TwoKinds, "{'id':'van'}", "--close", "A")]
    [InlineData(TwoKinds, "{'id':'van','depot':'A'}", "--close", "B")]
    [InlineData("'vehicle': {'capacity': 9, 'depot': 'A'}", "{'capacity':9}", "--close", "A")]
    [InlineData("'vehicles': [{'id': 'van'}]", "{'id':'van','capacity':12}", "--set", "vehicle.capacity=12")]
    public void An_option_changes_a_fleet(string fleet, string written, params string[] options)
    {
        string path = Save("p.json", Problems.Line.With("'depots'", "'formatVersion': 2, 'depots'", OneVehicle, fleet));
        Assert.Equal(0, Run(["convert", path, PathOf("changed.json"), .. options]).Exit);
        Assert.Contains(written.Replace('\'', '"'), File.ReadAllText(PathOf("changed.json")));
    }

    [Theory]
    [InlineData(TwoKinds, "vehicle.count=3", "set vehicles.van.count for one, or vehicles.count for each")]
    [InlineData(OneVehicle, "vehicles.count=3", "no table of kinds; set vehicle.count")]
    [InlineData(OneVehicle, "vehicle.latest=5pm sharp", "is not a number, or a clock time")]
    [InlineData(OneVehicle, "vehicle.returns=never", "is not one of true, false")]
    public void An_option_that_does_not_fit_the_fleet_says_what_would(string fleet, string setting, string error)
    {
        string path = Save("p.json", Problems.Line.With(OneVehicle, fleet));
        Assert.Contains(error, Run("convert", path, PathOf("changed.json"), "--set", setting).Error);
    }

    [Fact]
    public void Setting_a_new_field_leaves_an_older_sheets_own_column_of_that_name()
    {
        string sheets = Path.Join(AppContext.BaseDirectory, "Formats", "Stored", "1", "own-columns");
        Assert.Equal(0, Run("convert", sheets, PathOf("p.json"), "--set", "customers.volume=2").Exit);
        var customer = ((LocationRoutingProblem)ProblemFile.Read(PathOf("p.json"))).Customers[0];
        Assert.Equal((2, null), (customer.Volume, customer.Earliest));
        Assert.Contains("\"volume\":\"70\"", customer.Extra);
    }

    [Fact]
    public void The_template_shows_every_new_field_and_uses_none()
    {
        string json = Run("template", "location-routing").Output;
        var schema = LocationRoutingTables.Schema;
        var added = schema
            .Tables.Append(schema.Settings)
            .SelectMany(table => table.Fields)
            .Where(field => field.Since > 1);
        Assert.All(added, field => Assert.Matches($"\"{field.Name.Split('.')[^1]}\": ?null", json));
        Assert.Contains("\"formatVersion\": 2", json);
        Assert.False(Read(json).HasFleetRules);
    }

    private static ProblemSource Parse(string json) => ProblemSource.Parse(Encoding.UTF8.GetBytes(json), "p");

    private static LocationRoutingInstance Read(string json) => (LocationRoutingInstance)Parse(json).Problem;

    private static string OnlyError(string json) =>
        Assert.Single(Assert.Throws<InvalidInputException>(() => Parse(json)).Errors).ToString();
}
