using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>
/// Reads the rows of a problem's tables. They are the bulk of a file, so a cell allocates only its id.
/// </summary>
internal sealed class JsonRows
{
    private const int Unknown = -1;

    // An id of up to this many bytes is looked up from the stack, without a new string.
    private const int ShortIdBytes = 64;

    // A table of distances names each site many times; this keeps one string for each.
    private readonly HashSet<string> ids = [];

    /// <summary>Reads the list that the cursor is on.</summary>
    public void Read(ref JsonCursor json, Table table)
    {
        if (!json.Require(JsonTokenType.StartArray, "a list of rows"))
            return;
        byte[][] keys = KeysOf(table.Schema);
        var legs = table.Schema.Name == "distances" ? new PlainLegRows(table, Share) : null;
        while (json.Next() != JsonTokenType.EndArray)
        {
            int row = table.AddRow(json.Line);
            json.Place = new(table.Schema.Name, row + 1);
            if (!json.Require(JsonTokenType.StartObject, "a row, which is an object"))
                continue;
            ReadRow(ref json, table, row, keys);
            legs?.ReadRun(ref json);
            json.Place = new(table.Schema.Name, table.Rows);
        }
    }

    /// <summary>False if the value is a null that leaves the field out.</summary>
    public bool ReadCell(ref JsonCursor json, Table table, int row, int column, int line)
    {
        var field = table.Schema.Fields[column];
        switch (json.Token)
        {
            case JsonTokenType.Null when field.NullIsInfinite:
                table.SetInfinite(row, column);
                break;
            case JsonTokenType.Null:
                return false;
            case JsonTokenType.Number when field.IsNumeric:
                table.Set(row, column, json.Number(), line);
                break;
            case JsonTokenType.String or JsonTokenType.Number when field.Kind is FieldKind.Id or FieldKind.Text:
                table.Set(row, column, ReadText(ref json, field), line);
                break;
            case JsonTokenType.String when field.Kind == FieldKind.Time && ClockTime.Parse(json.Text()) is { } hours:
                table.SetClockTime(row, column, hours, line);
                break;
            case JsonTokenType.True or JsonTokenType.False when field.Kind == FieldKind.Flag:
                table.Set(row, column, json.Token == JsonTokenType.True ? Field.True : Field.False, line);
                break;
            case JsonTokenType.StartArray when field.Kind == FieldKind.Ids:
                table.SetIds(row, column, ReadIds(ref json), line);
                break;
            default:
                json.Expected(Describe(field.Kind));
                break;
        }
        return true;
    }

    private static string Describe(FieldKind kind) =>
        kind switch
        {
            FieldKind.Id or FieldKind.Text => "text",
            FieldKind.Time => ClockTime.Expected,
            FieldKind.Flag => "true or false",
            FieldKind.Ids => "a list of ids",
            _ => "a number",
        };

    private static List<string> ReadIds(ref JsonCursor json)
    {
        List<string> listed = [];
        while (json.Next() != JsonTokenType.EndArray)
        {
            if (json.Id() is { } id)
                listed.Add(id);
            else
                json.Expected("an id");
        }
        return listed;
    }

    /// <summary>
    /// What a row may have, in UTF-8: the table's fields in their order, and last the user's own data.
    /// </summary>
    private static byte[][] KeysOf(TableSchema schema)
    {
        var keys = new byte[schema.Fields.Length + 1][];
        for (int column = 0; column < schema.Fields.Length; column++)
            keys[column] = Encoding.UTF8.GetBytes(schema.Fields[column].Name);
        keys[^1] = "extra"u8.ToArray();
        return keys;
    }

    private void ReadRow(ref JsonCursor json, Table table, int row, byte[][] keys)
    {
        var fields = table.Schema.Fields;
        var rowPlace = json.Place;
        ColumnSet seen = default;
        ColumnSet filled = default;
        while (json.Next() == JsonTokenType.PropertyName)
        {
            int column = FindKey(ref json, keys);
            bool isField = column != Unknown && column < fields.Length;
            json.Place = rowPlace with { Field = isField ? fields[column].Name : Quote.Printable(json.Text()) };
            json.Next();
            if (column == Unknown)
                RefuseField(ref json, table.Schema, ref filled);
            else if (!seen.Add(column))
                RefuseRepeat(ref json);
            else if (!isField)
                ReadExtra(ref json, table, row);
            else if (ReadCell(ref json, table, row, column, line: 0))
                filled.Add(column);
            json.Place = rowPlace;
        }
        for (int column = 0; column < fields.Length; column++)
        {
            if (fields[column].IsRequired && !filled.Contains(column))
                table.Error(row, fields[column].Name, "is missing", DiagnosticCode.Missing);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static int FindKey(ref JsonCursor json, byte[][] keys)
    {
        ReadOnlySpan<byte> name = json.Reader.ValueIsEscaped
            ? Encoding.UTF8.GetBytes(json.Text())
            : json.Reader.ValueSpan;
        for (int column = 0; column < keys.Length; column++)
        {
            if (name.SequenceEqual(keys[column]))
                return column;
        }
        return Unknown;
    }

    /// <summary>The field that was probably meant counts as filled, so that one slip gives one error.</summary>
    private static void RefuseField(ref JsonCursor json, TableSchema schema, ref ColumnSet filled)
    {
        var names = schema.Fields.Select(field => field.Name);
        string hint;
        if (Spelling.Closest(json.Place.Field ?? "", names) is { } meant)
        {
            hint = $"did you mean {Quote.Text(meant)}?";
            filled.Add(schema.IndexOf(meant));
        }
        else
        {
            hint = $"there are {string.Join(", ", names)}, and your own data goes in an object named extra";
        }
        json.Error($"is not a field; {hint}", DiagnosticCode.UnknownField);
        json.SkipValue();
    }

    private static void RefuseRepeat(ref JsonCursor json)
    {
        json.Error("is given twice", DiagnosticCode.Duplicate);
        json.SkipValue();
    }

    private static void ReadExtra(ref JsonCursor json, Table table, int row)
    {
        if (json.Token == JsonTokenType.StartObject && table.Schema.SkipsOwnData)
            json.SkipValue();
        else if (json.Token == JsonTokenType.StartObject)
            table.SetExtra(row, Encoding.UTF8.GetString(json.SkipValue()));
        else if (json.Token != JsonTokenType.Null)
            json.Expected("an object");
    }

    /// <summary>A row's own id occurs once in its table, so sharing it would gain nothing.</summary>
    [MethodImpl(Compile.Inline)]
    private string ReadText(ref JsonCursor json, Field field)
    {
        if (field.Name is "id" or "index")
            return json.Id() ?? "";
        return FindSharedId(ref json) ?? Share(json.Id() ?? "");
    }

    /// <summary>Null if the value is new, or must be decoded before it can be looked up.</summary>
    private string? FindSharedId(ref JsonCursor json)
    {
        var utf8 = json.Reader.ValueSpan;
        if (json.Token != JsonTokenType.String || json.Reader.ValueIsEscaped || utf8.Length > ShortIdBytes)
            return null;
        Span<char> text = stackalloc char[ShortIdBytes];
        int length = Encoding.UTF8.GetChars(utf8, text);
        var lookup = ids.GetAlternateLookup<ReadOnlySpan<char>>();
        return lookup.TryGetValue(text[..length], out string? known) ? known : null;
    }

    private string Share(string id)
    {
        if (ids.TryGetValue(id, out string? known))
            return known;
        ids.Add(id);
        return id;
    }

    /// <summary>Some of a table's columns, of which there are fewer than 64.</summary>
    private struct ColumnSet
    {
        private ulong bits;

        [MethodImpl(Compile.Inline)]
        public readonly bool Contains(int column) => (bits & (1UL << column)) != 0;

        /// <summary>False if it was there already.</summary>
        [MethodImpl(Compile.Inline)]
        public bool Add(int column)
        {
            bool isNew = !Contains(column);
            bits |= 1UL << column;
            return isNew;
        }
    }
}
