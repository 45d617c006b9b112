using LrpEngine.Formats;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.LocationRouting;

public sealed class NetworkGeneratorTests : Scratch
{
    [Fact]
    public void Half_of_the_customers_order_on_a_mean_day_in_three_lines_and_the_peak_is_40_percent_above()
    {
        var problem = Generate("--customers 200 --days 60");
        int[] orders = [.. problem.Calendar!.Days.Select(day => day.Orders.Length)];
        Assert.Equal((60, 140), (orders.Length, orders.Max()));
        Assert.InRange(orders.Average(), 99, 101);
        Assert.Equal(3 * orders.Sum(), ProblemSource.ReadTables(PathOf("p.json"))["orders"].Rows);
    }

    [Fact]
    public void Each_site_has_its_sizes_and_a_larger_one_costs_more_but_less_for_a_unit()
    {
        var sites = Generate("--depots 4 --sizes 3").Depots.GroupBy(depot => depot.Site).ToList();
        Assert.Equal([3, 3, 3, 3], sites.Select(rows => rows.Count()));
        Assert.All(sites.SelectMany(rows => rows.Zip(rows.Skip(1))), pair =>
            Assert.InRange(
                pair.Second.OpeningCost / pair.First.OpeningCost,
                1.1,
                0.9 * pair.Second.Capacity / pair.First.Capacity
            )
        );
    }

    [Theory]
    [InlineData("--new-depots 3", 0)]
    [InlineData("--new-depots 3 --depots 2", 2)]
    public void New_depots_stand_alone_unless_candidates_are_asked_for(string options, int candidates)
    {
        var problem = Generate(options);
        Assert.Equal((3, candidates), (problem.NewDepots?.Max, problem.Depots.Count));
    }

    [SeededProperty(MaxTest = 40)]
    public void Any_mix_of_options_gives_a_problem_that_no_proof_refuses(int seed)
    {
        var random = new Random(seed);
        string[] options =
        [
            "--sizes 3 --depots 3",
            "--new-depots 2",
            $"--plants {1 + random.Next(3)}",
            $"--days {1 + random.Next(9)}",
            "--capacity tight",
            "--windows narrow",
            "--kinds 2",
            "--rules all",
        ];
        var drawn = options
            .Where(_ => random.Next(2) == 0)
            .Append($"--customers {random.Next(40)} --seed {random.Next()}");
        Assert.Empty(Infeasibility.Reasons(Generate(string.Join(' ', drawn))));
    }

    [Fact]
    public void Too_many_lines_are_refused_before_any_is_drawn() =>
        Assert.Contains(
            "order lines",
            Run("generate", "location-routing", "--customers", "1000000", "--days", "300").Error
        );

    [Fact]
    public void The_brewery_has_every_part_of_a_network_and_a_plan()
    {
        string folder = Path.Join(AppContext.BaseDirectory, "examples", "brewery");
        var problem = (LocationRoutingInstance)ProblemSource.Read(folder).Problem;
        Assert.True(
            problem
                is { Depots: [{ Site: not null }, ..], NewDepots: not null, Plants.Count: 2, Calendar.Days.Count: 5 }
        );
        Assert.Equal(SolveStatus.Feasible, problem.Solve(new() { Iterations = 2000, Threads = 1 }).Status);
    }

    private LocationRoutingInstance Generate(string options)
    {
        var outcome = Run(["generate", "location-routing", .. options.Split(' ')]);
        return (LocationRoutingInstance)ProblemSource.Read(Save("p.json", outcome.Output)).Problem;
    }
}
