using LrpEngine.Tables;

namespace LrpEngine.Cli.Display;

/// <summary>Numbers as people read them.</summary>
internal static class Figure
{
    /// <summary>Two decimals, or as many more as keep six digits of a small <paramref name="total"/>.</summary>
    public static string Money(double value, double total) =>
        value.ToString($"N{(total is > 0 and < 1000 ? Math.Min(15, 5 - (int)Math.Floor(Math.Log10(total))) : 2)}");

    /// <summary>"Opening cost", for openingCost.</summary>
    public static string Title(string name) =>
        char.ToUpperInvariant(name[0])
        + string.Concat(name[1..].Select(each => char.IsUpper(each) ? $" {char.ToLowerInvariant(each)}" : $"{each}"));

    public static string Quantity(double value) => double.IsFinite(value) ? Quote.Number(value) : "unlimited";

    /// <summary>The first few of some ids.</summary>
    public static string List(IEnumerable<string> ids)
    {
        const int Most = 8;
        string[] all = [.. ids];
        return all.Length == 0
            ? "none"
            : string.Join(", ", all.Take(Most).Select(Quote.Printable))
                + (all.Length > Most ? $" and {all.Length - Most:N0} more" : "");
    }

    public static string Share(double part, double whole) =>
        whole > 0 && double.IsFinite(whole) ? $"{100 * part / whole:F1}%" : "";
}
