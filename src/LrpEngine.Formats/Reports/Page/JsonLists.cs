using System.Text.Json;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>Writes the arrays of a page's data, without holding a long one in memory.</summary>
internal static class JsonLists
{
    private const int MostPendingBytes = 1 << 16;

    public static void WriteEach<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
            if (json.BytesPending > MostPendingBytes)
                json.Flush();
        }
        json.WriteEndArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> fields) =>
        json.WriteEach(name, items, item =>
        {
            json.WriteStartObject();
            fields(item);
            json.WriteEndObject();
        });

    public static void WriteTexts(this Utf8JsonWriter json, string name, IEnumerable<string> texts) =>
        json.WriteEach(name, texts, json.WriteStringValue);

    public static void WriteIndexes(this Utf8JsonWriter json, string name, IEnumerable<int> indexes) =>
        json.WriteEach(name, indexes, json.WriteNumberValue);

    /// <summary>One that is not finite is null.</summary>
    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<double> numbers) =>
        json.WriteEach(name, numbers, number =>
        {
            if (double.IsFinite(number))
                json.WriteNumberValue(number);
            else
                json.WriteNullValue();
        });

    /// <summary>Several texts as one, which is far lighter for a browser. A page shows tabs as spaces.</summary>
    public static string Tabbed(string[] texts) =>
        string.Join('\t', Array.ConvertAll(texts, text => text.Replace('\t', ' ')));
}
