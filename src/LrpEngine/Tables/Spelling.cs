using System.Text;

namespace LrpEngine.Tables;

/// <summary>Guesses which name a user meant.</summary>
internal static class Spelling
{
    private const int LongestWord = 64;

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
        var closest = (string?)null;
        int least = int.MaxValue;
        foreach (string name in names)
        {
            string known = Fold(name);
            int slips = Slips(typed, known);
            int allowed = Math.Min(3, (known.Length + 1) / 3);
            if (
                slips > allowed
                && typed.Length >= 3
                && (
                    known.StartsWith(typed, StringComparison.Ordinal) || known.EndsWith(typed, StringComparison.Ordinal)
                )
            )
                slips = allowed;
            if (slips <= allowed && slips < least)
            {
                closest = name;
                least = slips;
            }
        }
        return closest;
    }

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

    /// <summary>The fewest letters to add, drop, change or swap.</summary>
    public static int Slips(string a, string b)
    {
        var slips = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                slips[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(slips[i - 1, j], slips[i, j - 1]) + 1,
                            slips[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    slips[i, j] = Math.Min(slips[i, j], slips[i - 2, j - 2] + 1);
            }
        }
        return slips[a.Length, b.Length];
    }
}
