using System.Text.RegularExpressions;

namespace LrpEngine.Tables;

/// <summary>A text that is shaped like a date, and what it means in each <see cref="DateOrder"/>.</summary>
/// <remarks>A reading that the calendar lacks is null. A time of day, and its zone, are dropped.</remarks>
internal sealed partial record TypedDate(DateOnly? DayFirst, DateOnly? MonthFirst, DateOnly? YearFirst)
{
    // Longer text is an id, and is not worth matching.
    private const int LongestText = 64;

    // As in POSIX, a year of two digits is in this century up to here, and else in the last.
    private const int LastShortYear = 68;

    // In English, German, French, Spanish, Italian, Portuguese and Dutch. Any other word makes the text an id, so that
    // "high 2026-03-09" and "low 2026-03-09" stay two days.
    private const string Weekday =
        @"(mon|tue|wed|thu|fri|sat|sun|\p{L}+(day|tag|dag|di|dì)|tues|thurs?"
        + @"|mo|di|mi|do|fr|sa|so|mittwoch|dimanche)\.?";

    private const string MonthName = @"(?<name>\p{L}{3,10})\.?";
    private const string DayNumber = @"(?<day>[0-9]{1,2})(st|nd|rd|th|er|\.)?";
    private const string Year = "(?<year>[0-9]{4}|[0-9]{2})";
    private const string Gap = @"[-/,\s]*(de |of )?";

    private const string Date =
        @"(?<first>[0-9]{4}|[0-9]{1,2})\s?[-/.年]\s?(?<second>[0-9]{1,2})\s?[-/.月]\s?(?<third>[0-9]{4}|[0-9]{1,2})[.日]?"
        + "|(?<first>(19|20)[0-9]{2})(?<second>0[1-9]|1[0-2])(?<third>[0-3][0-9])(T?[0-9]{4}([0-9]{2})?)?"
        + $"|{DayNumber}{Gap}{MonthName}{Gap}{Year}"
        + $@"|{MonthName}{Gap}{DayNumber}[-/,\s]+{Year}"
        + $"|(?<year>[0-9]{{4}}){Gap}{MonthName}{Gap}{DayNumber}";

    private const string Time = @"[-T\s,:_]+(at )?[0-9]{1,2}([:.h][0-9]{2}|\s?[ap]m).*|Z";

    // Each month's names in the same languages. Three letters or more of one will do.
    private static readonly string[][] Months =
    [
        ["january", "januar", "jänner", "janvier", "enero", "gennaio", "janeiro", "januari"],
        ["february", "februar", "février", "fevrier", "febrero", "febbraio", "fevereiro", "februari"],
        ["march", "märz", "maerz", "mrz", "mars", "marzo", "março", "maart", "mrt"],
        ["april", "avril", "abril", "aprile"],
        ["may", "mayo", "maggio", "maio", "mei"],
        ["june", "juni", "juin", "junio", "giugno", "junho"],
        ["july", "juli", "juillet", "julio", "luglio", "julho"],
        ["augustus", "août", "aout", "agosto"],
        ["september", "septembre", "septiembre", "settembre", "setembro"],
        ["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
        ["november", "novembre", "noviembre", "novembro"],
        ["december", "dezember", "décembre", "decembre", "diciembre", "dicembre", "dezembro"],
    ];

    /// <summary>Whether it means one date in any column.</summary>
    public bool IsClear { get; private init; }

    public bool Exists => (DayFirst ?? MonthFirst ?? YearFirst) is not null;

    public DateOnly? In(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => DayFirst,
            DateOrder.MonthFirst => MonthFirst,
            _ => YearFirst,
        };

    /// <summary>Null for any other text.</summary>
    public static TypedDate? Parse(string text)
    {
        // The pattern is dear to set up, and most problems have one of these.
        if (DateOnly.TryParseExact(text, "O", out var date))
            return Clear(date);
        if (text.Length > LongestText || !text.AsSpan().ContainsAnyInRange('0', '9'))
            return null;
        if (Pattern().Match(text) is not { Success: true, Groups: var parts })
            return null;
        if (!parts["name"].Success)
            return OfNumbers(parts["first"].Value, parts["second"].Value, parts["third"].Value);
        return MonthOf(parts["name"].Value) is { } month
            ? Clear(DateOf(parts["year"].Value, month, int.Parse(parts["day"].Value)))
            : null;
    }

    /// <summary>What stands before a clock time, so that the lines of one day need be parsed only once.</summary>
    public static ReadOnlySpan<char> BeforeClock(ReadOnlySpan<char> text)
    {
        int colon = text.IndexOf(':');
        if (colon < 0 || text[colon..] is not [_, >= '0' and <= '5', >= '0' and <= '9', ..])
            return text;
        var before = text[..colon].TrimEnd("0123456789");
        return colon - before.Length is 1 or 2 && before is [.., ' ' or 'T'] ? before.TrimEnd(" T,") : text;
    }

    private static TypedDate Clear(DateOnly? date) => new(date, date, date) { IsClear = true };

    private static TypedDate? OfNumbers(string first, string second, string third)
    {
        int middle = int.Parse(second);
        if (first.Length == 4)
            return Clear(DateOf(first, middle, int.Parse(third)));
        if (third.Length == 1)
            return null;
        bool mayStartWithYear = first.Length == 2 && third.Length == 2;
        return new(
            DayFirst: DateOf(third, middle, int.Parse(first)),
            MonthFirst: DateOf(third, int.Parse(first), middle),
            YearFirst: mayStartWithYear ? DateOf(first, middle, int.Parse(third)) : null
        );
    }

    private static DateOnly? DateOf(string yearText, int month, int day)
    {
        int year = int.Parse(yearText);
        if (yearText.Length == 2)
            year += year <= LastShortYear ? 2000 : 1900;
        bool exists = year > 0 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new(year, month, day) : null;
    }

    /// <summary>Null unless the name begins the names of just one month.</summary>
    private static int? MonthOf(string typed)
    {
        Predicate<string[]> hasIt = names =>
            Array.Exists(names, name => name.StartsWith(typed, StringComparison.OrdinalIgnoreCase));
        int first = Array.FindIndex(Months, hasIt);
        return first >= 0 && first == Array.FindLastIndex(Months, hasIt) ? first + 1 : null;
    }

    [GeneratedRegex(
        $@"^\s*({Weekday},?\s+)?({Date})(,?\s+{Weekday})?({Time})?\s*$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
