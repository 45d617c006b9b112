using System.CommandLine;

namespace LrpEngine.Cli.Commands;

/// <summary>The option <c>--threads</c>, of a search or of a worker.</summary>
internal sealed class ThreadsOption
{
    public const string Name = "--threads";
    public const string Help = "[default: all cores]";

    public Option<string> Option { get; } = Options.Whole(Name, "N", Help, 1, SolveOptions.MostThreads);

    public int Read(ParseResult parsed) => (int)(parsed.GetWhole(Option) ?? SolveOptions.AllCores);
}
