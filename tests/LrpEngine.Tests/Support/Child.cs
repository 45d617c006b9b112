using System.Collections.Concurrent;
using System.Diagnostics;

namespace LrpEngine.Tests.Support;

/// <summary>A real process, which ends with its test.</summary>
internal sealed class Child : IDisposable
{
    /// <summary>Only a test that has failed waits this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly Process process;

    /// <param name="folder">Its temporary folder, which keeps its workers apart from any others.</param>
    public Child(string folder, string program, params string[] args)
        : this(folder, null, program, args) { }

    /// <param name="setting">A variable of its environment, as NAME=value.</param>
    private Child(string folder, string? setting, string program, string[] args)
    {
        var start = new ProcessStartInfo(program, args)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        start.Environment["TMPDIR"] = start.Environment["TMP"] = folder;
        if (setting?.Split('=') is [var name, var value])
            start.Environment[name] = value;
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Keep(Output, line.Data);
        process.ErrorDataReceived += (_, line) => Keep(Error, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public ConcurrentQueue<string> Output { get; } = [];

    public ConcurrentQueue<string> Error { get; } = [];

    public static Child Lrp(string folder, params string[] args) => LrpUnder(null, folder, args);

    /// <param name="setting">A variable of its environment, as NAME=value.</param>
    public static Child LrpUnder(string? setting, string folder, params string[] args) =>
        new(
            folder,
            setting,
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Join(AppContext.BaseDirectory, "lrp.dll"), .. args]
        );

    /// <summary>The first line with some words, on either stream.</summary>
    public string Says(string words)
    {
        var clock = Stopwatch.StartNew();
        string? Found() => Output.Concat(Error).FirstOrDefault(line => line.Contains(words, StringComparison.Ordinal));
        while (Found() is null && !process.HasExited && clock.Elapsed < Patience)
            Thread.Sleep(20);
        if (process.HasExited)
            process.WaitForExit();
        return Found()
            ?? throw new InvalidOperationException(
                $"It never said {words}, but: {string.Join('\n', Output.Concat(Error))}"
            );
    }

    public int Ends()
    {
        Assert.True(process.WaitForExit(Patience), string.Join('\n', Error));
        process.WaitForExit();
        return process.ExitCode;
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    /// <param name="name">As a shell's <c>kill</c> takes it, such as STOP.</param>
    public void Signal(string name)
    {
        using var kill = new Child(".", "sh", "-c", $"kill -{name} {process.Id}");
        Assert.Equal(0, kill.Ends());
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static void Keep(ConcurrentQueue<string> lines, string? line)
    {
        if (line is not null)
            lines.Enqueue(line);
    }
}
