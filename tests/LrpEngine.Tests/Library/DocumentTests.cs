using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LrpEngine.Tests.Library;

public sealed class DocumentTests
{
    // It takes the place of the real one, which other tests may be writing to.
    private const string Prelude = """
        global using System; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Collections.Generic;
        public static class Console
        {
            public static readonly StringWriter Out = new() { NewLine = "\n" };
            public static void WriteLine(object? line) => Out.WriteLine(line);
        }
        """;

    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(AppContext.BaseDirectory, "*.md", SearchOption.AllDirectories)
                .Where(path => Blocks(path, "csharp").Length > 0)
                .Select(path => Path.GetRelativePath(AppContext.BaseDirectory, path)),
        ];

    /// <summary>
    /// A page's C# blocks are one program, with only the public types. It must print the page's text blocks.
    /// </summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void The_code_of_a_page_runs_and_prints_what_the_page_says(string page)
    {
        string path = Path.Join(AppContext.BaseDirectory, page);
        var program = Compile(ProgramOf(Blocks(path, "csharp")));
        program.EntryPoint!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null);
        object? printed = program.GetType("Console")!.GetField("Out")!.GetValue(null);
        Assert.Equal(string.Concat(Blocks(path, "text")), $"{printed}");
    }

    [Fact]
    public void The_notices_name_every_package_that_the_command_ships()
    {
        string notices = File.ReadAllText(Path.Join(AppContext.BaseDirectory, "THIRD-PARTY-NOTICES.txt"));
        string[] words = Regex.Split(notices.Split("Google.OrTools brings")[0], @"[\s,]+");

        // A name also stands for the packages below it, but a vendor's alone does not.
        string[] names = [.. words.Except(["Microsoft", "Google"])];
        bool IsNamed(string package) =>
            names.Any(name => $"{package}.".StartsWith($"{name}.", StringComparison.Ordinal));
        string[] shipped = ShippedPackages();
        Assert.Contains("Google.OrTools", shipped);
        Assert.DoesNotContain(shipped, package => !IsNamed(package));
    }

    private static string[] ShippedPackages()
    {
        var dependencies = JsonNode.Parse(File.ReadAllText(Path.Join(AppContext.BaseDirectory, "lrp.deps.json")))!;
        var packages = dependencies["targets"]!.AsObject().First().Value!.AsObject();
        var names = packages.Where(each => each.Value!["runtime"] is not null).Select(each => each.Key.Split('/')[0]);
        return [.. names.Where(name => !name.StartsWith("lrp", StringComparison.OrdinalIgnoreCase))];
    }

    /// <summary>The blocks' usings, then their statements, then their types, as the compiler wants them.</summary>
    private static string ProgramOf(string[] blocks)
    {
        var units = Array.ConvertAll(blocks, code => SyntaxFactory.ParseCompilationUnit(code));
        var usings = units.SelectMany(unit => unit.Usings).Select(each => $"{each}").Distinct();
        var members = units.SelectMany(unit => unit.Members).OrderBy(member => member is not GlobalStatementSyntax);
        return string.Join('\n', usings.Concat(members.Select(member => $"{member}")));
    }

    /// <summary>A warning fails the test too.</summary>
    private static Assembly Compile(string source)
    {
        string[] libraries = $"{AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")}".Split(Path.PathSeparator);
        var compilation = CSharpCompilation.Create(
            "Page",
            [CSharpSyntaxTree.ParseText(Prelude), CSharpSyntaxTree.ParseText(source)],
            libraries.Select(file => MetadataReference.CreateFromFile(file)),
            new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable)
        );
        using var image = new MemoryStream();
        var found = compilation.Emit(image).Diagnostics;
        var faults = found.Where(each => each.Severity >= DiagnosticSeverity.Warning && each.Id != "CS1701");
        Assert.Empty(faults.Select(each => $"{each}"));
        return Assembly.Load(image.ToArray());
    }

    private static string[] Blocks(string path, string language)
    {
        var block = new Regex($"^```{language}\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline);
        return [.. block.Matches(File.ReadAllText(path)).Select(match => match.Groups[1].Value)];
    }
}
