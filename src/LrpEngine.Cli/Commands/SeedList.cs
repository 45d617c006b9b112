using System.CommandLine;

namespace LrpEngine.Cli.Commands;

/// <summary>Several seeds as one option's value, such as <c>1..5,9</c>.</summary>
internal static class SeedList
{
    private const int MostInRange = 10_000;

    public static Option<string> Option(string? alias, string description) =>
        Options.List(
            "--seeds",
            alias,
            "K,...",
            description,
            $"whole numbers, or ranges of at most {MostInRange:N0}",
            text => ParseRange(text) is not null
        );

    /// <summary>Each seed once.</summary>
    public static long[] Parse(string list) =>
        [.. list.Split(',').SelectMany(text => ParseRange(text) ?? []).Distinct()];

    /// <summary>Of one seed or a range; null if the text is neither.</summary>
    private static long[]? ParseRange(string text)
    {
        string[] ends = text.Split("..");
        if (ends.Length > 2 || !long.TryParse(ends[0], out long first) || !long.TryParse(ends[^1], out long last))
            return null;
        var count = (Int128)last - first + 1;
        if (count < 1 || count > MostInRange)
            return null;
        return [.. Enumerable.Range(0, (int)count).Select(i => first + i)];
    }
}
