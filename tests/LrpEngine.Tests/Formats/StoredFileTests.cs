using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Models;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

/// <summary>The files in Stored were written by a release, one folder for each format version. They are never written anew.</summary>
public sealed class StoredFileTests
{
    public static TheoryData<string> Models => [.. ModelCatalog.Names];

    [Theory]
    [MemberData(nameof(Models))]
    public void What_a_release_wrote_still_opens_whole(string model)
    {
        string name = Path.Join(AppContext.BaseDirectory, "Formats", "Stored", "1", model);
        var problem = ProblemFile.Read($"{name}.json");
        Assert.Equal(problem, ProblemFile.Read($"{name}.xlsx"));
        double stated = (double)JsonNode.Parse(File.ReadAllText($"{name}.plan.json"))!["cost"]!;
        Assert.All(["json", "xlsx"], form =>
        {
            var found = problem.Check(PlanFile.Read($"{name}.plan.{form}", problem));
            Assert.Empty(found.BrokenRules);
            Problems.AssertClose(stated, found.Plan.Cost);
        });
    }
}
