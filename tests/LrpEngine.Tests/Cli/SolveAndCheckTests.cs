using System.Diagnostics;
using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cli;

public sealed class SolveAndCheckTests : Scratch
{
    private string Line => Save("line.json", Problems.Line);

    [Fact]
    public void The_example_is_solved_and_check_accepts_its_plan()
    {
        var solved = Run("solve", Example, "--iterations", "20000", "--out", PathOf("plan.json"));
        var judged = Run("check", Example, PathOf("plan.json"));
        Assert.Equal((0, 0), (solved.Exit, judged.Exit));
        Assert.Contains("Open depot", solved.Output);
        var saved = JsonNode.Parse(File.ReadAllText(PathOf("plan.json")))!;
        Assert.Contains($"Cost {(double)saved["cost"]!:0.######},", judged.Output);
        Assert.Equal([PathOf("plan.json")], Directory.GetFiles(Folder));
    }

    [Fact]
    public void A_dash_writes_the_plan_alone_to_standard_output_with_the_users_extras()
    {
        string problem = Save("p.json", Problems.Line.With("'demand': 6", "'demand': 6, 'extra': {'gate': [7, 'é']}"));
        var outcome = Run("solve", problem, "--iterations", "500", "--out", "-");
        var plan = JsonNode.Parse(outcome.Output)!;
        Assert.Equal(
            ("location-routing", 1, 190),
            ((string?)plan["model"], (int)plan["formatVersion"]!, (double)plan["cost"]!)
        );
        Assert.Equal("é", (string?)plan["customerExtras"]![0]!["extra"]!["gate"]![1]);
        Assert.Contains("Cost 190,", outcome.Error);
    }

    [Fact]
    public void A_run_by_iterations_repeats_byte_for_byte()
    {
        string Plan(string threads) =>
            Run("solve", Example, "--iterations", "9000", "--seed", "4", "--threads", threads, "--out", "-").Output;
        Assert.Contains("\"routes\"", Plan("1"));
        Assert.Equal(Plan("1"), Plan("3"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_id_is_neither_markup_nor_an_escape_sequence(bool isTerminal)
    {
        var outcome = Run(
            isTerminal,
            "solve",
            Save("p.json", Problems.Line.With("'A'", "'[red]\\u001b[2J'")),
            "--iterations",
            "500"
        );
        Assert.Contains("[red]\\u001b[2J", outcome.Output);
        Assert.DoesNotContain("\u001b[2J", outcome.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, "is infeasible:", "'demand': 6", "'demand': 60")]
    [InlineData(2, "customers, row 1, demand: -6 is negative", "'demand': 6", "'demand': -6")]
    [InlineData(3, "No feasible plan", "'capacity': 50", "'capacity': 8", "300}", "300, 'capacity': 8}")]
    public void A_failure_has_its_exit_code_and_leaves_an_old_plan_alone(
        int exit,
        string message,
        params string[] changes
    )
    {
        string problem = Save("p.json", Problems.Line.With(changes));
        var outcome = Run("solve", problem, "--iterations", "500", "--out", Save("plan.json", "old"));
        Assert.Equal((exit, "", "old"), (outcome.Exit, outcome.Output, File.ReadAllText(PathOf("plan.json"))));
        Assert.Contains(message, outcome.Error);
    }

    [Theory]
    [InlineData("--time is \"0\", but it must be a number of seconds above 0", "--time", "0")]
    [InlineData("--time is \"NaN\"", "--time", "NaN")]
    [InlineData("--threads is \"0\"", "--threads", "0")]
    [InlineData("--search is \"genetic\", but it must be one of anneal, tabu, both", "--search", "genetic")]
    [InlineData("--lanes needs --iterations", "--lanes", "16")]
    [InlineData("--lanes is \"0\"", "--iterations", "5", "--lanes", "0")]
    [InlineData("give --time or --iterations, not both", "--time", "1", "--iterations", "5")]
    [InlineData("\"--thread\" is not understood; did you mean \"--threads\"?", "--thread", "2")]
    [InlineData("--out", "--out")]
    public void Bad_usage_exits_with_2(string message, params string[] options)
    {
        var outcome = Run(["solve", Line, .. options]);
        Assert.Equal((2, ""), (outcome.Exit, outcome.Output));
        Assert.Contains(message, outcome.Error);
    }

    [Theory]
    [InlineData("nowhere/plan.json", "cannot be written")]
    [InlineData("line.json/", "is a file, but CSV goes into a folder")]
    [InlineData("line.json", "is an input")]
    public void An_output_that_cannot_be_written_is_refused_before_the_search(string target, string message)
    {
        var outcome = Run("solve", Line, "--time", "100000", "--out", PathOf(target));
        Assert.Equal(2, outcome.Exit);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void A_write_that_fails_half_way_leaves_the_old_file()
    {
        using var file = OutputFile.Claim(Save("plan.json", "old"));
        Assert.Throws<InvalidInputException>(() =>
            file.Write(stream =>
            {
                stream.Write(new byte[100_000]);
                throw new IOException("disk full");
            })
        );
        Assert.Equal(["old"], Directory.GetFiles(Folder).Select(File.ReadAllText));
    }

    [Theory]
    [InlineData(
        0,
        "Cost 190,",
        "{'routes': [{'depot': 'A', 'stops': ['c1']}, {'depot': 'A', 'stops': ['c2', 'c3'], 'colour': [1]}]}"
    )]
    [InlineData(
        0,
        "Cost 490,",
        "{'openDepots': ['B'], 'routes': [{'depot': 'A', 'stops': ['c1']}, {'depot': 'A', 'stops': ['c2', 'c3']}]}"
    )]
    [InlineData(1, "The plan breaks 3 rules", "{'cost': 5, 'routes': [{'depot': 'A', 'stops': ['c1', 'c2']}]}")]
    [InlineData(1, "for the model \"refill\"", "{'model': 'refill', 'routes': []}")]
    [InlineData(
        2,
        "routes, row 1, stops: is missing; is \"stop\" meant for it?",
        "{'routes': [{'depot': 'A', 'stop': ['c1']}]}"
    )]
    [InlineData(2, "did you mean \"openDepots\"?", "{'open_depots': ['B'], 'routes': []}")]
    [InlineData(2, "routes: is missing", "{}")]
    [InlineData(2, "cut off", "{'routes': [{'depot': 'A', 'stops': ['c1'")]
    public void Check_prices_a_plan_or_says_what_is_wrong(int exit, string message, string plan)
    {
        var outcome = Run("check", Line, Save("plan.json", plan.Replace('\'', '"')));
        Assert.Equal(exit, outcome.Exit);
        Assert.Contains(message, exit == 2 ? outcome.Error : outcome.Output);
    }

    [UnixFact]
    public async Task A_signal_writes_the_best_plan_so_far()
    {
        string[] args =
        [
            Path.Join(AppContext.BaseDirectory, "lrp.dll"),
            "solve",
            Example,
            "--time",
            "100000",
            "--out",
            PathOf("plan.json"),
        ];
        using var process = Process.Start(
            new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", args)
            {
                RedirectStandardError = true,
                RedirectStandardOutput = true,
            }
        )!;
        try
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
            await WaitForFirstPlan(process, patience.Token);
            using var signal = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
            await process.WaitForExitAsync(patience.Token);
            Assert.Equal(0, process.ExitCode);
        }
        finally
        {
            process.Kill();
        }
        Assert.Equal(0, Run("check", Example, PathOf("plan.json")).Exit);
        Assert.Contains("\"interrupted\":true", await File.ReadAllTextAsync(PathOf("plan.json")));
    }

    private static async Task WaitForFirstPlan(Process process, CancellationToken cancellation)
    {
        while (await process.StandardError.ReadLineAsync(cancellation) is { } line)
        {
            if (line.Contains("best", StringComparison.Ordinal))
                return;
        }
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no SIGTERM to send." : null;
    }
}
