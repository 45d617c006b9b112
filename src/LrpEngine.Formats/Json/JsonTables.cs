using System.Text;
using System.Text.Json;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>Reads JSON by a schema: a table is an array of rows, and a group of settings is an object.</summary>
internal sealed class JsonTables(ProblemTables tables)
{
    // A table of distances names each site many times; this keeps one string for each.
    private readonly HashSet<string> ids = [];

    // The settings and tables that the file has, also under a misspelt name, so that one slip gives one error.
    private readonly HashSet<string> given = [];

    public static ProblemTables Read(ReadOnlySpan<byte> utf8, ModelSchema schema, Diagnostics diagnostics)
    {
        var tables = new ProblemTables(schema, diagnostics);
        var reader = new JsonTables(tables);
        var cursor = new JsonCursor(utf8, diagnostics);
        reader.ReadSettings(ref cursor, "");
        cursor.Place = default;
        cursor.Next();
        foreach (var setting in schema.Settings.Fields)
        {
            if (setting.IsRequired && !reader.given.Contains(setting.Name))
                diagnostics.Error(new(Field: setting.Name), "is missing", DiagnosticCode.Missing);
        }
        foreach (var table in schema.Tables)
        {
            if (table.IsRequired && !reader.given.Contains(table.Name))
                diagnostics.Error(new(table.Name), "the table is missing", DiagnosticCode.Missing);
        }
        return tables;
    }

    private void ReadSettings(ref JsonCursor json, string group)
    {
        var settings = tables.Settings.Schema;
        HashSet<string> names = [];
        while (json.Next() == JsonTokenType.PropertyName)
        {
            string own = json.Text();
            string name = group + own;
            string asGroup = name + ".";
            json.Place = new(Field: Quote.Printable(name));
            var kind = json.Next();
            int field = own.Contains('.') ? -1 : settings.IndexOf(name);
            if (!names.Add(name))
                json.Error("is given twice", DiagnosticCode.Duplicate);
            if (name == "formatVersion" && kind == JsonTokenType.Number)
                JsonProblem.RequireVersion(ref json);

            if (field >= 0)
            {
                if (ReadCell(ref json, tables.Settings, 0, field, json.Line))
                    given.Add(name);
            }
            else if (name == "$schema" && kind == JsonTokenType.String)
                continue;
            else if (tables.Find(name) is { } table)
                ReadTable(ref json, table);
            else if (!Array.Exists(settings.Fields, each => each.Name.StartsWith(asGroup, StringComparison.Ordinal)))
                RefuseSetting(ref json, group, own);
            else if (kind == JsonTokenType.StartObject)
                ReadSettings(ref json, asGroup);
            else if (kind != JsonTokenType.Null)
                json.Expected("an object of settings");
            json.Place = default;
        }
    }

    private void RefuseSetting(ref JsonCursor json, string group, string name)
    {
        var all = tables
            .Settings.Schema.Fields.Select(field => field.Name)
            .Concat(tables.Schema.Tables.Select(table => table.Name))
            .ToList();
        var siblings = all.Where(each => each.StartsWith(group, StringComparison.Ordinal))
            .Select(each => each[group.Length..].Split('.')[0])
            .Distinct()
            .ToList();
        string? meant = Spelling.Closest(name, siblings);
        string? elsewhere = all.Find(each =>
            each.Contains('.') && (each == name || each.EndsWith($".{name}", StringComparison.Ordinal))
        );
        json.Error(
            elsewhere is not null
                    ? $"is not a setting here; {Quote.Text(elsewhere.Split('.')[1])} belongs in the object {Quote.Text(elsewhere.Split('.')[0])}"
                : meant is not null ? $"is not a setting; did you mean {Quote.Text(meant)}?"
                : $"is not a setting; there are {string.Join(", ", siblings)}",
            DiagnosticCode.UnknownField
        );
        if (meant is not null)
            given.UnionWith(
                all.Where(each =>
                    each == group + meant || each.StartsWith($"{group}{meant}.", StringComparison.Ordinal)
                )
            );
        json.SkipValue();
    }

    private void ReadTable(ref JsonCursor json, Table table)
    {
        json.Place = new(table.Schema.Name);
        if (json.Reader.TokenType == JsonTokenType.Null)
            return;
        given.Add(table.Schema.Name);
        if (json.Reader.TokenType != JsonTokenType.StartArray)
        {
            json.Expected("a list of rows");
            return;
        }
        byte[][] names = Array.ConvertAll(table.Schema.Fields, field => Encoding.UTF8.GetBytes(field.Name));
        while (json.Next() != JsonTokenType.EndArray)
        {
            int row = table.AddRow(json.Line);
            json.Place = new(table.Schema.Name, row + 1);
            if (json.Reader.TokenType == JsonTokenType.StartObject)
                ReadRow(ref json, table, row, names);
            else
                json.Expected("a row, which is an object");
        }
    }

    private void ReadRow(ref JsonCursor json, Table table, int row, byte[][] names)
    {
        var fields = table.Schema.Fields;
        var place = json.Place;
        ulong named = 0;
        ulong filled = 0;
        while (json.Next() == JsonTokenType.PropertyName)
        {
            ReadOnlySpan<byte> name = json.Reader.ValueIsEscaped
                ? Encoding.UTF8.GetBytes(json.Text())
                : json.Reader.ValueSpan;
            int field = 0;
            while (field < names.Length && !name.SequenceEqual(names[field]))
                field++;
            bool isExtra = field == names.Length && name.SequenceEqual("extra"u8);
            json.Place = place with
            {
                Field = field < names.Length ? fields[field].Name : Quote.Printable(json.Text()),
            };
            json.Next();
            if (field == names.Length && !isExtra)
                filled |= RefuseField(ref json, table.Schema);
            else if ((named & 1UL << field) != 0)
                RefuseRepeat(ref json);
            else if (isExtra)
                ReadExtra(ref json, table, row);
            else if (ReadCell(ref json, table, row, field, 0))
                filled |= 1UL << field;
            if (field < names.Length || isExtra)
                named |= 1UL << field;
            json.Place = place;
        }
        for (int field = 0; field < fields.Length; field++)
        {
            if (fields[field].IsRequired && (filled & 1UL << field) == 0)
                table.Error(row, fields[field].Name, "is missing", DiagnosticCode.Missing);
        }
    }

    /// <summary>Returns the bit of the field that was probably meant.</summary>
    private static ulong RefuseField(ref JsonCursor json, TableSchema schema)
    {
        var names = schema.Fields.Select(field => field.Name);
        string? meant = Spelling.Closest(json.Place.Field ?? "", names);
        json.Error(
            meant is not null
                ? $"is not a field; did you mean {Quote.Text(meant)}?"
                : $"is not a field; there are {string.Join(", ", names)}, and your own data goes in an object named extra",
            DiagnosticCode.UnknownField
        );
        json.SkipValue();
        return meant is null ? 0 : 1UL << schema.IndexOf(meant);
    }

    private static void RefuseRepeat(ref JsonCursor json)
    {
        json.Error("is given twice", DiagnosticCode.Duplicate);
        json.SkipValue();
    }

    private static void ReadExtra(ref JsonCursor json, Table table, int row)
    {
        if (json.Reader.TokenType == JsonTokenType.StartObject)
            table.SetExtra(row, Encoding.UTF8.GetString(json.SkipValue()));
        else if (json.Reader.TokenType != JsonTokenType.Null)
            json.Expected("an object");
    }

    /// <summary>False if the value is a null that leaves the field out.</summary>
    private bool ReadCell(ref JsonCursor json, Table table, int row, int index, int line)
    {
        var field = table.Schema.Fields[index];
        switch (json.Reader.TokenType)
        {
            case JsonTokenType.Null when field.NullIsInfinite:
                table.SetInfinite(row, index);
                break;
            case JsonTokenType.Null:
                return false;
            case JsonTokenType.Number when field.IsNumeric:
                table.Set(row, index, json.Number(), line);
                break;
            case JsonTokenType.String or JsonTokenType.Number when !field.IsNumeric:
                table.Set(row, index, field.Name is "id" or "index" ? json.Id() ?? "" : SharedId(ref json), line);
                break;
            default:
                json.Expected(field.IsNumeric ? "a number" : "text");
                break;
        }
        return true;
    }

    private string SharedId(ref JsonCursor json)
    {
        Span<char> text = stackalloc char[64];
        bool isPlain =
            json.Reader is { TokenType: JsonTokenType.String, ValueIsEscaped: false }
            && json.Reader.ValueSpan.Length <= text.Length;
        if (
            isPlain
            && ids.GetAlternateLookup<ReadOnlySpan<char>>()
                .TryGetValue(text[..Encoding.UTF8.GetChars(json.Reader.ValueSpan, text)], out string? known)
        )
            return known;
        string id = json.Id() ?? "";
        return ids.Add(id) || !ids.TryGetValue(id, out known) ? id : known;
    }
}
