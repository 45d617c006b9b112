using System.Text.Json;

namespace LrpEngine.Formats;

/// <summary>A row's <c>extra</c> object, for the formats that are not JSON.</summary>
internal static class OwnData
{
    // A spreadsheet keeps 15 digits, so a longer number, which is likely an id, goes as text.
    private const double LeastAsText = 1e15;

    /// <summary>Numbers as numbers, and all else as text.</summary>
    public static Cells Cells(string? json)
    {
        Cells cells = [];
        if (json is null)
            return cells;
        using var document = JsonDocument.Parse(json);
        foreach (var property in document.RootElement.EnumerateObject())
        {
            if (property.Value.ValueKind != JsonValueKind.Null)
                cells[NameOf(property)] = CellOf(property.Value);
        }
        return cells;
    }

    /// <summary>On one line. A line end in JSON text can only be white space.</summary>
    public static string? Compact(string? json) => json?.Replace('\r', ' ').Replace('\n', ' ');

    /// <summary>JSON may hold half of a character, which no string can; that stays as it was written.</summary>
    public static string TextOf(JsonElement text) => Decoded(() => text.GetString() ?? "", text.GetRawText);

    public static string NameOf(JsonProperty property) => Decoded(() => property.Name, property.ToString);

    private static object CellOf(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.String)
            return TextOf(value);
        if (
            value.ValueKind == JsonValueKind.Number
            && value.TryGetDouble(out double number)
            && Math.Abs(number) < LeastAsText
        )
            return number;
        return value.GetRawText();
    }

    private static string Decoded(Func<string> decode, Func<string> raw)
    {
        try
        {
            return decode();
        }
        catch (InvalidOperationException)
        {
            return raw();
        }
    }
}
