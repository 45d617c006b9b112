using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// The ways in which a header can nearly be a field's name. A key and a name are folded; words are the header's.
/// </summary>
/// <remarks>Short texts resemble each other by chance, so each way has a least length.</remarks>
internal static class NearMiss
{
    private const int ShortestWord = 3;
    private const int ShortestEnding = 4;
    private const int ShortestContainedName = 5;
    private const int ShortestNameAmongWords = 6;
    private const int ShortestNameWithTwoSlips = 8;

    // Counting slips takes time in proportion to both lengths.
    private const int LongestKey = 63;

    public static bool CanCompare(string key, string name) =>
        name.Length >= ShortestWord && key.Length is >= ShortestWord and <= LongestKey;

    /// <summary>"demnad" or "daily demnad" for demand.</summary>
    public static bool IsSlip(string key, string[] words, string name)
    {
        int allowed = name.Length < ShortestNameWithTwoSlips ? 1 : 2;
        bool IsClose(string typed) => Spelling.Slips(typed, name) <= allowed;
        return IsClose(key) || (name.Length >= ShortestNameAmongWords && words.Any(IsClose));
    }

    /// <summary>"max cap" or "depotcapacity" for capacity, and "cost" for openingCost.</summary>
    public static bool Overlaps(string key, string[] words, string name)
    {
        string stem = string.Concat(words.Except(["max", "maximum"]));
        bool beginsName = stem.Length >= ShortestWord && name.StartsWith(stem, StringComparison.Ordinal);
        bool holdsName = name.Length >= ShortestContainedName && key.Contains(name, StringComparison.Ordinal);
        bool endsName = key.Length >= ShortestEnding && name.EndsWith(key, StringComparison.Ordinal);
        return beginsName || holdsName || endsName;
    }

    /// <summary>"costs to open" for openingCost.</summary>
    public static bool HasEachWord(string[] words, string[] wordsOfName) =>
        wordsOfName.Length > 1 && wordsOfName.All(whole => words.Any(word => Abbreviates(word, whole)));

    private static bool Abbreviates(string word, string whole) =>
        word.Length >= ShortestWord && whole.StartsWith(word.TrimEnd('s'), StringComparison.Ordinal);
}
