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
        global using System; global using System.IO; global using System.Linq; global using System.Threading; global using System.Collections.Generic;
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
        var blocks = Array.ConvertAll(Blocks(path, "csharp"), code => SyntaxFactory.ParseCompilationUnit(code));
        string source = string.Join(
            '\n',
            [
                .. blocks.SelectMany(block => block.Usings).Select(each => $"{each}").Distinct(),
                .. blocks
                    .SelectMany(block => block.Members)
                    .OrderBy(member => member is not GlobalStatementSyntax)
                    .Select(each => $"{each}"),
            ]
        );
        var references = $"{AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")}"
            .Split(Path.PathSeparator)
            .Select(file => MetadataReference.CreateFromFile(file));
        using var image = new MemoryStream();
        var built = CSharpCompilation
            .Create(
                "Page",
                [CSharpSyntaxTree.ParseText(Prelude), CSharpSyntaxTree.ParseText(source)],
                references,
                new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable)
            )
            .Emit(image);
        Assert.Empty(
            built
                .Diagnostics.Where(found => found.Severity >= DiagnosticSeverity.Warning && found.Id != "CS1701")
                .Select(found => $"{found}")
        );

        var program = Assembly.Load(image.ToArray());
        program.EntryPoint!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null);
        Assert.Equal(
            string.Concat(Blocks(path, "text")),
            $"{program.GetType("Console")!.GetField("Out")!.GetValue(null)}"
        );
    }

    [Fact]
    public void The_notices_name_every_package_that_the_command_ships()
    {
        string[] named = Regex.Split(
            File.ReadAllText(Path.Join(AppContext.BaseDirectory, "THIRD-PARTY-NOTICES.txt"))
                .Split("Google.OrTools brings")[0],
            @"[\s,]+"
        );
        var targets = JsonNode.Parse(File.ReadAllText(Path.Join(AppContext.BaseDirectory, "lrp.deps.json")))![
            "targets"
        ]!.AsObject();
        string[] shipped =
        [
            .. targets
                .First()
                .Value!.AsObject()
                .Where(each => each.Value!["runtime"] is not null)
                .Select(each => each.Key.Split('/')[0])
                .Where(name => !name.StartsWith("lrp", StringComparison.OrdinalIgnoreCase)),
        ];
        Assert.Contains("Google.OrTools", shipped);
        Assert.DoesNotContain(shipped, package =>
            !named.Any(name =>
                $"{package}.".StartsWith($"{name}.", StringComparison.Ordinal) && name is not ("Microsoft" or "Google")
            )
        );
    }

    private static string[] Blocks(string path, string language) =>
        [
            .. Regex
                .Matches(
                    File.ReadAllText(path),
                    $"^```{language}\n(.*?)^```",
                    RegexOptions.Singleline | RegexOptions.Multiline
                )
                .Select(match => match.Groups[1].Value),
        ];
}
