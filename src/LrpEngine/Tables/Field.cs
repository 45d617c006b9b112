namespace LrpEngine.Tables;

internal enum FieldKind
{
    Number,
    Whole,

    /// <summary>A point in time: a number, or a <see cref="ClockTime"/>.</summary>
    Time,

    /// <summary>A number, which a sheet may also show as a clock does.</summary>
    Duration,

    /// <summary>Text that names a row. A number is read as its text.</summary>
    Id,
    Text,

    /// <summary>Kept as the text <see cref="Field.True"/> or <see cref="Field.False"/>.</summary>
    Flag,

    /// <summary>Kept as the text of an <see cref="IdList"/>.</summary>
    Ids,
}

/// <summary>A column of a table, or a setting. A setting of a group is named as in <c>vehicle.capacity</c>.</summary>
internal sealed record Field(string Name, FieldKind Kind)
{
    /// <summary>
    /// Doubles count in ones up to about 9e15, and the search's floats must hold products of such numbers.
    /// </summary>
    public const double Largest = 1e18;

    public const string True = "true";
    public const string False = "false";

    public bool IsRequired { get; init; }

    /// <summary>The table or setting beside which a required field is not needed.</summary>
    public string? UnlessGiven { get; init; }

    /// <summary>The format version that brought it.</summary>
    public int Since { get; init; } = FormatVersions.First;

    /// <summary>The format version from which it may be left out, unless it is still required.</summary>
    public int OptionalSince { get; init; } = FormatVersions.First;

    public double Least { get; init; }

    public double Most { get; init; } = Largest;

    public bool ExcludesZero { get; init; }

    /// <summary>The least value above 0, for a number that others are divided by.</summary>
    public double Smallest { get; init; }

    /// <summary>Whether null stands for infinity. Elsewhere it is the same as leaving the field out.</summary>
    public bool NullIsInfinite { get; init; }

    /// <summary>Whether an id may be a date, which a <see cref="DayColumn"/> then spells in one way.</summary>
    public bool MayBeDate { get; init; }

    /// <summary>The values that a text may have; any, if empty.</summary>
    public string[] Choices { get; init; } = [];

    /// <summary>Values that users may well try, each with the reason why it is refused.</summary>
    public (string Value, string Reason)[] Refused { get; init; } = [];

    public bool IsNumeric => Kind is FieldKind.Number or FieldKind.Whole or FieldKind.Time or FieldKind.Duration;

    public bool IsCoordinate => Name is "x" or "y" or "latitude" or "longitude";

    public static Field Number(string name) => new(name, FieldKind.Number);

    public static Field Positive(string name) => new(name, FieldKind.Number) { ExcludesZero = true };

    public static Field Whole(string name) => new(name, FieldKind.Whole) { Most = int.MaxValue };

    public static Field Time(string name) => new(name, FieldKind.Time);

    public static Field Duration(string name) => new(name, FieldKind.Duration);

    public static Field Flag(string name) => new(name, FieldKind.Flag) { Choices = [True, False] };

    public static Field Ids(string name) => new(name, FieldKind.Ids);

    public static Field Id(string name) => new(name, FieldKind.Id);

    public static Field Day(string name) => Id(name) with { MayBeDate = true };

    public static Field Text(string name, params string[] choices) => new(name, FieldKind.Text) { Choices = choices };

    public Field Required() => this with { IsRequired = true };

    public Field NewIn(int version) => this with { Since = version };

    /// <summary>The same as a setting of a group.</summary>
    public Field In(string group) => this with { Name = $"{group}.{Name}" };

    /// <summary>As a format version has it. In the first, a duration is a number like any other.</summary>
    public Field AsOf(int version) =>
        this with
        {
            IsRequired = IsRequired || version < OptionalSince,
            Kind = Kind == FieldKind.Duration && version == FormatVersions.First ? FieldKind.Number : Kind,
        };

    /// <summary>For a number that others are divided by: its inverse must not pass <see cref="Largest"/>.</summary>
    public Field Divisor() => this with { Smallest = 1 / Largest };

    /// <summary>Why the field cannot have this value, or null if it can.</summary>
    public string? Objection(double value)
    {
        if (!double.IsFinite(value))
            return "is not a finite number";
        if (value < 0 && Least == 0)
            return $"{Quote.Number(value)} is negative";
        if (value < Least || value > Most)
            return $"{Quote.Number(value)} is outside the range {Quote.Number(Least)} to {Quote.Number(Most)}";
        if (value == 0 && ExcludesZero)
            return "must be more than 0";
        if (value > 0 && value < Smallest)
            return $"{Quote.Number(value)} is below {Quote.Number(Smallest)}, the least that the engine takes";
        if (Kind == FieldKind.Whole && value != Math.Floor(value))
            return $"{Quote.Number(value)} is not a whole number";
        return null;
    }

    /// <inheritdoc cref="Objection(double)"/>
    public string? Objection(string value)
    {
        if (Kind == FieldKind.Id)
            return string.IsNullOrWhiteSpace(value) ? "an id cannot be blank" : null;
        if (Choices.Length == 0 || Array.IndexOf(Choices, value) >= 0)
            return null;
        foreach (var (refused, reason) in Refused)
        {
            if (refused.Equals(value, StringComparison.OrdinalIgnoreCase))
                return $"{Quote.Text(value)} {reason}";
        }
        return $"{Quote.Text(value)} is not one of {string.Join(", ", Choices)}{Spelling.Hint(value, Choices)}";
    }
}
