using System.Text;

namespace LrpEngine.Formats;

/// <summary>The files that are built into this assembly.</summary>
internal static class Resources
{
    public static IEnumerable<string> EndingIn(string extension) =>
        typeof(Resources)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(extension, StringComparison.Ordinal));

    public static Stream Open(string name) =>
        typeof(Resources).Assembly.GetManifestResourceStream(name)
        ?? throw new ArgumentException($"{name} is not built in.", nameof(name));

    public static string Text(string name)
    {
        using var reader = new StreamReader(Open(name), Encoding.UTF8);
        return reader.ReadToEnd();
    }
}
