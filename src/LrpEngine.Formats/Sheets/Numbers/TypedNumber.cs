using System.Globalization;

namespace LrpEngine.Formats.Sheets;

[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>
/// A number as people and spreadsheets write it, with either decimal mark and any thousands separator.
/// </summary>
/// <param name="Value">With its one mark as a decimal mark, if it is ambiguous.</param>
/// <param name="Shows">The decimal mark that it proves its writer to use.</param>
/// <param name="Doubtful">The mark of a number such as 1,234, which could be either kind.</param>
internal readonly record struct TypedNumber(double Value, DecimalMarks Shows, DecimalMarks Doubtful)
{
    private const int Longest = 400;
    private const string Currencies = "$€£¥₹ \u00a0\u202f";

    /// <summary>The other reading of an ambiguous number.</summary>
    public double InThousands => Math.Round(1000 * Value);

    /// <summary>An ambiguous number as its cell has it.</summary>
    public string AsTyped =>
        Value.ToString("F3", CultureInfo.InvariantCulture).Replace('.', Doubtful == DecimalMarks.Point ? '.' : ',');

    /// <summary>Null if it is not a number.</summary>
    public static TypedNumber? Parse(ReadOnlySpan<char> text)
    {
        if (text.Length <= 15 && !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9'))
            return new(long.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture), default, default);
        if (text.Length > Longest)
            return null;
        bool isNegative = text is ['(', .., ')'];
        text = (isNegative ? text[1..^1] : text).Trim(Currencies);
        if (!isNegative && text is ['-' or '\u2212' or '+', ..])
        {
            isNegative = text[0] != '+';
            text = text[1..].TrimStart(Currencies);
        }
        int exponent = text.IndexOfAny('e', 'E') is >= 0 and var at ? at : text.Length;
        var digits = text[..exponent];
        int mark = digits.LastIndexOfAny('.', ',');
        var shows =
            mark < 0 ? DecimalMarks.None
            : digits[mark] == '.' ? DecimalMarks.Point
            : DecimalMarks.Comma;

        // A mark that comes twice groups thousands, so the decimal mark is the other one.
        if (mark >= 0 && digits.Count(digits[mark]) > 1)
        {
            mark = -1;
            shows = shows ^ (DecimalMarks.Point | DecimalMarks.Comma);
        }
        var whole = mark < 0 ? digits : digits[..mark];
        Span<char> plain = stackalloc char[text.Length + 1];
        if (!TryUngroup(whole, plain, out int length))
            return null;
        bool isDoubtful =
            length == whole.Length
            && length is >= 1 and <= 3
            && whole[0] != '0'
            && mark >= 0
            && digits.Length - mark == 4
            && exponent == text.Length;
        if (mark >= 0)
            plain[length++] = '.';
        var rest = text[(mark < 0 ? exponent : mark + 1)..];
        rest.CopyTo(plain[length..]);
        if (
            !double.TryParse(
                plain[..(length + rest.Length)],
                NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
                CultureInfo.InvariantCulture,
                out double value
            )
        )
            return null;
        return new(isNegative ? -value : value, isDoubtful ? default : shows, isDoubtful ? shows : default);
    }

    /// <summary>Groups have three digits, or two as in India, and one kind of separator.</summary>
    private static bool TryUngroup(ReadOnlySpan<char> whole, Span<char> plain, out int length)
    {
        length = 0;
        char separator = '\0';
        int group = 0;
        foreach (char each in whole)
        {
            if (char.IsAsciiDigit(each))
                (plain[length++], group) = (each, group + 1);
            else if (
                separator == 0
                    ? !".,' \u00a0\u202f\u2009\u2019".Contains(each) || group is 0 or > 3 || whole[0] == '0'
                    : each != separator || group is not (2 or 3)
            )
                return false;
            else
            {
                separator = each;
                group = 0;
            }
        }
        return separator == 0 || group == 3;
    }
}
