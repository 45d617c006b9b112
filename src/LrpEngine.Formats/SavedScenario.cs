using System.Text.Json;
using LrpEngine.Formats.Json;
using LrpEngine.Formats.Sheets;
using LrpEngine.Tables;

namespace LrpEngine.Formats;

/// <summary>A plan's record of the scenario that it was solved for, in JSON and in its sheet of summary.</summary>
internal static class SavedScenario
{
    private const string NameField = "scenario";
    private const string ChangesField = "whatIf";

    public static void Write(RowPerLineWriter json, Scenario scenario)
    {
        if (scenario.Name is { } name)
            json.Setting(NameField, name);
        if (scenario.Changes.Count > 0)
            json.Setting(ChangesField, WriteChanges);

        void WriteChanges(Utf8JsonWriter writer)
        {
            writer.WriteStartArray();
            foreach (var change in scenario.Changes)
                writer.WriteStringValue($"{change}");
            writer.WriteEndArray();
        }
    }

    /// <summary>For a summary.</summary>
    public static IEnumerable<(string Setting, string Value)> Rows(Scenario scenario)
    {
        if (scenario.Name is { } name)
            yield return (NameField, name);
        foreach (var change in scenario.Changes)
            yield return (ChangesField, $"{change}");
    }

    /// <summary>Other programs' plans may use either field for something of their own, which is passed over.</summary>
    /// <exception cref="InvalidInputException">It is not JSON, or lists something that is no change.</exception>
    public static Scenario Read(ReadOnlySpan<byte> utf8, string file)
    {
        var scenario = Scenario.None;
        if (utf8.IndexOf("\"scenario\""u8) < 0 && utf8.IndexOf("\"whatIf\""u8) < 0)
            return scenario;
        var diagnostics = new Diagnostics(file);
        var json = new JsonCursor(utf8, diagnostics);
        HashSet<string> seen = [];
        while (PlanValues.NextField(ref json, default, seen) is { } field)
        {
            if (field == NameField && json.Token == JsonTokenType.String)
                scenario = scenario with { Name = json.Text() };
            else if (field == ChangesField && json.Token == JsonTokenType.StartArray)
                scenario = scenario with { Changes = ReadChanges(ref json) };
            else
                json.SkipValue();
        }
        diagnostics.ThrowIfAny();
        return scenario;
    }

    /// <exception cref="InvalidInputException">A row has something that is no change.</exception>
    public static Scenario Read(SettingsSheet[] summaries, string file)
    {
        var diagnostics = new Diagnostics(file);
        List<ScenarioChange> changes = [];
        foreach (var (text, place) in summaries.SelectMany(summary => summary.TextsOf(ChangesField)))
        {
            if (ScenarioChange.TryParse(text) is { } change)
                changes.Add(change);
            else
                diagnostics.Error(place, Refusal(text), DiagnosticCode.BadValue);
        }
        diagnostics.ThrowIfAny();
        var names = summaries.SelectMany(summary => summary.TextsOf(NameField)).Select(cell => cell.Text);
        return new() { Name = names.FirstOrDefault(), Changes = changes };
    }

    private static List<ScenarioChange> ReadChanges(ref JsonCursor json)
    {
        List<ScenarioChange> changes = [];
        while (json.Next() != JsonTokenType.EndArray)
        {
            if (!json.Require(JsonTokenType.String, "text"))
                continue;
            if (ScenarioChange.TryParse(json.Text()) is { } change)
                changes.Add(change);
            else
                json.Error(Refusal(json.Text()));
        }
        return changes;
    }

    private static string Refusal(string text) =>
        $"{Quote.Text(text)} is not a change, such as {ScenarioChange.Examples}";
}
