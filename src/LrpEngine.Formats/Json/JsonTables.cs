using System.Text.Json;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>Reads JSON by a schema: a table is an array of rows, and a group of settings is an object.</summary>
internal sealed class JsonTables(ProblemTables tables)
{
    private readonly JsonRows rows = new();

    // The settings and tables that the file has, also under a misspelt name, so that one slip gives one error.
    private readonly HashSet<string> given = [];

    public static ProblemTables Read(ReadOnlySpan<byte> utf8, ModelSchema schema, Diagnostics diagnostics)
    {
        var tables = new ProblemTables(schema, diagnostics);
        var reader = new JsonTables(tables);
        var json = new JsonCursor(utf8, diagnostics);
        reader.ReadObject(ref json, prefix: "");

        // Only a further read shows whether anything follows the object.
        json.Place = default;
        json.Next();
        reader.ReportMissing(diagnostics);
        reader.RefuseLaterParts(diagnostics);
        DayColumn.Settle(tables.All, diagnostics);
        return tables;
    }

    private void ReportMissing(Diagnostics diagnostics)
    {
        foreach (var setting in tables.Schema.Settings.Fields)
        {
            if (setting.IsRequired && !given.Contains(setting.Name))
                diagnostics.Error(new(Field: setting.Name), "is missing", DiagnosticCode.Missing);
        }
        foreach (var table in tables.Schema.Tables)
        {
            if (table.IsRequired && !given.Contains(table.Name))
                diagnostics.Error(new(table.Name), table.Absence, DiagnosticCode.Missing);
        }
    }

    /// <summary>A file that states no version may use all of the newest.</summary>
    private void RefuseLaterParts(Diagnostics diagnostics)
    {
        if (tables.Settings.NumbersIfAny("formatVersion")[0] is not { } stated)
            return;
        foreach (var (place, since) in tables.LaterParts().Where(part => part.Since > stated))
        {
            string fault = $"is not in format version {Quote.Number(stated)}; set formatVersion to {since}";
            diagnostics.Error(place, fault, DiagnosticCode.UnknownField);
        }
    }

    /// <param name="prefix">Empty for the whole problem; "vehicle." for the object named vehicle.</param>
    private void ReadObject(ref JsonCursor json, string prefix)
    {
        HashSet<string> seen = [];
        while (json.Next() == JsonTokenType.PropertyName)
        {
            string key = json.Text();
            string name = prefix + key;
            json.Place = new(Field: Quote.Printable(name));
            json.Next();
            if (!seen.Add(name))
                json.Error("is given twice", DiagnosticCode.Duplicate);
            ReadMember(ref json, prefix, key);
            json.Place = default;
        }
    }

    /// <summary>Reads a setting, a table or a group of settings.</summary>
    private void ReadMember(ref JsonCursor json, string prefix, string key)
    {
        string name = prefix + key;
        if (name == "$schema" && json.Token == JsonTokenType.String)
            return;
        if (name == "formatVersion" && json.Token == JsonTokenType.Number)
            JsonProblem.RequireVersion(ref json);

        // A setting of a group must stand in the group's object, and not under its full name.
        int setting = key.Contains('.') ? -1 : tables.Settings.Schema.IndexOf(name);
        if (setting >= 0)
            ReadSetting(ref json, name, setting);
        else if (json.Token == JsonTokenType.StartObject && GroupInPlaceOf(name) is { } meant)
            RefuseGroup(ref json, meant);
        else if (tables.Find(name) is { } table)
            ReadTable(ref json, table);
        else if (IsGroup(name))
            ReadGroup(ref json, name);
        else
            RefuseSetting(ref json, prefix, key);
    }

    private bool IsGroup(string name) => Array.Exists(tables.Settings.Schema.Fields, field => IsIn(name, field.Name));

    /// <summary>The group of settings that stands for a table of one row, as vehicle does for vehicles.</summary>
    private string? GroupInPlaceOf(string table) =>
        tables.Find(table) is { Schema.Keys: ["id"] } && IsGroup(Spelling.Singular(table))
            ? Spelling.Singular(table)
            : null;

    private static void RefuseGroup(ref JsonCursor json, string meant)
    {
        json.Error($"an object is not a list of rows; did you mean {Quote.Text(meant)}?");
        json.SkipValue();
    }

    private static bool IsIn(string group, string setting) => setting.StartsWith($"{group}.", StringComparison.Ordinal);

    private void ReadSetting(ref JsonCursor json, string name, int setting)
    {
        bool isGiven = rows.ReadCell(ref json, tables.Settings, row: 0, setting, json.Line);
        if (isGiven)
            given.Add(name);
    }

    private void ReadGroup(ref JsonCursor json, string name)
    {
        if (json.Token == JsonTokenType.StartObject)
            ReadObject(ref json, $"{name}.");
        else if (json.Token != JsonTokenType.Null)
            json.Expected("an object of settings");
    }

    private void ReadTable(ref JsonCursor json, Table table)
    {
        json.Place = new(table.Schema.Name);
        if (json.Token == JsonTokenType.Null)
            return;
        given.Add(table.Schema.Name);
        rows.Read(ref json, table);
    }

    private void RefuseSetting(ref JsonCursor json, string prefix, string key)
    {
        var settingNames = tables.Settings.Schema.Fields.Select(field => field.Name);
        List<string> names = [.. settingNames, .. tables.Schema.Tables.Select(table => table.Name)];
        var keys = KeysUnder(prefix, names);
        string? meant = Spelling.Closest(key, keys);
        string? misplaced = names.Find(name => IsGroupedSetting(name, key));

        string message;
        if (misplaced?.Split('.') is [var group, var own, ..])
            message = $"is not a setting here; {Quote.Text(own)} belongs in the object {Quote.Text(group)}";
        else if (meant is not null)
            message = $"is not a setting; did you mean {Quote.Text(meant)}?";
        else
            message = $"is not a setting; there are {string.Join(", ", keys)}";
        json.Error(message, DiagnosticCode.UnknownField);

        if (meant is not null)
            given.UnionWith(names.Where(name => name == prefix + meant || IsIn(prefix + meant, name)));
        json.SkipValue();
    }

    /// <summary>The keys that the object at a prefix may have.</summary>
    private static List<string> KeysUnder(string prefix, List<string> names)
    {
        var inside = names.Where(name => name.StartsWith(prefix, StringComparison.Ordinal));
        return [.. inside.Select(name => name[prefix.Length..].Split('.')[0]).Distinct()];
    }

    /// <summary>Whether a name is that of a group's setting, which the key spells with or without the group.</summary>
    private static bool IsGroupedSetting(string name, string key) =>
        name.Contains('.') && (name == key || name.EndsWith($".{key}", StringComparison.Ordinal));
}
