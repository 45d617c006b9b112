using System.Globalization;
using System.Text;

namespace LrpEngine.Tables;

/// <summary>Puts users' values into messages.</summary>
internal static class Quote
{
    // Enough to know a cell by, and the message still fits on a line or two.
    private const int LongestText = 60;

    // Outside these, the zeros would be too many to count, so a number gets an exponent.
    private const double LeastPlain = 1e-4;
    private const double LeastLarge = 1e15;

    /// <summary>
    /// With enough digits to tell a value from a limit that it breaks, and without the noise of a sum.
    /// </summary>
    public static string Number(double value)
    {
        var culture = CultureInfo.InvariantCulture;
        bool isPlain = Math.Abs(value) is 0 or (>= LeastPlain and < LeastLarge);
        if (!isPlain)
            return value.ToString("0.###########e0", culture);
        double rounded = double.Parse(value.ToString("G12", culture), culture);
        return rounded.ToString("#,0.################", culture);
    }

    /// <summary>Also spells out loose accents and invisible marks, which make two ids differ that look alike.</summary>
    public static string Text(string value)
    {
        string shown = value.Length > LongestText ? value[..LongestText] + "..." : value;
        return $"\"{SpellOut(shown, each => ActsOnTerminal(each) || IsHidden(each))}\"";
    }

    /// <summary>Spells out control characters, which would otherwise act on a terminal.</summary>
    public static string Printable(string value) => SpellOut(value, ActsOnTerminal);

    /// <summary>A control character, or a mark that turns the direction of the text.</summary>
    private static bool ActsOnTerminal(char each) =>
        char.IsControl(each) || each is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');

    /// <summary>A combining accent, a soft hyphen, a no-break or zero-width space, or a byte order mark.</summary>
    private static bool IsHidden(char each) =>
        each is (>= '\u0300' and <= '\u036f') or '\u00a0' or '\u00ad' or '\u200b' or '\ufeff';

    private static string SpellOut(string value, Predicate<char> isSpeltOut)
    {
        var text = new StringBuilder(value.Length);
        foreach (char each in value)
        {
            if (isSpeltOut(each))
                text.Append($"\\u{(int)each:x4}");
            else
                text.Append(each);
        }
        return text.ToString();
    }
}
