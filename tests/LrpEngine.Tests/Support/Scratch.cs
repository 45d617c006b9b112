using System.Text;
using LrpEngine.Cli;

namespace LrpEngine.Tests.Support;

internal sealed record Outcome(int Exit, string Output, string Error);

/// <summary>A folder of its own for one test, and the command run in this process.</summary>
public abstract class Scratch : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("lrp-test-").FullName;

    protected static string Example => Path.Join(AppContext.BaseDirectory, "examples", "bakery.json");

    /// <summary>A small input that stands for a kind of fault.</summary>
    protected static string Fault(string name) => Path.Join(AppContext.BaseDirectory, "Faults", name);

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    private protected static Outcome Run(params string[] args) => Run(isTerminal: false, args);

    private protected static Outcome Run(bool isTerminal, params string[] args)
    {
        using MemoryStream output = new();
        using MemoryStream error = new();
        int exit = Lrp.Run(args, new(output, error, isTerminal, isTerminal));
        return new(exit, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    protected string PathOf(string name) => Path.Join(Folder, name);

    protected string Save(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }
}
