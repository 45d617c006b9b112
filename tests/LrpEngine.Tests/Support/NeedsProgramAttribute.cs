namespace LrpEngine.Tests.Support;

/// <summary>A test that needs one of some programs on the path, and is skipped without.</summary>
[AttributeUsage(AttributeTargets.Method)]
public class NeedsProgramAttribute : FactAttribute
{
    public NeedsProgramAttribute(params string[] names) =>
        Skip = Find(names) is null ? $"It needs {string.Join(" or ", names)} on the path." : null;

    /// <summary>Another program that it needs as well.</summary>
    public string? And
    {
        get;
        set
        {
            field = value;
            Skip ??= value is not null && Find(value) is null ? $"It needs {value} on the path." : null;
        }
    }

    public static string? Find(params string[] names) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(folder => names.Select(name => Path.Join(folder, name)))
            .FirstOrDefault(File.Exists);
}
