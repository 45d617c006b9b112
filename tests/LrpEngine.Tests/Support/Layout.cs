using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LrpEngine.Tests.Support;

/// <summary>Which folder of <c>src/LrpEngine</c> may use which.</summary>
internal static class Layout
{
    private const string Root = "";
    private const string AnyModel = "Models/*/";
    private const string BaseModel = "Models/LocationRouting/";

    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    // A part may use itself, and those in the rows before its own.
    private static readonly string[][] Layers =
    [
        [Root],
        ["Contracts/"],
        ["Tables/", "Geometry/"],
        ["Search/"],
        ["Routing/Storage/"],
        ["Routing/Rules/"],
        ["Routing/Moves/"],
        ["Routing/Chains/"],
        ["Depots/"],
        ["Modelling/"],
        [BaseModel],
        [AnyModel],
        ["Models/ModelCatalog.cs"],
        ["Library/"],
    ];

    private static readonly MetadataReference[] Libraries =
    [
        .. $"{AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")}"
            .Split(Path.PathSeparator)
            .Where(file => Path.GetFileName(file).Split('.')[0] is "System" or "CommunityToolkit" or "MathNet")
            .Select(file => MetadataReference.CreateFromFile(file)),
    ];

    /// <summary>The files in no known folder, or else each use of something that a file may not use.</summary>
    public static string[] Faults(SourceFile[] files)
    {
        string[] strays = [.. files.Select(file => file.Path).Where(path => PartOf(path) is null)];
        if (strays.Length > 0)
            return Array.ConvertAll(strays, path => $"{path} is in no known folder");

        var trees = Array.ConvertAll(files, file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path));
        var compilation = CSharpCompilation.Create(
            "Engine",
            [CSharpSyntaxTree.ParseText(ImplicitUsings), .. trees],
            Libraries,
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
        var homes = trees
            .SelectMany(tree => EntryNames(tree).Select(name => (Name: name, tree.FilePath)))
            .ToLookup(entry => entry.Name, entry => entry.FilePath);
        return [.. trees.SelectMany(tree => FaultsIn(compilation.GetSemanticModel(tree), homes)).Distinct()];
    }

    /// <summary>
    /// Binding every name would be slow, and is needless: code reaches another folder only by naming one of its types
    /// or extensions, or through a folder that does. So only names that may mean a forbidden one are bound.
    /// </summary>
    private static IEnumerable<string> FaultsIn(SemanticModel model, ILookup<string, string> homes)
    {
        string user = model.SyntaxTree.FilePath;
        foreach (var name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
        {
            string text = name.Identifier.ValueText;
            if (homes[text].Concat(homes[text + "Attribute"]).All(home => MayUse(user, home)))
                continue;
            var info = model.GetSymbolInfo(name);
            var meanings = info.Symbol is { } symbol ? [symbol] : info.CandidateSymbols;
            if (meanings.IsEmpty)
                yield return $"{user} uses {text}, which is not found";
            foreach (string home in meanings.SelectMany(FilesOf).Where(home => !MayUse(user, home)))
                yield return $"{user} uses {text} of {home}";
        }
    }

    /// <summary>A namespace is declared all over, and belongs to no folder.</summary>
    private static IEnumerable<string> FilesOf(ISymbol symbol) =>
        symbol is INamespaceSymbol ? [] : symbol.Locations.Select(place => place.SourceTree?.FilePath).OfType<string>();

    /// <summary>The names of a file's outermost types and of its extensions.</summary>
    private static IEnumerable<string> EntryNames(SyntaxTree tree) =>
        tree.GetRoot()
            .DescendantNodes(node =>
                node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax
            )
            .Select(EntryName)
            .OfType<string>();

    private static string? EntryName(SyntaxNode node) =>
        node switch
        {
            BaseTypeDeclarationSyntax { Parent: not TypeDeclarationSyntax } type => type.Identifier.ValueText,
            DelegateDeclarationSyntax type => type.Identifier.ValueText,
            MethodDeclarationSyntax method when IsExtension(method) => method.Identifier.ValueText,
            PropertyDeclarationSyntax { Parent: ExtensionBlockDeclarationSyntax } added => added.Identifier.ValueText,
            _ => null,
        };

    private static bool IsExtension(MethodDeclarationSyntax method) =>
        method.Parent is ExtensionBlockDeclarationSyntax
        || method.ParameterList.Parameters.Any(parameter => parameter.Modifiers.Any(SyntaxKind.ThisKeyword));

    private static bool MayUse(string user, string home) =>
        PartOf(user) is { } from && PartOf(home) is { } to && (from == to || to.Layer < from.Layer);

    private static Part? PartOf(string path)
    {
        string[] names = path.Split('/');
        if (names.Length == 1)
            return new(Root, LayerOf(Root));
        foreach (string part in Layers.SelectMany(layer => layer))
        {
            if (part != Root && path.StartsWith(part, StringComparison.Ordinal))
                return new(part, LayerOf(part));
        }
        return names is ["Models", var model, _, ..] ? new(model, LayerOf(AnyModel)) : null;
    }

    private static int LayerOf(string part) => Array.FindIndex(Layers, layer => layer.Contains(part));

    private sealed record Part(string Name, int Layer);
}
