using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using LrpEngine.Formats.Json;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// Makes a JSON object of a row's cells that are no field. A column named extra may hold such an object itself.
/// </summary>
internal sealed class OwnColumns
{
    // JSON readers stop at 64, and a problem's file puts a few levels around the object.
    private const int MostDepth = 60;

    private readonly ArrayBufferWriter<byte> buffer = new();

    // By column; null for one that gives a field.
    private readonly List<string?> names = [];
    private readonly HashSet<string> takenNames = [];
    private readonly int packedColumn;

    public OwnColumns(HeaderRow header)
    {
        packedColumn = Array.IndexOf(header.Texts, Headers.Packed);
        foreach (var (column, text) in header.Texts.Index())
        {
            if (header.GivesField(column))
            {
                names.Add(null);
                continue;
            }
            string name = Headers.IsOwn(text) ? text[Headers.OwnPrefix.Length..] : text;
            names.Add(UniqueName(name, column));
            if (text.Length > 0)
                Titles.Add(text);
        }
    }

    /// <summary>The headers of these columns, as far as they have any.</summary>
    public List<string> Titles { get; } = [];

    /// <summary>Null if the row has nothing in these columns.</summary>
    public string? JsonOf(SheetRow row)
    {
        // A row of a workbook may be wider than its header.
        while (names.Count < row.Cells.Count)
            names.Add(UniqueName("", names.Count));
        if (!HasAny(row))
            return null;
        buffer.ResetWrittenCount();
        using var json = new Utf8JsonWriter(buffer, RowPerLineWriter.Options);
        json.WriteStartObject();
        for (int column = 0; column < row.Cells.Count; column++)
        {
            var cell = row[column];
            if (names[column] is not { } name || cell.IsBlank)
                continue;
            if (column == packedColumn && TryUnpack(cell.Text, json))
                continue;
            if (cell is { Text: null, Number: { } number } && double.IsFinite(number))
                json.WriteNumber(name, number);
            else
                json.WriteString(name, Encoding.UTF8.GetBytes(cell.AsText));
        }
        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static bool TryUnpack(string? text, Utf8JsonWriter json)
    {
        if (text is not ['{', ..])
            return false;
        try
        {
            using var document = JsonDocument.Parse(text, new() { MaxDepth = MostDepth });
            foreach (var property in document.RootElement.EnumerateObject())
                property.WriteTo(json);
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    [MethodImpl(Compile.Inline)]
    private bool HasAny(SheetRow row)
    {
        for (int column = 0; column < row.Cells.Count; column++)
        {
            if (names[column] is not null && !row[column].IsBlank)
                return true;
        }
        return false;
    }

    private string UniqueName(string name, int column)
    {
        if (name.Length == 0)
            return $"column {Sheet.Letters(column)}";
        return takenNames.Add(name) ? name : $"{name}, column {Sheet.Letters(column)}";
    }
}
