using System.Globalization;
using System.Text;

namespace LrpEngine.Tables;

/// <summary>Puts users' values into messages.</summary>
internal static class Quote
{
    private const int LongestText = 60;

    /// <summary>
    /// With enough digits to tell a value from a limit that it breaks, and without the noise of a sum.
    /// </summary>
    public static string Number(double value) =>
        Math.Abs(value) is 0 or (>= 1e-4 and < 1e15)
            ? double.Parse(value.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                .ToString("#,0.################", CultureInfo.InvariantCulture)
            : value.ToString("0.###########e0", CultureInfo.InvariantCulture);

    /// <summary>Also spells out loose accents and invisible marks, which make two ids differ that look alike.</summary>
    public static string Text(string value)
    {
        static bool IsHidden(char each) => each is (>= '\u0300' and <= '\u036f') or '\u00ad' or '\u200b' or '\ufeff';
        string shown = Printable(value.Length > LongestText ? value[..LongestText] + "..." : value);
        return $"\"{string.Concat(shown.Select(each => IsHidden(each) ? $"\\u{(int)each:x4}" : $"{each}"))}\"";
    }

    /// <summary>Spells out control characters, which would otherwise act on a terminal.</summary>
    public static string Printable(string value)
    {
        var printable = new StringBuilder(value.Length);
        foreach (char each in value)
        {
            if (char.IsControl(each) || each is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069'))
                printable.Append($"\\u{(int)each:x4}");
            else
                printable.Append(each);
        }
        return printable.ToString();
    }
}
