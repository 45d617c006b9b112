using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>
/// Writes a JSON object with one line for each setting and each row, which reads well and keeps a large file small.
/// </summary>
internal sealed class RowPerLineWriter : IDisposable
{
    // Enough to make few writes to the stream, without holding a large file in memory.
    private const int FlushBytes = 1 << 16;

    private readonly Stream stream;
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly Utf8JsonWriter writer;
    private bool isFirst = true;

    public RowPerLineWriter(Stream stream)
    {
        this.stream = stream;
        writer = new(buffer, Options);
    }

    /// <summary>
    /// The default encoder would write every letter outside ASCII as an escape. Control characters are still escaped.
    /// </summary>
    public static JsonWriterOptions Options => new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>What every problem and plan starts with.</summary>
    public void Header(string model, string? name, int version = FormatVersions.First)
    {
        Setting("model", model);
        Setting("formatVersion", version);
        if (name is not null)
            Setting("name", name);
    }

    public void Setting(string name, string value) => Setting(name, json => json.WriteStringValue(value));

    public void Setting(string name, double value) => Setting(name, json => json.WriteNumberValue(value));

    public void Setting(string name, long value) => Setting(name, json => json.WriteNumberValue(value));

    public void Setting(string name, Action<Utf8JsonWriter> writeValue)
    {
        WriteName(name);
        writeValue(writer);
        EndValue();
    }

    /// <summary><paramref name="writeFields"/> writes the fields of one row's object.</summary>
    public void Table<T>(string name, IEnumerable<T> rows, Action<Utf8JsonWriter, T> writeFields)
    {
        WriteName(name);
        bool isEmpty = true;
        foreach (var row in rows)
        {
            buffer.Write(isEmpty ? "[\n    "u8 : ",\n    "u8);
            isEmpty = false;
            writer.WriteStartObject();
            writeFields(writer, row);
            writer.WriteEndObject();
            EndValue();
        }
        buffer.Write(isEmpty ? "[]"u8 : "\n  ]"u8);
    }

    public void Table(string name, IEnumerable<IPlanRow> rows)
    {
        var fields = new JsonFields(writer);
        Table(name, rows, (_, row) => row.Describe(fields));
    }

    /// <summary>Closes the object, and writes what is left.</summary>
    public void End()
    {
        buffer.Write("\n}\n"u8);
        stream.Write(buffer.WrittenSpan);
        stream.Flush();
    }

    public void Dispose() => writer.Dispose();

    private void WriteName(string name)
    {
        buffer.Write(isFirst ? "{\n  "u8 : ",\n  "u8);
        isFirst = false;
        writer.WriteStringValue(name);
        EndValue();
        buffer.Write(": "u8);
    }

    /// <summary>The writer takes each value for a document of its own, and the marks between them bypass it.</summary>
    private void EndValue()
    {
        writer.Flush();
        writer.Reset();
        if (buffer.WrittenCount < FlushBytes)
            return;
        stream.Write(buffer.WrittenSpan);
        buffer.ResetWrittenCount();
    }
}
