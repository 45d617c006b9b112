using System.Text;

namespace LrpEngine.Formats;

/// <summary>The files that are built into this assembly.</summary>
internal static class Resources
{
    public static string Text(string name)
    {
        var resource = typeof(Resources).Assembly.GetManifestResourceStream(name)
            ?? throw new ArgumentException($"{name} is not built in.", nameof(name));
        using var reader = new StreamReader(resource, Encoding.UTF8);
        return reader.ReadToEnd();
    }
}
