using System.Text;

namespace LrpEngine.Tables;

/// <summary>Guesses which name a user meant.</summary>
internal static class Spelling
{
    // No name is this long, and counting slips takes time in proportion to both lengths.
    private const int LongestWord = 64;

    // With more slips than one in three letters, or than three in all, it is another word.
    private const int LettersPerSlip = 3;
    private const int MostSlips = 3;

    // One or two letters begin too many names.
    private const int ShortestAbbreviation = 3;

    /// <summary>The end of a message that suggests a name, or nothing.</summary>
    public static string Hint(string word, IEnumerable<string> names) =>
        Closest(word, names) is { } name ? $"; did you mean {Quote.Text(name)}?" : "";

    /// <summary>
    /// A name that is a slip or two away, or that the word abbreviates, whatever the case and the separators.
    /// </summary>
    public static string? Closest(string word, IEnumerable<string> names)
    {
        if (word.Length > LongestWord)
            return null;
        string typed = Fold(word);
        string? closest = null;
        int fewest = int.MaxValue;
        foreach (string name in names)
        {
            if (SlipsIfNear(typed, Fold(name)) is { } slips && slips < fewest)
            {
                closest = name;
                fewest = slips;
            }
        }
        return closest;
    }

    /// <summary>Whether they differ only in case and separators.</summary>
    public static bool AreAlike(string a, string b) => Fold(a) == Fold(b);

    /// <summary>Its letters and digits, in lower case.</summary>
    public static string Fold(string word)
    {
        var folded = new StringBuilder(word.Length);
        foreach (char each in word)
        {
            if (char.IsLetterOrDigit(each))
                folded.Append(char.ToLowerInvariant(each));
        }
        return folded.ToString();
    }

    /// <summary>Of a table's name.</summary>
    public static string Singular(string name) =>
        name.EndsWith("ies", StringComparison.Ordinal) ? name[..^3] + "y" : name.TrimEnd('s');

    /// <summary>
    /// The fewest letters to add, drop, change or swap. Known as the optimal string alignment distance.
    /// </summary>
    public static int Slips(string a, string b)
    {
        // Between the first i letters of a and the first j of b.
        var slips = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
            slips[i, 0] = i;
        for (int j = 0; j <= b.Length; j++)
            slips[0, j] = j;
        for (int i = 1; i <= a.Length; i++)
        {
            for (int j = 1; j <= b.Length; j++)
            {
                int addOrDrop = Math.Min(slips[i - 1, j], slips[i, j - 1]) + 1;
                int keepOrChange = slips[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                slips[i, j] = Math.Min(addOrDrop, keepOrChange);
                bool isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (isSwap)
                    slips[i, j] = Math.Min(slips[i, j], slips[i - 2, j - 2] + 1);
            }
        }
        return slips[a.Length, b.Length];
    }

    /// <summary>Null if they are too far apart. An abbreviation counts as the most slips that are allowed.</summary>
    private static int? SlipsIfNear(string typed, string name)
    {
        int allowed = Math.Min(MostSlips, (name.Length + 1) / LettersPerSlip);
        int slips = Slips(typed, name);
        if (slips <= allowed)
            return slips;
        bool isPart =
            name.StartsWith(typed, StringComparison.Ordinal) || name.EndsWith(typed, StringComparison.Ordinal);
        return isPart && typed.Length >= ShortestAbbreviation ? allowed : null;
    }
}
