using System.Text.RegularExpressions;
using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>The table of a problem's named scenarios, which has a row for each change.</summary>
internal static partial class ScenarioTable
{
    public const string Name = "scenarios";

    /// <summary>The name of the scenario that the others are set against.</summary>
    public const string Baseline = "Baseline";

    // As many as a sweep has values.
    private const int MostScenarios = 200;
    private const int MostRows = 10_000;

    public static readonly TableSchema Schema = new(Name, [Field.Id("scenario"), Field.Text("change")])
    {
        IsRequired = false,
        Keys = ["scenario"],
        IsSummed = true,
        MostRows = MostRows,
        Since = FormatVersions.Network,
    };

    /// <summary>The one that says what the baseline is, if any does.</summary>
    public static StatedScenario? BaselineOf(IEnumerable<StatedScenario> scenarios) =>
        scenarios.FirstOrDefault(each => IsBaseline(each.Scenario.Name));

    /// <summary>In the order of their first rows.</summary>
    /// <exception cref="InvalidInputException">The table has faults.</exception>
    public static List<StatedScenario> Read(ProblemTables tables)
    {
        var table = tables[Name];
        if (table.Rows == 0)
            return [];
        var rowsByName = RowsByName(table);
        if (rowsByName.Count > MostScenarios)
        {
            string fault = $"is one too many; the engine takes {MostScenarios} scenarios";
            table.Error(rowsByName.GetAt(MostScenarios).Value[0], "scenario", fault, DiagnosticCode.TooLarge);
        }
        List<StatedScenario> scenarios = [.. rowsByName.Select(named => Read(tables, named.Key, named.Value))];
        tables.Diagnostics.ThrowIfAny();
        return scenarios;
    }

    /// <summary>At least one.</summary>
    /// <exception cref="InvalidInputException">The table has faults, or no rows.</exception>
    public static List<StatedScenario> Require(ProblemTables tables)
    {
        if (Read(tables) is [_, ..] scenarios)
            return scenarios;
        throw tables.Diagnostics.Fatal(
            default,
            "has no scenarios; they go in a table scenarios, with the columns scenario and change. "
                + $"In sheets, formatVersion must be {Schema.Since} in settings",
            DiagnosticCode.Missing
        );
    }

    /// <summary>Faults go to the table's diagnostics.</summary>
    public static void Write(IEnumerable<Scenario?> scenarios, Table table)
    {
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        foreach (var scenario in scenarios)
        {
            if (scenario?.Name is not { } name)
            {
                table.Error(table.AddRow(0), "scenario", "needs a name", DiagnosticCode.Missing);
                continue;
            }
            foreach (string change in scenario.Changes.Select(change => $"{change}").DefaultIfEmpty(""))
            {
                var row = table.Add().With("scenario", name);
                if (change.Length > 0)
                    row.With("change", change);
            }
            if (!names.Add(name))
                table.Error(table.Rows - 1, "scenario", $"{Quote.Text(name)} is given twice", DiagnosticCode.Duplicate);
        }
    }

    /// <summary>Replaces changes. A cell in which none differs stays as it was typed.</summary>
    public static void Rewrite(ProblemTables tables, Func<ScenarioChange, ScenarioChange> replace)
    {
        var table = tables[Name];
        TextColumn cells = table.Texts("change");
        for (int row = 0; row < table.Rows; row++)
        {
            string[] typed = [.. Split(cells.At(row))];
            string[] replaced = Array.ConvertAll(typed, Replaced);
            if (!replaced.SequenceEqual(typed))
                table.Set(row, table.Schema.IndexOf("change"), string.Join("; ", replaced));
        }

        string Replaced(string text) =>
            ScenarioChange.TryParse(text) is { } change && replace(change) != change ? $"{replace(change)}" : text;
    }

    private static bool IsBaseline(string? name) => Spelling.Fold(name ?? "") is "baseline" or "today";

    /// <summary>A row without a name belongs to the scenario above it. The case of a name does not matter.</summary>
    private static OrderedDictionary<string, List<int>> RowsByName(Table table)
    {
        OrderedDictionary<string, List<int>> rows = new(StringComparer.OrdinalIgnoreCase);
        TextColumn names = table.Texts("scenario");
        string? name = null;
        for (int row = 0; row < table.Rows; row++)
        {
            name = names[row] ?? name;
            if (name is null)
                table.Error(row, "scenario", "is missing", DiagnosticCode.Missing);
            else if (!rows.TryAdd(name, [row]))
                rows[name].Add(row);
        }
        return rows;
    }

    private static StatedScenario Read(ProblemTables tables, string name, List<int> rows)
    {
        var table = tables[Name];
        TextColumn cells = table.Texts("change");
        List<ScenarioChange> changes = [];
        List<Place> places = [];
        foreach (var (row, text) in rows.SelectMany(row => Split(cells.At(row)).Select(text => (row, text))))
        {
            if (ScenarioChange.TryParse(text) is not { } change)
            {
                string fault = $"{Quote.Text(text)} is not a change, such as {ScenarioChange.Examples}";
                table.Error(row, "change", fault, DiagnosticCode.BadValue);
                continue;
            }
            if (changes.Count == MostRows)
            {
                string fault =
                    $"{Quote.Text(name)} has more than {MostRows:N0} changes, the most that the engine takes";
                throw tables.Diagnostics.Fatal(table.PlaceOf(row, "change"), fault, DiagnosticCode.TooLarge);
            }
            changes.Add(change);
            places.Add(table.PlaceOf(row, "change"));
        }
        if (!IsBaseline(name) && rows.TrueForAll(row => string.IsNullOrWhiteSpace(cells[row])))
        {
            string fault = $"{Quote.Text(name)} has no change, such as {ScenarioChange.Examples}";
            table.Error(rows[0], "change", fault, DiagnosticCode.Missing);
        }
        return new(new() { Name = name, Changes = changes }, tables.Diagnostics.File) { Places = places };
    }

    private static IEnumerable<string> Split(string cell) =>
        BetweenChanges().Split(cell).Where(text => !string.IsNullOrWhiteSpace(text));

    /// <summary>
    /// A line's end; the gap before an option of the command; or a semicolon before another change, since a list of ids
    /// may have one too.
    /// </summary>
    [GeneratedRegex(
        @"[\r\n]|\s(?=--(set|open|close|unpin)\b)|;(?=[^;=]*=|\s*(open\s|close\s|unpin\b|$))",
        RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
    )]
    private static partial Regex BetweenChanges();
}
