using System.Globalization;
using System.Runtime.CompilerServices;

namespace LrpEngine.Formats.Sheets;

[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
    Both = Point | Comma,
}

/// <summary>
/// A number as people and spreadsheets write it, with either decimal mark and any thousands separator.
/// </summary>
/// <param name="Value">With its one mark as a decimal mark, if it is ambiguous.</param>
/// <param name="Shows">The decimal mark that it proves its writer to use.</param>
/// <param name="Doubtful">The mark of a number such as 1,234, which could be either kind.</param>
internal readonly record struct TypedNumber(double Value, DecimalMarks Shows, DecimalMarks Doubtful)
{
    // Longer than any double written out in full, and short enough for the stack.
    private const int LongestText = 400;

    // A double holds every whole number of so many digits.
    private const int ExactDigits = 15;

    private const int GroupDigits = 3;

    // In India, all groups but the last.
    private const int ShortGroupDigits = 2;

    private const string CurrenciesAndSpaces = "$€£¥₹ \u00a0\u202f";
    private const string GroupSeparators = ".,' \u00a0\u202f\u2009\u2019";

    /// <summary>The other reading of an ambiguous number.</summary>
    public double InThousands => Math.Round(1000 * Value);

    /// <summary>An ambiguous number as its cell has it.</summary>
    public string AsTyped =>
        Value.ToString("F3", CultureInfo.InvariantCulture).Replace('.', Doubtful == DecimalMarks.Point ? '.' : ',');

    /// <summary>Null if it is not a number.</summary>
    public static TypedNumber? Parse(ReadOnlySpan<char> text)
    {
        if (text.Length is > 0 and <= ExactDigits && !text.ContainsAnyExceptInRange('0', '9'))
            return new(long.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture), default, default);
        if (text.Length > LongestText)
            return null;
        text = WithoutSign(text, out bool isNegative);
        int exponent = text.IndexOfAny('e', 'E');
        var mantissa = exponent < 0 ? text : text[..exponent];
        int mark = FindDecimalMark(mantissa, out var shows);
        var whole = mark < 0 ? mantissa : mantissa[..mark];

        // The number is spelt out again, as .NET reads it: digits, a point, and the decimals and exponent as they are.
        Span<char> plain = stackalloc char[text.Length + 1];
        if (!TryUngroup(whole, plain, out int wholeDigits))
            return null;
        var rest = text[whole.Length..];
        rest.CopyTo(plain[wholeDigits..]);
        if (mark >= 0)
            plain[wholeDigits] = '.';
        plain = plain[..(wholeDigits + rest.Length)];
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (!double.TryParse(plain, Style, CultureInfo.InvariantCulture, out double size))
            return null;

        double value = isNegative ? -size : size;
        bool mayBeFirstGroup = wholeDigits == whole.Length && IsFirstGroup(whole, wholeDigits);
        bool mayBeLastGroup = mark >= 0 && exponent < 0 && mantissa.Length - mark - 1 == GroupDigits;
        return mayBeFirstGroup && mayBeLastGroup
            ? new TypedNumber(value, Shows: DecimalMarks.None, Doubtful: shows)
            : new TypedNumber(value, shows, Doubtful: DecimalMarks.None);
    }

    /// <summary>Also without a currency. Accountants put a negative number in brackets.</summary>
    [MethodImpl(Compile.Inline)]
    private static ReadOnlySpan<char> WithoutSign(ReadOnlySpan<char> text, out bool isNegative)
    {
        isNegative = text is ['(', .., ')'];
        if (isNegative)
            return text[1..^1].Trim(CurrenciesAndSpaces);
        text = text.Trim(CurrenciesAndSpaces);
        if (text is not ['-' or '\u2212' or '+', ..])
            return text;
        isNegative = text[0] != '+';
        return text[1..].TrimStart(CurrenciesAndSpaces);
    }

    /// <summary>Its position, or -1.</summary>
    /// <param name="shows">The decimal mark of the number's writer, as far as it seems.</param>
    [MethodImpl(Compile.Inline)]
    private static int FindDecimalMark(ReadOnlySpan<char> mantissa, out DecimalMarks shows)
    {
        shows = DecimalMarks.None;
        int last = mantissa.LastIndexOfAny('.', ',');
        if (last < 0)
            return -1;
        bool isPoint = mantissa[last] == '.';
        if (mantissa.Count(mantissa[last]) == 1)
        {
            shows = isPoint ? DecimalMarks.Point : DecimalMarks.Comma;
            return last;
        }

        // A mark that comes twice groups thousands, so the decimal mark is the other one.
        shows = isPoint ? DecimalMarks.Comma : DecimalMarks.Point;
        return -1;
    }

    /// <summary>Whether a separator of thousands may follow the first digits of a whole part.</summary>
    [MethodImpl(Compile.Inline)]
    private static bool IsFirstGroup(ReadOnlySpan<char> whole, int digits) =>
        digits is >= 1 and <= GroupDigits && whole[0] != '0';

    /// <summary>
    /// Copies the digits of a whole part. False if they are not grouped well, by one kind of separator.
    /// </summary>
    private static bool TryUngroup(ReadOnlySpan<char> whole, Span<char> plain, out int length)
    {
        length = 0;
        char? separator = null;
        int group = 0;
        foreach (char each in whole)
        {
            if (char.IsAsciiDigit(each))
            {
                plain[length++] = each;
                group++;
                continue;
            }
            bool endsGroup = separator is null
                ? GroupSeparators.Contains(each) && IsFirstGroup(whole, group)
                : each == separator && group is ShortGroupDigits or GroupDigits;
            if (!endsGroup)
                return false;
            separator = each;
            group = 0;
        }
        return separator is null || group == GroupDigits;
    }
}
