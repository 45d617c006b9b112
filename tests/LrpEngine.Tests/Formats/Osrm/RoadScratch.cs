using LrpEngine.Formats;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats.Osrm;

/// <summary>A road server, and problems in Andorra.</summary>
public abstract class RoadScratch : Scratch, IAsyncLifetime
{
    private protected OsrmStandIn Server { get; } = new();

    protected string Out => PathOf("roads.json");

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync()
    {
        Server.Dispose();
        return Task.CompletedTask;
    }

    /// <summary>
    /// In the capital, where every point is near a road. More customers leave the first where they are.
    /// </summary>
    protected static LocationRoutingProblem Town(int customers)
    {
        var random = new Random(1);
        return new()
        {
            Vehicle = new() { Capacity = 10 },
            Depots =
            [
                new()
                {
                    Id = "D",
                    Latitude = 42.5075,
                    Longitude = 1.5218,
                },
            ],
            Customers =
            [
                .. Enumerable
                    .Range(0, customers)
                    .Select(at =>
                        Shop($"c{at}", 42.506 + 0.003 * random.NextDouble(), 1.52 + 0.015 * random.NextDouble())
                    ),
            ],
        };
    }

    protected static Customer Shop(string id, double latitude, double longitude) =>
        new()
        {
            Id = id,
            Latitude = Math.Round(latitude, 6),
            Longitude = Math.Round(longitude, 6),
            Demand = 1,
        };

    protected static LocationRoutingProblem Read(string path) => (LocationRoutingProblem)ProblemFile.Read(path);

    protected string Save(Problem problem)
    {
        ProblemFile.Write(PathOf("problem.json"), problem);
        return PathOf("problem.json");
    }

    private protected Outcome Roads(string path, params string[] options) =>
        Run(["roads", path, "--osrm", Server.Address, "--out", Out, .. options]);

    private protected static Outcome Done(Outcome outcome)
    {
        Assert.True(outcome.Exit == 0, outcome.Error + outcome.Output);
        return outcome;
    }
}
