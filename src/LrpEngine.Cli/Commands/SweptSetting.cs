using System.Globalization;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>The one setting that a sweep varies, and its values.</summary>
internal sealed class SweptSetting
{
    /// <summary>The name for the number of open depots, which sets both of its limits.</summary>
    public const string Depots = "depots";

    private const string FewestDepots = "depotCount.min";
    private const string MostDepots = "depotCount.max";
    private const string MostNewDepots = "newDepots.max";
    private const int MostValues = 200;

    // Within these, a range's number of steps fits in a decimal.
    private const decimal LargestNumber = 1e18m;
    private const decimal SmallestStep = 1e-9m;

    private readonly ScenarioChange setting;

    // As the user typed it, for errors.
    private readonly string option;

    /// <param name="setting">Its value is a list, whose items may be ranges.</param>
    /// <exception cref="InvalidInputException">A range is wrong, or there are too many values.</exception>
    public SweptSetting(ScenarioChange setting)
    {
        this.setting = setting;
        Name = setting.IsRelative ? setting.Name + setting.Operator : setting.Name;
        option = Name == Depots ? $"--depots {setting.Value}" : setting.Option;
        string[] items = setting.Value.Split(',', StringSplitOptions.TrimEntries);
        Values = [.. items.SelectMany(item => IsRange(item) ? ValuesOfRange(item) : [item]).Distinct()];
        if (Values.Length > MostValues)
            throw new InvalidInputException(
                option,
                $"has more than {MostValues} values; give a step, as in 100..900:50"
            );
    }

    public string Name { get; }

    public string[] Values { get; }

    public static bool HasSeveralValues(ScenarioChange setting) =>
        setting.Value.Contains(',') || IsRange(setting.Value);

    /// <summary>Tries every value, so that a bad one need not wait for the runs before it.</summary>
    /// <exception cref="InvalidInputException">The problem lacks the setting, or a value does not fit it.</exception>
    public void Require(ProblemTables tables)
    {
        if (Name == Depots && tables.Settings.Schema.IndexOf(FewestDepots) < 0)
        {
            throw new InvalidInputException(
                option,
                $"a {tables.Schema.Name} problem does not choose its number of depots; vary a setting with --set"
            );
        }
        foreach (string value in Values)
            With(tables, value);
    }

    /// <summary>
    /// The tables with one value. A factor works on a copy, since the next must not come on top of it.
    /// </summary>
    public ProblemTables With(ProblemTables tables, string value)
    {
        if (setting.IsRelative)
            tables = tables.Copy();
        string[] names = Name == Depots ? [FewestDepots, MostDepots] : [setting.Name];

        // Where all depots are new ones, their number is what is asked.
        if (Name == Depots && tables["depots"].Rows == 0 && tables.Settings.NumbersIfAny(MostNewDepots)[0] is not null)
            names = [.. names, MostNewDepots];
        foreach (string name in names)
            new WhatIf(tables).Apply(new(setting.Kind, name, value), option);
        return tables;
    }

    private static bool IsRange(string text) => text.Contains("..", StringComparison.Ordinal);

    private static decimal? ParseNumber(string text)
    {
        bool isNumber = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number);
        return isNumber && Math.Abs(number) < LargestNumber ? number : null;
    }

    /// <summary>Of <c>LOW..HIGH</c> or <c>LOW..HIGH:STEP</c>. It ends once it has one value too many.</summary>
    private IEnumerable<string> ValuesOfRange(string range)
    {
        var numbers = Array.ConvertAll(range.Split(["..", ":"], StringSplitOptions.None), ParseNumber);
        if (numbers.Length == 2)
            numbers = [.. numbers, 1];
        if (numbers is not [{ } low, { } high, { } step] || high < low || step <= SmallestStep)
            throw new InvalidInputException(
                option,
                $"{Quote.Text(range)} is not a rising range, as 2..8 or 100..200:25"
            );
        int steps = (int)Math.Min(MostValues, (high - low) / step);
        return Enumerable.Range(0, steps + 1).Select(i => $"{low + i * step}");
    }
}
