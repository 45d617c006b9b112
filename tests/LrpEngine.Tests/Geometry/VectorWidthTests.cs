using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Geometry;

/// <summary>The runtime picks its vectors as it starts, so each width needs a process of its own.</summary>
public sealed class VectorWidthTests : Scratch
{
    public static TheoryData<string, string> ExamplesAndWidths()
    {
        string[] settings =
        [
            "DOTNET_MaxVectorTBitWidth=512",
            "DOTNET_EnableAVX512=0",
            "DOTNET_EnableAVX=0",
            "DOTNET_EnableHWIntrinsic=0",
        ];
        TheoryData<string, string> cases = [];
        foreach (string example in Directory.GetFiles(Path.GetDirectoryName(Example)!))
        {
            foreach (string setting in settings)
                cases.Add(Path.GetFileName(example), setting);
        }

        return cases;
    }

    [Fact]
    public void A_variable_turns_the_vectors_off()
    {
        using var profile = Child.LrpUnder("LRP_SIMD=0", Folder, "profile", Example, "--iterations", "100");
        Assert.Equal(0, profile.Ends());
        Assert.Contains(profile.Output, line => line.Contains("Vector width: 32 bits", StringComparison.Ordinal));
    }

    /// <summary>A solve fails if the checker refuses its plan, or prices it differently.</summary>
    [Theory]
    [MemberData(nameof(ExamplesAndWidths))]
    public void Every_example_is_solved_at_every_vector_width_and_with_none(string example, string setting)
    {
        string path = Path.Join(Path.GetDirectoryName(Example), example);
        using var solve = Child.LrpUnder(setting, Folder, "solve", path, "--iterations", "3000", "--threads", "1");
        Assert.True(solve.Ends() == 0, string.Join('\n', solve.Error));
        Assert.Contains(solve.Output, line => line.Contains("The plan is checked", StringComparison.Ordinal));
    }
}
