namespace LrpEngine.Formats.Sheets;

/// <summary>
/// What a cell holds: text, a number, both for a number that is shown with leading zeros, or a fault.
/// </summary>
/// <param name="Fault">Why it can be neither a number nor an id. That of a time has its hours beside it.</param>
internal readonly record struct Cell(string? Text = null, double? Number = null, string? Fault = null)
{
    public const string TimeFault =
        "is formatted as a date or a time; give a plain number, such as 8.5 for half past eight";

    /// <summary>Of a cell that is saved as the text of a date or a time, and not as a number of days.</summary>
    public const string IsoDateFault = "is a date, where a plain number or an id should be";

    // From here on a whole number is written with an exponent, not with all its digits.
    private const double LeastWithExponent = 1e21;

    public bool IsBlank => Text is null && Number is null && Fault is null;

    /// <summary>Those of a cell that is formatted as a time.</summary>
    public double? Hours => Fault is null ? null : Number;

    /// <summary>Whether it is formatted or saved as a date. Its text then begins as 2026-03-09 does.</summary>
    public bool IsDate => Fault is TimeFault or IsoDateFault && Text is [_, _, _, _, '-', ..];

    public string AsText => Text ?? (Number is { } number ? TextOf(number) : "");

    /// <summary>Trimmed, unless a <see cref="TextGuard"/> keeps it as it is.</summary>
    /// <param name="isCsv">Whether an apostrophe may also guard against a formula.</param>
    public static Cell Of(ReadOnlySpan<char> text, bool isCsv)
    {
        var trimmed = text.Trim();
        if (trimmed.IsEmpty)
            return default;
        return new(TextGuard.IsGuarded(text, isCsv) ? text[1..].ToString() : trimmed.ToString());
    }

    /// <summary>A whole number reads without decimals, so that 7 is the same id as "7".</summary>
    private static string TextOf(double number)
    {
        bool isWhole = double.IsInteger(number) && Math.Abs(number) < LeastWithExponent;
        return number.ToString(isWhole ? "F0" : "R");
    }
}
