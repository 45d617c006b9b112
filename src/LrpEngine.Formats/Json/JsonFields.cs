using System.Text.Json;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Json;

/// <summary>Writes the fields of a plan's row into an open JSON object.</summary>
internal sealed class JsonFields(Utf8JsonWriter writer) : IFieldWriter
{
    /// <summary>Writes the user's own data, if there is any, as it was given.</summary>
    public static void WriteExtra(Utf8JsonWriter writer, string? json)
    {
        if (json is null)
            return;
        writer.WritePropertyName("extra");
        writer.WriteRawValue(json);
    }

    public void Number(string name, double value) => writer.WriteNumber(name, value);

    public void Text(string name, string value) => writer.WriteString(name, value);

    public void Ids(string name, IEnumerable<string> ids)
    {
        writer.WriteStartArray(name);
        foreach (string id in ids)
            writer.WriteStringValue(id);
        writer.WriteEndArray();
    }

    public void Series(string name, IReadOnlyList<double> values)
    {
        writer.WriteStartArray(name);
        foreach (double value in values)
            writer.WriteNumberValue(value);
        writer.WriteEndArray();
    }

    public void Numbers(string name, IEnumerable<(string Id, double Value)> values)
    {
        writer.WritePropertyName(name);
        WriteNumbers(values);
    }

    public void NumbersByStop(string name, IEnumerable<IEnumerable<(string Id, double Value)>> stops)
    {
        writer.WriteStartArray(name);
        foreach (var values in stops)
            WriteNumbers(values);
        writer.WriteEndArray();
    }

    public void Rows(string name, IEnumerable<IPlanRow> rows)
    {
        writer.WriteStartArray(name);
        foreach (var row in rows)
        {
            writer.WriteStartObject();
            row.Describe(this);
            writer.WriteEndObject();
        }
        writer.WriteEndArray();
    }

    private void WriteNumbers(IEnumerable<(string Id, double Value)> values)
    {
        writer.WriteStartObject();
        foreach (var (id, value) in values)
            writer.WriteNumber(id, value);
        writer.WriteEndObject();
    }
}
