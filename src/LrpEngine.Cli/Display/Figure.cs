using System.Text;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Display;

/// <summary>Numbers as people read them.</summary>
internal static class Figure
{
    private const int MostIdsListed = 8;

    // A total below this keeps so many digits. A double has no more decimals to show than the last.
    private const double SmallTotal = 1000;
    private const int DigitsOfSmallTotal = 6;
    private const int MostDecimals = 15;

    /// <summary>Two decimals, or as many more as keep six digits of a small <paramref name="total"/>.</summary>
    public static string Money(double value, double total) => value.ToString($"N{DecimalsFor(total)}");

    public static string Money(double total) => Money(total, total);

    /// <summary>"Opening cost", for openingCost.</summary>
    public static string Title(string name)
    {
        var title = new StringBuilder().Append(char.ToUpperInvariant(name[0]));
        foreach (char letter in name.AsSpan(1))
        {
            if (char.IsUpper(letter))
                title.Append(' ');
            title.Append(char.ToLowerInvariant(letter));
        }
        return title.ToString();
    }

    public static string Quantity(double value) => double.IsFinite(value) ? Quote.Number(value) : "unlimited";

    /// <summary>"1 route", or "2 routes".</summary>
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    /// <summary>The first few of some ids.</summary>
    public static string List(IEnumerable<string> ids)
    {
        string[] all = [.. ids];
        if (all.Length == 0)
            return "none";
        string listed = string.Join(", ", all.Take(MostIdsListed).Select(Quote.Printable));
        return all.Length > MostIdsListed ? $"{listed} and {all.Length - MostIdsListed:N0} more" : listed;
    }

    /// <summary>As in: the what-if options [unpin; close Cork].</summary>
    public static string Options(Scenario scenario) =>
        scenario.Changes.Count == 0
            ? "no what-if options"
            : $"the what-if options [{Quote.Printable(scenario.Summary)}]";

    public static string Share(double part, double whole) =>
        whole > 0 && double.IsFinite(whole) ? $"{100 * part / whole:F1}%" : "";

    /// <summary>A difference, with a plus if it is a rise.</summary>
    public static string Signed(double change, Func<double, string> show) => (change > 0 ? "+" : "") + show(change);

    public static string SignedShare(double? share) =>
        share is { } part ? Signed(part, value => Share(value, whole: 1)) : "";

    public static string Of(NetworkFigure figure, double value) =>
        figure == NetworkFigure.Length ? $"{value:N1}" : Quantity(value);

    private static int DecimalsFor(double total)
    {
        if (total is not (> 0 and < SmallTotal))
            return 2;
        int wholeDigits = (int)Math.Floor(Math.Log10(total)) + 1;
        return Math.Min(MostDecimals, DigitsOfSmallTotal - wholeDigits);
    }
}
