using System.CommandLine;
using System.Globalization;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>Options whose errors say what was given and what would do.</summary>
internal static class Options
{
    // About four months.
    public const double MostSeconds = 1e7;

    /// <summary>The help lists them in this order.</summary>
    public static void AddAll(this Command command, params ReadOnlySpan<Option> options)
    {
        foreach (var option in options)
            command.Add(option);
    }

    public static Argument<string> PlanFile(string name) =>
        new(name) { Description = "A plan: JSON, a workbook, a folder of CSV files or a .sol file." };

    public static Option<string> Text(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };

    public static Option<string> Number(string name, string description) =>
        Checked(name, "NUMBER", description, $"a number from 0 to {Quote.Number(Field.Largest)}", IsNumber);

    public static Option<string> Whole(string name, string value, string description, long least, long most) =>
        Checked(name, value, description, $"a whole number from {least:N0} to {most:N0}", text =>
            long.TryParse(text, CultureInfo.InvariantCulture, out long number) && number >= least && number <= most
        );

    public static Option<string> Choice(string name, string description, params string[] choices) =>
        Checked(name, string.Join('|', choices), description, $"one of {string.Join(", ", choices)}", choices.Contains);

    /// <summary>Several values, with commas between.</summary>
    public static Option<string> List(
        string name,
        string? alias,
        string value,
        string description,
        string wanted,
        Func<string, bool> isValid
    )
    {
        bool AreAllValid(string list) => list.Split(',').All(isValid);
        var option = Checked(name, value, description, $"{wanted}, with commas between", AreAllValid);
        if (alias is not null)
            option.Aliases.Add(alias);
        return option;
    }

    public static bool IsSeconds(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
        && seconds is > 0 and <= MostSeconds;

    /// <summary>All options are text to the parser: each further type would have to be compiled at start-up.</summary>
    public static Option<string> Checked(
        string name,
        string value,
        string description,
        string wanted,
        Func<string, bool> isValid
    )
    {
        var option = Text(name, value, description);
        option.Validators.Add(result =>
        {
            foreach (var token in result.Tokens)
            {
                if (!isValid(token.Value))
                    result.AddError($"{name} is {Quote.Text(token.Value)}, but it must be {wanted}");
            }
        });
        return option;
    }

    public static double? GetNumber(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;

    public static long? GetWhole(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? long.Parse(text, CultureInfo.InvariantCulture) : null;

    private static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && number is >= 0 and <= Field.Largest;
}
