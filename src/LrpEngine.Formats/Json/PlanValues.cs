using System.Text.Json;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>
/// Reads the kinds of value that a plan is made of. One of another kind is reported and read as empty, so that the
/// faults after it are found too.
/// </summary>
internal static class PlanValues
{
    /// <summary>Reads the value of a field, and returns the row with it.</summary>
    public delegate T FieldReader<T>(ref JsonCursor json, string field, T row);

    /// <param name="kind">What a row is.</param>
    /// <param name="required">The fields that every row must have.</param>
    /// <param name="blank">A row before any of its fields is read.</param>
    /// <param name="table">The name of the list, unless that is the plural of <paramref name="kind"/>.</param>
    public static List<T> ReadRows<T>(
        ref JsonCursor json,
        string kind,
        string[] required,
        T blank,
        FieldReader<T> read,
        string? table = null
    )
    {
        List<T> rows = [];
        table ??= $"{kind}s";
        string rowKind = $"a {kind}, which is an object";
        if (!json.Require(JsonTokenType.StartArray, $"a list of {kind}s"))
            return rows;
        HashSet<string> seen = [];
        int number = 0;
        while (json.Next() != JsonTokenType.EndArray)
        {
            number++;
            Place place = new(table, number);
            json.Place = place;
            if (!json.Require(JsonTokenType.StartObject, rowKind))
                continue;
            var row = blank;
            seen.Clear();
            while (NextField(ref json, place, seen) is { } field)
                row = read(ref json, field, row);
            ReportMissing(ref json, place, required, seen);
            rows.Add(row);
        }
        return rows;
    }

    /// <summary>
    /// Moves to the value of an object's next field and returns its name, or null at the object's end.
    /// </summary>
    public static string? NextField(ref JsonCursor json, Place place, HashSet<string> seen)
    {
        json.Place = place;
        if (json.Next() != JsonTokenType.PropertyName)
            return null;
        string name = json.Text();
        json.Place = place with { Field = Quote.Printable(name) };
        if (!seen.Add(name))
            json.Error("is given twice", DiagnosticCode.Duplicate);
        json.Next();
        return name;
    }

    /// <summary>The error for a field that is missing, with any name that may be a misspelling of it.</summary>
    public static string MissingMessage(string field, HashSet<string> seen) =>
        Spelling.Closest(field, seen) is { } typed ? $"is missing; is {Quote.Text(typed)} meant for it?" : "is missing";

    /// <summary>Passes over a value, and leaves the row as it is.</summary>
    public static T Skip<T>(ref JsonCursor json, T row)
    {
        json.SkipValue();
        return row;
    }

    public static string ReadId(ref JsonCursor json)
    {
        if (json.Id() is { } id)
            return id;
        json.Expected("an id");
        return "";
    }

    public static double ReadNumber(ref JsonCursor json)
    {
        if (json.Token == JsonTokenType.Number && double.IsFinite(json.Number()))
            return json.Number();
        json.Expected("a finite number");
        return 0;
    }

    public static double ReadTime(ref JsonCursor json)
    {
        if (json.Token == JsonTokenType.Number)
            return ReadNumber(ref json);
        if (json.Token == JsonTokenType.String && ClockTime.Parse(json.Text()) is { } hours)
            return hours;
        json.Expected(ClockTime.Expected);
        return 0;
    }

    public static List<string> ReadIds(ref JsonCursor json)
    {
        List<string> ids = [];
        if (!json.Require(JsonTokenType.StartArray, "a list of ids"))
            return ids;
        while (json.Next() != JsonTokenType.EndArray)
            ids.Add(ReadId(ref json));
        return ids;
    }

    public static List<double> ReadSeries(ref JsonCursor json)
    {
        List<double> numbers = [];
        if (!json.Require(JsonTokenType.StartArray, "a list of numbers"))
            return numbers;
        while (json.Next() != JsonTokenType.EndArray)
            numbers.Add(ReadNumber(ref json));
        return numbers;
    }

    public static Dictionary<string, double> ReadNumbersById(ref JsonCursor json)
    {
        Dictionary<string, double> numbers = [];
        if (!json.Require(JsonTokenType.StartObject, "an object with a number for each id"))
            return numbers;
        var place = json.Place;
        while (json.Next() == JsonTokenType.PropertyName)
        {
            string id = json.Text();
            json.Place = place with { Field = $"{place.Field}.{Quote.Printable(id)}" };
            json.Next();
            double number = ReadNumber(ref json);
            if (!numbers.TryAdd(id, number))
                json.Error("is given twice", DiagnosticCode.Duplicate);
        }
        return numbers;
    }

    public static List<IReadOnlyDictionary<string, double>> ReadNumbersByStop(ref JsonCursor json)
    {
        List<IReadOnlyDictionary<string, double>> stops = [];
        if (!json.Require(JsonTokenType.StartArray, "a list with an object for each stop"))
            return stops;
        var place = json.Place;
        while (json.Next() != JsonTokenType.EndArray)
        {
            stops.Add(ReadNumbersById(ref json));
            json.Place = place;
        }
        return stops;
    }

    private static void ReportMissing(ref JsonCursor json, Place place, string[] required, HashSet<string> seen)
    {
        foreach (string field in required)
        {
            json.Place = place with { Field = field };
            if (!seen.Contains(field))
                json.Error(MissingMessage(field, seen), DiagnosticCode.Missing);
        }
    }
}
