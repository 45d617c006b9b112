using LrpEngine.Tests.Support;

namespace LrpEngine.Tests;

public sealed class LayoutTests
{
    private const int Width = 120;

    // All in one namespace, as the public types are, so that no using gives a use away.
    private const string Declarations = """
        namespace LrpEngine;
        public class Far { public const int Limit = 1; }
        public class Box<T>;
        public class MarkAttribute : Attribute;
        public delegate void Call();
        public static class Extensions
        {
            public static int Twice(this int number) => 2 * number;
            extension(int number) { public int Half => number / 2; }
        }
        """;

    [Fact]
    public void Each_folder_of_the_engine_uses_only_those_before_it()
    {
        var files = Repository.Sources("src/LrpEngine");
        Assert.NotEmpty(files);
        AssertNone(Layout.Faults(files));
    }

    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    [InlineData("bench")]
    [InlineData("examples")]
    public void No_line_is_over_120_columns(string folder)
    {
        var files = Repository.Sources(folder);
        Assert.NotEmpty(files);
        AssertNone([
            .. from file in files
            from line in file.Text.ReplaceLineEndings("\n").Split('\n').Index()
            where line.Item.Length > Width
            select $"{folder}/{file.Path}:{line.Index + 1} has {line.Item.Length} columns",
        ]);
    }

    [Theory]
    [InlineData("Far", "Far? field;")]
    [InlineData("Far", "int field = Far.Limit;")]
    [InlineData("Far", "Func<object> field = () => new LrpEngine.Far();")]
    [InlineData("Box", "List<Box<int>>? field;")]
    [InlineData("Mark", "[Mark] int field;")]
    [InlineData("Call", "Call? field;")]
    [InlineData("Twice", "int field = 1.Twice();")]
    [InlineData("Half", "int field = 1.Half;")]
    public void Every_way_to_use_a_later_folder_is_caught(string name, string member) =>
        Assert.Equal([$"Search/A.cs uses {name} of Library/B.cs"], Planted("Search/A.cs", "Library/B.cs", member));

    [Theory]
    [InlineData("/// <see cref=\"Far\"/>\nint field;")]
    [InlineData("int Far => 1; int Near => Far;")]
    public void A_comment_or_a_namesake_is_no_use(string member) =>
        Assert.Empty(Planted("Search/A.cs", "Library/B.cs", member));

    [Theory]
    [InlineData("A.cs", "Contracts/B.cs")]
    [InlineData("Routing/Rules/A.cs", "Routing/Moves/Operators/B.cs")]
    [InlineData("Modelling/Bounds/A.cs", "Models/LocationRouting/B.cs")]
    [InlineData("Models/LocationRouting/A.cs", "Models/Refill/B.cs")]
    [InlineData("Models/Refill/A.cs", "Models/ModelCatalog.cs")]
    [InlineData("Models/ModelCatalog.cs", "Library/B.cs")]
    public void Uses_run_one_way(string earlier, string later)
    {
        Assert.Empty(Planted(later, earlier));
        Assert.Single(Planted(earlier, later));
    }

    [Theory]
    [InlineData("Tables/A.cs", "Geometry/B.cs")]
    [InlineData("Models/Refill/A.cs", "Models/SupplyChain/B.cs")]
    public void Folders_side_by_side_do_not_use_each_other(string one, string other)
    {
        Assert.Single(Planted(one, other));
        Assert.Single(Planted(other, one));
    }

    [Theory]
    [InlineData("Utils/A.cs")]
    [InlineData("Routing/A.cs")]
    [InlineData("Models/A.cs")]
    public void An_unknown_folder_is_caught(string path) =>
        Assert.Equal([$"{path} is in no known folder"], Planted(path, "B.cs"));

    private static string[] Planted(string user, string home, string member = "Far? field;") =>
        Layout.Faults([new(user, $"namespace LrpEngine;\nclass User\n{{\n{member}\n}}"), new(home, Declarations)]);

    /// <summary>Lists them all in full, which <c>Assert.Empty</c> does not.</summary>
    private static void AssertNone(string[] faults) => Assert.True(faults.Length == 0, string.Join('\n', faults));
}
