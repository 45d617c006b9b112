using System.Text;
using System.Text.RegularExpressions;
using LrpEngine.Cli;
using LrpEngine.Formats;
using LrpEngine.Formats.Sheets;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cli;

/// <summary>Neither a user's file nor a plan is lost to a write.</summary>
public sealed class OutputTests : Scratch
{
    private static readonly string[] Solve = ["solve", Example, "--iterations", "10", "--threads", "1"];

    [Theory]
    [InlineData(".json", "template", "refill", "--out")]
    [InlineData(".xlsx", "template", "refill", "--out")]
    [InlineData(".json", "generate", "refill", "--out")]
    [InlineData(".xlsx", "convert")]
    public void Each_problem_that_is_replaced_is_kept_under_a_new_name(string extension, params string[] verb)
    {
        string[] args = verb is ["convert"] ? ["convert", Example] : verb;
        foreach (string old in (string[])["old", "old2"])
        {
            var outcome = Run([.. args, Save($"p{extension}", $"edits for {old}")]);
            Assert.Equal(0, outcome.Exit);
            Assert.Contains($"is kept as {PathOf($"p.{old}{extension}")}", outcome.Error);
        }
        Assert.Equal("edits for old", File.ReadAllText(PathOf($"p.old{extension}")));
        Assert.Equal("edits for old2", File.ReadAllText(PathOf($"p.old2{extension}")));
        Assert.NotNull(ProblemFile.Read(PathOf($"p{extension}")));
    }

    [Fact]
    public void A_folder_that_is_replaced_is_kept_as_a_whole_problem()
    {
        Run("convert", Example, PathOf("p/"));
        var first = Tables("p");
        Assert.Contains(
            $"is kept as {Path.Join(PathOf("p"), "old")}",
            Run("template", "refill", "--out", PathOf("p/")).Error
        );
        var second = Tables("p");
        Run("generate", "refill", "--out", PathOf("p/"));
        Assert.Equal(first, Tables("p/old"));
        Assert.Equal(second, Tables("p/old2"));
    }

    [Theory]
    [InlineData("p.json")]
    [InlineData("p/")]
    public void Nothing_is_kept_if_nothing_changes(string name)
    {
        Run("template", "refill", "--out", PathOf(name));
        var again = Run("template", "refill", "--out", PathOf(name));
        Assert.Equal(0, again.Exit);
        Assert.DoesNotContain("kept", again.Error);
        Assert.Empty(Directory.GetFileSystemEntries(Folder, "*old*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_full_standard_error_costs_nothing()
    {
        Assert.Equal(0, Lrp.Run([.. Solve, "--out", PathOf("plan.json")], new(Stream.Null, new FullStream())));
        Assert.Equal(0, Run("check", Example, PathOf("plan.json")).Exit);
        Assert.Equal(2, Lrp.Run(["solve", PathOf("absent.json")], new(Stream.Null, new FullStream())));
    }

    [Fact]
    public void A_full_standard_output_is_an_error_after_the_plan_is_saved()
    {
        using var error = new MemoryStream();
        Assert.Equal(2, Lrp.Run([.. Solve, "--out", PathOf("plan.json")], new(new FullStream(), error)));
        Assert.Contains("standard output: cannot be written", Encoding.UTF8.GetString(error.ToArray()));
        Assert.Equal(0, Run("check", Example, PathOf("plan.json")).Exit);
    }

    [NeedsProgram("sh")]
    public void A_plan_for_a_closed_standard_output_is_saved_elsewhere()
    {
        using var lrp = InShell("exec \"$@\" >&-", [.. Solve, "--out", "-"]);
        Assert.Equal(2, lrp.Ends());
        string error = lrp.Says("standard output: cannot be written");
        string saved = Regex.Match(error, "saved as (.*) instead").Groups[1].Value;
        Assert.Equal(0, Run("check", Example, saved).Exit);
    }

    [NeedsProgram("sh")]
    public void A_limit_on_file_size_is_an_ordinary_error_and_leaves_the_old_plan()
    {
        Run([.. Solve, "--out", PathOf("plan/")]);
        var before = Tables("plan");
        Run("generate", "location-routing", "--customers", "300", "--out", PathOf("p.json"));

        // Otherwise the runtime maps its code through a file, and cannot start under so low a limit.
        using var lrp = InShell(
            "ulimit -f 4; DOTNET_EnableWriteXorExecute=0 exec \"$@\"",
            ["solve", "p.json", "--iterations", "10", "--threads", "1", "--out", "plan/", "--out", "plan.xlsx"]
        );
        Assert.Equal(2, lrp.Ends());
        Assert.Equal(2, lrp.Error.Count(line => line.EndsWith("the limit on a file's size", StringComparison.Ordinal)));
        Assert.Equal(before, Tables("plan"));
        Assert.Equal(
            ["p.json", "plan"],
            Directory.GetFileSystemEntries(Folder, "*p*").Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public void A_folder_gets_no_table_until_all_are_written()
    {
        Save("plan/summary.csv", "old");
        var before = Tables("plan");
        static IEnumerable<object?[]> Failing()
        {
            yield return ["a"];
            throw new IOException("No space left on device");
        }

        object?[] row = ["new"];
        Grid[] grids = [new("summary", ["name"], [row]), new("stops", ["name"], Failing())];
        Assert.Throws<InvalidInputException>(() => new OutputFolder(PathOf("plan"), "summary", []).Write(grids));
        Assert.Equal(before, Tables("plan"));
    }

    private Child InShell(string script, string[] args) =>
        new(
            Folder,
            "sh",
            [
                "-c",
                script,
                "sh",
                Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
                Path.Join(AppContext.BaseDirectory, "lrp.dll"),
                .. args,
            ]
        );

    private Dictionary<string, string> Tables(string folder) =>
        Directory.GetFiles(PathOf(folder)).ToDictionary(file => Path.GetFileName(file), File.ReadAllText);

    private sealed class FullStream : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) =>
            throw new IOException("No space left on device");
    }
}
