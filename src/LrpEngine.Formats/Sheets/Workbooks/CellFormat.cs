using System.Globalization;
using System.Text.RegularExpressions;
using ExcelNumberFormat;

namespace LrpEngine.Formats.Sheets;

/// <summary>How a number is shown, as far as that changes what it means.</summary>
/// <param name="IsElapsed">For a length of time, whose hours go on past 24.</param>
/// <param name="Digits">For a format of zeros alone, which shows 7 as 007.</param>
internal readonly partial record struct CellFormat(bool IsDate = false, bool IsElapsed = false, int Digits = 0)
{
    private const int SecondsInDay = 86_400;

    // A longer run of zeros is no id's format, and would make each of its cells that long.
    private const int MostDigits = 30;

    // Beyond it lies the year 7000, and soon after the end of the calendar.
    private const double MostDays = 2e6;

    public static CellFormat OfCode(string code)
    {
        var format = new NumberFormat(code);
        if (!format.IsValid)
            format = new(UnquotedText().Replace(code, ""));
        bool isZeros = code.Length <= MostDigits && code.All(each => each == '0');
        return new(format.IsDateTimeFormat, format.IsTimeSpanFormat, isZeros ? code.Length : 0);
    }

    /// <summary>A built-in format, whose code is not saved. From 27 on, most are of Asian languages.</summary>
    public static CellFormat BuiltIn(int id) =>
        id switch
        {
            46 or 79 => new(IsElapsed: true),
            (>= 14 and <= 22) or 45 or 47 => new(IsDate: true),
            (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => new(IsDate: true),
            _ => default,
        };

    /// <param name="isFrom1904">Whether the workbook counts its days from 1904, rather than from 1900.</param>
    public Cell Show(double number, bool isFrom1904)
    {
        if (IsDate || IsElapsed)
        {
            return new(
                Math.Abs(number) < MostDays ? TimeText(number, isFrom1904) : $"{number}",
                Fault: "is formatted as a date or a time; give a plain number, such as 8.5 for half past eight"
            );
        }
        bool isPadded = Digits > 1 && double.IsInteger(number);
        return new(isPadded ? number.ToString(new string('0', Digits)) : null, number);
    }

    /// <summary>What spreadsheets allow and the library does not, as the T of yyyy-mm-ddThh:mm.</summary>
    [GeneratedRegex(@"\\.|[a-z]*[a-z-[ymdhs]][a-z]*|\P{IsBasicLatin}", RegexOptions.IgnoreCase)]
    private static partial Regex UnquotedText();

    /// <summary>In one spelling whatever the format, so that no reader need guess which part is the month.</summary>
    private string TimeText(double days, bool isFrom1904)
    {
        long seconds = (long)Math.Round(Math.Abs(days) * SecondsInDay);
        string minutes = seconds % 60 == 0 ? "mm" : "mm:ss";
        string Format(string code, object value) =>
            new NumberFormat(code).Format(value, CultureInfo.InvariantCulture, isFrom1904);
        if (IsElapsed || days < 0 || seconds < SecondsInDay)
            return (days < 0 ? "-" : "") + Format($"[hh]:{minutes}", TimeSpan.FromSeconds(seconds));
        string time = seconds % SecondsInDay == 0 ? "" : $" hh:{minutes}";
        return Format($"yyyy-mm-dd{time}", (double)seconds / SecondsInDay);
    }
}
