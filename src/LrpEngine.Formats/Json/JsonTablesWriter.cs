using System.Text.Json;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>Writes a problem's tables as JSON, by their schema.</summary>
internal static class JsonTablesWriter
{
    public static void Write(Stream stream, ProblemTables tables)
    {
        using var json = new JsonLines(stream);
        json.Header(tables.Schema.Name, tables.Text("name"));
        var settings = Columns(tables.Settings)
            .Where(column => column.Has(0) && column.Name is not ("model" or "name" or "formatVersion"));
        foreach (var group in settings.GroupBy(column => column.Name.Split('.')[0]))
        {
            json.Setting(group.Key, writer =>
            {
                if (group.First().Name == group.Key)
                    group.First().WriteValue(writer, 0);
                else
                    WriteGroup(writer, group);
            });
        }
        foreach (var schema in tables.Schema.Tables)
        {
            var table = tables[schema.Name];
            var columns = Columns(tables[schema.Name]);
            if (table.Rows == 0 && !schema.IsRequired)
                continue;
            json.Table(schema.Name, Enumerable.Range(0, table.Rows), (writer, row) =>
            {
                WriteRow(writer, columns, row);
                if (table.ExtraOf(row) is not { } extra)
                    return;
                writer.WritePropertyName("extra");
                writer.WriteRawValue(extra);
            });
        }
        json.End();
    }

    private static Column[] Columns(Table table) =>
        Array.ConvertAll(table.Schema.Fields, field => new Column(
            field.Name,
            table.Numbers(field.Name),
            table.Texts(field.Name)
        ));

    private static void WriteGroup(Utf8JsonWriter writer, IEnumerable<Column> settings)
    {
        writer.WriteStartObject();
        WriteRow(writer, [.. settings.Select(setting => setting with { Name = setting.Name.Split('.')[1] })], 0);
        writer.WriteEndObject();
    }

    private static void WriteRow(Utf8JsonWriter writer, Column[] columns, int row)
    {
        foreach (var column in columns)
        {
            if (!column.Has(row))
                continue;
            writer.WritePropertyName(column.Name);
            column.WriteValue(writer, row);
        }
    }

    private sealed record Column(string Name, NumberColumn Numbers, TextColumn Texts)
    {
        public bool Has(int row) => Numbers[row] is not null || Texts[row] is not null;

        public void WriteValue(Utf8JsonWriter writer, int row)
        {
            if (Numbers[row] is { } number && double.IsFinite(number))
                writer.WriteNumberValue(number);
            else
                writer.WriteStringValue(Texts[row]);
        }
    }
}
