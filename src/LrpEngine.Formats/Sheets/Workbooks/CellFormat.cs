using System.Globalization;
using System.Text.RegularExpressions;
using ExcelNumberFormat;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>How a number is shown, as far as that changes what it means.</summary>
/// <param name="IsElapsed">For a length of time, whose hours go on past 24.</param>
/// <param name="Digits">For a format of zeros alone, which shows 7 as 007.</param>
/// <param name="HasClock">For a date's format that shows the time of day, or only that.</param>
internal readonly partial record struct CellFormat(
    bool IsDate = false,
    bool IsElapsed = false,
    int Digits = 0,
    bool HasClock = false
)
{
    private const int SecondsInDay = 86_400;
    private const int SecondsInHour = 3_600;

    // 26:00 shows as 02:00 on a clock. More days than these are a date, or a plain number in a cell meant for a time.
    private const double MostClockDays = 2;

    // Spreadsheets keep times to the millisecond. The rest is the noise of a fraction of a day.
    private const int DecimalsOfSecond = 3;

    // A longer run of zeros is no id's format, and would make each of its cells that long.
    private const int MostDigits = 30;

    // Beyond it lies the year 7000, and soon after the end of the calendar.
    private const double MostDays = 2e6;

    // From this day on, spreadsheets agree with the calendar. They count a 29 February 1900.
    private const int FirstTrueDay = 61;
    private const int DaysFrom1900To1904 = 1462;

    public static CellFormat OfCode(string code)
    {
        var format = new NumberFormat(code);
        if (!format.IsValid)
            format = new(UnquotedText().Replace(code, ""));
        bool isZeros = code.Length <= MostDigits && code.All(each => each == '0');
        bool hasClock = UnquotedText().Replace(Literal().Replace(code, ""), "").AsSpan().ContainsAny("hHsS");
        return new(format.IsDateTimeFormat, format.IsTimeSpanFormat, isZeros ? code.Length : 0, hasClock);
    }

    /// <summary>A built-in format, whose code is not saved. From 27 on, most are of Asian languages.</summary>
    public static CellFormat BuiltIn(int id) =>
        id switch
        {
            46 or 79 => new(IsElapsed: true),
            (>= 18 and <= 22) or 32 or 33 or 45 or 47 or (>= 75 and <= 80) => new(IsDate: true, HasClock: true),
            (>= 14 and <= 17) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => new(IsDate: true),
            _ => default,
        };

    /// <param name="isFrom1904">Whether the workbook counts its days from 1904, rather than from 1900.</param>
    public Cell Show(double number, bool isFrom1904)
    {
        if (IsDate || IsElapsed)
        {
            if (!(Math.Abs(number) < MostDays))
                return new($"{number}", Fault: Cell.TimeFault);
            bool isTime = IsElapsed || (HasClock && number < MostClockDays);
            return new(TimeText(number, isFrom1904), isTime ? HoursOf(number) : null, Cell.TimeFault);
        }
        bool isPadded = Digits > 1 && double.IsInteger(number);
        return new(isPadded ? number.ToString(new string('0', Digits)) : null, number);
    }

    /// <summary>To the last digit those of the same time as text.</summary>
    private static double HoursOf(double days)
    {
        double seconds = Math.Round(days * SecondsInDay, DecimalsOfSecond);
        if (seconds < 0 || !double.IsInteger(seconds))
            return seconds / SecondsInHour;
        var time = TimeSpan.FromSeconds((long)seconds);
        return ClockTime.HoursOf((int)time.TotalHours, time.Minutes, time.Seconds);
    }

    /// <summary>Text in quotes, and a colour, a condition or a language in brackets.</summary>
    [GeneratedRegex("\"[^\"]*\"|\\[[^\\]]*\\]")]
    private static partial Regex Literal();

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
        if (days < FirstTrueDay)
            return Format($"yyyy-mm-dd{time}", (double)seconds / SecondsInDay);

        // The library is several times slower, and order lines have a date in each of very many rows.
        var date = DateTime.FromOADate(isFrom1904 ? DaysFrom1900To1904 : 0).AddSeconds(seconds);
        return date.ToString($"yyyy-MM-dd{time.Replace('h', 'H')}", CultureInfo.InvariantCulture);
    }
}
