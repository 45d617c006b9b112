namespace LrpEngine.Formats.Reports.Page;

/// <summary>Numbers and names as a page shows them. A number that is not finite is blank.</summary>
internal static class Wording
{
    private const int MostListed = 12;

    // From here on a double has no units digit.
    private const double Huge = 1e15;
    private const int MostDecimals = 12;

    private static readonly string[] FixedPoint =
    [
        .. Enumerable.Range(0, MostDecimals + 1).Select(count => $"N{count}"),
    ];

    /// <summary>A count, or a quantity that somebody must load: it is not rounded, short of a sum's noise.</summary>
    public static string Exact(double value)
    {
        if (double.IsInteger(value) || Math.Abs(value) is not < Huge)
            return Rounded(value, decimals: 0);
        return value.ToString(Math.Abs(value) < 1 ? "G4" : "#,0.###");
    }

    public static string Rounded(double value, int decimals)
    {
        if (!double.IsFinite(value))
            return "";
        if (Math.Abs(value) >= Huge)
            return value.ToString("0.###e0");

        // A whole number is formatted several times faster, and a large page has millions.
        double size = Math.Abs(value);
        string digits = decimals == 0 ? ((long)Math.Round(size)).ToString("N0") : size.ToString(FixedPoint[decimals]);
        return value < 0 && IsNonzero(digits) ? $"−{digits}" : digits;
    }

    public static string Rounded(double value) => Rounded(value, DecimalsFor(value));

    /// <summary>A difference, with its sign.</summary>
    public static string Signed(double value, int decimals)
    {
        string text = Rounded(value, decimals);
        return value > 0 && IsNonzero(text) ? $"+{text}" : text;
    }

    public static string Percent(double share) => double.IsFinite(share) ? $"{Rounded(100 * share, 1)}%" : "";

    /// <summary>Enough for three digits of numbers of this size.</summary>
    public static int DecimalsFor(double size) =>
        Math.Abs(size) is > 0 and < Huge
            ? Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Abs(size))), 0, MostDecimals)
            : 0;

    /// <summary>Large sums have no cents, and small ones keep three digits.</summary>
    public static int MoneyDecimalsFor(double size) =>
        Math.Abs(size) is 0 or >= 1000 ? 0 : Math.Max(2, DecimalsFor(size));

    /// <summary>"1 route", or "2 routes".</summary>
    public static string Count(double count, string noun) => $"{Exact(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"Opening cost", for openingCost.</summary>
    public static string Title(string name) =>
        char.ToUpperInvariant(name[0])
        + string.Concat(
            name.Skip(1).Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}")
        );

    /// <summary>The first few, and how many more there are.</summary>
    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        string first = string.Join(", ", all.Take(MostListed));
        return all.Length > MostListed ? $"{first} and {all.Length - MostListed:N0} more" : first;
    }

    /// <summary>A line that names a scenario and its changes.</summary>
    public static string Describe(Scenario scenario) =>
        (scenario.Name, string.Join("; ", scenario.Changes.Select(InWords))) switch
        {
            (null, "") => "Scenario: the problem as it stands",
            (null, var changes) => $"Scenario: {changes}",
            (var name, "") => $"Scenario: {name}",
            var (name, changes) => $"Scenario: {name} ({changes})",
        };

    /// <summary>Those that are not blank, with spaces between them.</summary>
    public static string Phrase(params string[] parts) => string.Join(' ', parts.Where(part => part != ""));

    /// <summary>"Load (pallets)", or only the name if the unit is blank.</summary>
    public static string Labelled(string name, string unit) => unit == "" ? name : $"{name} ({unit})";

    private static string InWords(ScenarioChange change) =>
        change.Kind == ChangeKind.Unpin ? "customers may change depot" : $"{change}";

    private static bool IsNonzero(string digits) => digits.AsSpan().ContainsAnyInRange('1', '9');
}
