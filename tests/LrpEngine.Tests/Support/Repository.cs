namespace LrpEngine.Tests.Support;

/// <summary>A C# file, with its path from some folder and slashes in it.</summary>
internal sealed record SourceFile(string Path, string Text);

/// <summary>The checkout that the tests were built in.</summary>
internal static class Repository
{
    /// <summary>The C# files under a folder, without those that a build writes.</summary>
    public static SourceFile[] Sources(string folder)
    {
        string top = Path.Join(Root(), folder);
        return
        [
            .. Directory
                .EnumerateFiles(top, "*.cs", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(top, file).Replace('\\', '/'))
                .Where(path => !path.Split('/').Any(name => name is "bin" or "obj"))
                .Order(StringComparer.Ordinal)
                .Select(path => new SourceFile(path, File.ReadAllText(Path.Join(top, path)))),
        ];
    }

    private static string Root()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(folder.FullName, "LrpEngine.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests were built outside a checkout.");
        return folder.FullName;
    }
}
