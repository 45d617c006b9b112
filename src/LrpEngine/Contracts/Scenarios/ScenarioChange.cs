using System.Globalization;

namespace LrpEngine;

internal enum ChangeKind
{
    Set,
    Multiply,
    Divide,
    Add,
    Subtract,
    Open,
    Close,
    Unpin,
}

/// <summary>
/// One change of a <see cref="Scenario"/>, as one what-if option of the command makes it. A name is that of a setting,
/// such as <c>vehicle.capacity</c>; of a column, such as <c>depots.capacity</c>; or of a row's cell, such as
/// <c>depots.Cork.capacity</c>.
/// </summary>
public sealed record ScenarioChange
{
    /// <summary>The end of an error about a text that is no change.</summary>
    internal const string Examples =
        "vehicle.capacity=150, customers.demand*=1.2, depots.openingCost+=500, open ID, close ID or unpin";

    // Each stands before the equals sign of the kind that comes so many places after Multiply.
    private const string Operators = "*/+-";

    internal ScenarioChange(ChangeKind kind, string name, string value = "")
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(value);
        Kind = kind;
        Name = name;
        Value = value;
    }

    /// <summary>Frees every customer from its depot.</summary>
    public static ScenarioChange Unpin { get; } = new(ChangeKind.Unpin, "");

    internal ChangeKind Kind { get; }

    /// <summary>That of what is set, or the id of a site.</summary>
    internal string Name { get; }

    internal string Value { get; init; }

    /// <summary>Whether it works on the value that is there.</summary>
    internal bool IsRelative => Kind is >= ChangeKind.Multiply and <= ChangeKind.Subtract;

    internal bool IsOfSites => Kind is ChangeKind.Open or ChangeKind.Close or ChangeKind.Unpin;

    /// <summary>As in <c>*=</c>.</summary>
    internal string Operator => IsRelative ? $"{Operators[Kind - ChangeKind.Multiply]}=" : "=";

    /// <summary>As the command takes it.</summary>
    internal string Option =>
        Kind switch
        {
            ChangeKind.Open => $"--open {Name}",
            ChangeKind.Close => $"--close {Name}",
            ChangeKind.Unpin => "--unpin",
            _ => $"--set {this}",
        };

    /// <summary>Gives a number to a setting, a column or a cell.</summary>
    public static ScenarioChange Set(string name, double value) => new(ChangeKind.Set, name, TextOf(value));

    /// <summary>Gives a value as the command takes it, such as <c>17:30</c>. An empty one is the default.</summary>
    public static ScenarioChange Set(string name, string value) => new(ChangeKind.Set, name, value);

    /// <summary>Multiplies a setting, a column or a cell.</summary>
    public static ScenarioChange Scale(string name, double factor) => new(ChangeKind.Multiply, name, TextOf(factor));

    /// <summary>Adds to a setting, a column or a cell. The amount may be negative.</summary>
    public static ScenarioChange Add(string name, double amount) => new(ChangeKind.Add, name, TextOf(amount));

    /// <summary>Makes a depot, a plant or a facility one that must be open.</summary>
    public static ScenarioChange Open(string id) => new(ChangeKind.Open, id);

    /// <summary>Bars a depot, a site, a plant or a facility, and frees what is tied to it.</summary>
    public static ScenarioChange Close(string id) => new(ChangeKind.Close, id);

    /// <summary>Reads a text such as <c>customers.demand*=1.2</c>, <c>close Cork</c> or <c>--unpin</c>.</summary>
    /// <exception cref="FormatException">It is no change.</exception>
    public static ScenarioChange Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return TryParse(text) ?? throw new FormatException($"\"{text}\" is not a change, such as {Examples}.");
    }

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        Kind switch
        {
            ChangeKind.Open => $"open {Guarded(Name)}",
            ChangeKind.Close => $"close {Guarded(Name)}",
            ChangeKind.Unpin => "unpin",
            _ => Name + Operator + Value,
        };

    /// <summary>Null if the text is no change.</summary>
    internal static ScenarioChange? TryParse(string text)
    {
        text = text.Trim();
        string verb = string.Concat(text.TakeWhile(letter => !char.IsWhiteSpace(letter)));
        string rest = Unquoted(text[verb.Length..].Trim());

        // A word processor turns two hyphens into a dash.
        return verb.TrimStart('-', '–', '—').ToLowerInvariant() switch
        {
            "unpin" => rest.Length == 0 ? Unpin : null,
            "open" => rest.Length > 0 ? Open(rest) : null,
            "close" => rest.Length > 0 ? Close(rest) : null,
            "set" => TryParseSetting(rest),
            _ => TryParseSetting(text),
        };
    }

    /// <summary>Of <c>NAME=VALUE</c>, perhaps with an operator before the sign. Null without the sign.</summary>
    internal static ScenarioChange? TryParseSetting(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
            return null;
        int place = name.Length > 0 ? Operators.IndexOf(name[^1]) : -1;
        return place < 0 ? Set(name, value) : new(ChangeKind.Multiply + place, name[..^1].TrimEnd(), value);
    }

    private static string TextOf(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    private static string Unquoted(string text) => text is ['"', .., '"'] or ['\'', .., '\''] ? text[1..^1] : text;

    /// <summary>In quotes, if it would not be read back without them.</summary>
    private static string Guarded(string id) => Unquoted(id.Trim()) == id ? id : $"\"{id}\"";
}
