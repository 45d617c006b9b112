using System.Text.Json;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>Writes a problem's tables as JSON, by their schema.</summary>
internal static class JsonTablesWriter
{
    // The settings are a table of one row.
    private const int SettingsRow = 0;

    /// <param name="isTemplate">
    /// Whether to state the newest version, and to show the fields that came after the first as nulls, for a user to
    /// fill.
    /// </param>
    public static void Write(Stream stream, ProblemTables tables, bool isTemplate = false)
    {
        using var json = new RowPerLineWriter(stream);
        json.Header(
            tables.Schema.Name,
            tables.Text("name"),
            isTemplate ? FormatVersions.Newest : tables.LowestVersion()
        );
        WriteSettings(json, ColumnsOf(tables.Settings, tables.HasClockTimes, isTemplate));
        foreach (var schema in tables.Schema.Tables)
        {
            var table = tables[schema.Name];
            if (table.Rows > 0 || schema.IsRequired || (isTemplate && schema.Since > FormatVersions.First))
                WriteTable(json, table, ColumnsOf(table, tables.HasClockTimes, isTemplate));
        }
        json.End();
    }

    private static void WriteSettings(RowPerLineWriter json, Column[] settings)
    {
        var given = settings.Where(column => !IsInHeader(column.Name));
        foreach (var group in given.GroupBy(column => column.Name.Split('.')[0]))
        {
            var first = group.First();
            if (first.Name == group.Key)
                json.Setting(group.Key, writer => first.WriteValue(writer, SettingsRow));
            else
                json.Setting(group.Key, writer => WriteGroup(writer, group));
        }
    }

    private static bool IsInHeader(string setting) => setting is "model" or "name" or "formatVersion";

    /// <summary>Settings such as vehicle.capacity and vehicle.speed form one object.</summary>
    private static void WriteGroup(Utf8JsonWriter writer, IEnumerable<Column> settings)
    {
        Column[] members = [.. settings.Select(setting => setting with { Name = setting.Name.Split('.')[1] })];
        writer.WriteStartObject();
        WriteCells(writer, members, SettingsRow);
        writer.WriteEndObject();
    }

    private static void WriteTable(RowPerLineWriter json, Table table, Column[] columns)
    {
        json.Table(table.Schema.Name, Enumerable.Range(0, table.Rows), WriteRow);

        void WriteRow(Utf8JsonWriter writer, int row)
        {
            WriteCells(writer, columns, row);
            JsonFields.WriteExtra(writer, table.ExtraOf(row));
        }
    }

    private static void WriteCells(Utf8JsonWriter writer, Column[] columns, int row)
    {
        foreach (var column in columns)
        {
            if (!column.Has(row) && !(column.IsOffered && row == 0))
                continue;
            writer.WritePropertyName(column.Name);
            column.WriteValue(writer, row);
        }
    }

    /// <summary>Those that have any value, and those that a template offers.</summary>
    private static Column[] ColumnsOf(Table table, bool hasClockTimes, bool isTemplate)
    {
        bool IsOffered(Field field) => isTemplate && field.Since > FormatVersions.First;

        Column ColumnOf(Field field)
        {
            var kind = field.Kind == FieldKind.Time && !hasClockTimes ? FieldKind.Number : field.Kind;
            return new(field.Name, kind, table.Numbers(field.Name), table.Texts(field.Name))
            {
                IsOffered = IsOffered(field),
            };
        }

        return [.. table.Schema.Fields.Where((field, index) => table.Uses(index) || IsOffered(field)).Select(ColumnOf)];
    }

    private sealed record Column(string Name, FieldKind Kind, NumberColumn Numbers, TextColumn Texts)
    {
        /// <summary>Whether the first row shows it even without a value.</summary>
        public bool IsOffered { get; init; }

        public bool Has(int row) => Numbers[row] is not null || Texts[row] is not null;

        /// <summary>An infinite number has no text, and so is written as null.</summary>
        public void WriteValue(Utf8JsonWriter writer, int row)
        {
            if (Numbers[row] is { } number && double.IsFinite(number))
                WriteNumber(writer, number);
            else if (Texts[row] is null)
                writer.WriteNullValue();
            else if (Kind == FieldKind.Flag)
                writer.WriteBooleanValue(Texts.Flag(row) == true);
            else if (Kind == FieldKind.Ids)
                WriteIds(writer, IdList.Split(Texts.At(row)));
            else
                writer.WriteStringValue(Texts[row]);
        }

        private static void WriteIds(Utf8JsonWriter writer, string[] ids)
        {
            writer.WriteStartArray();
            foreach (string id in ids)
                writer.WriteStringValue(id);
            writer.WriteEndArray();
        }

        private void WriteNumber(Utf8JsonWriter writer, double number)
        {
            if (Kind == FieldKind.Time && ClockTime.Exactly(number) is { } clock)
                writer.WriteStringValue(clock);
            else
                writer.WriteNumberValue(number);
        }
    }
}
