using System.Text.RegularExpressions;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Times as people and spreadsheets write them.</summary>
internal static partial class TypedTime
{
    /// <summary>In hours. Null unless the cell is formatted as a time, or is text that can only be one.</summary>
    public static double? Of(in Cell cell)
    {
        if (cell.Hours is { } hours)
            return hours;
        bool isPlainText = cell.Number is null && cell.Fault is null or Cell.IsoDateFault;
        if (!isPlainText || cell.Text is not { } text || !text.AsSpan().ContainsAny(":hHmM"))
            return null;
        return ClockTime.Parse(text) ?? ClockTime.Parse(ZeroFraction().Replace(OtherColon().Replace(text, ":"), ""));
    }

    /// <summary>Why a cell is neither a time nor a number.</summary>
    public static string Refusal(in Cell cell) =>
        cell.Fault switch
        {
            Cell.TimeFault or Cell.IsoDateFault => $"holds the date {Quote.Text(cell.AsText)}; give the time alone, "
                + "such as 08:30 or, for 02:00 of the next day, 26:00. For a plain number, clear the cell's format",
            null => $"{Quote.Text(cell.AsText)} is not {ClockTime.Expected}",
            _ => cell.Fault,
        };

    /// <summary>The h of 8h30, and the point of 8.30 pm. Without am or pm, a point may be a decimal mark.</summary>
    [GeneratedRegex(@"(?<=^\d\d?)(\s?h\s?(?=\d\d$)|\.(?=\d\d\s*[ap]))", RegexOptions.IgnoreCase)]
    private static partial Regex OtherColon();

    /// <summary>What databases add to 08:30:00.</summary>
    [GeneratedRegex(@"(?<=:\d\d:\d\d)[.,]0+$")]
    private static partial Regex ZeroFraction();
}
