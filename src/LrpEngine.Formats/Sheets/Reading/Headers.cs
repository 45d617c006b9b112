using System.Text.RegularExpressions;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// Tells which field a header names, in any case and spacing, with a unit after it, or by a usual other name.
/// </summary>
internal sealed partial class Headers(TableSchema table)
{
    /// <summary>Before a header, it makes a column the user's own whatever it is called.</summary>
    public const string OwnPrefix = "extra.";

    /// <summary>The header of a column that holds all of a row's own data, as a JSON object.</summary>
    public const string Packed = "extra";

    /// <summary>So many fields mark a row as a header. One may be a title, or the corner of a matrix.</summary>
    public const int LeastFields = 2;

    public const string TimesAreNotConverted =
        "units are not converted: all times must be in the unit that speed is for";

    // Longer text is a remark, and is not worth folding.
    private const int LongestHeader = 200;

    // By field, and folded.
    private readonly string[] names = Array.ConvertAll(table.Fields, field => Spelling.Fold(field.Name));
    private readonly string[][] otherNames = Array.ConvertAll(table.Fields, field =>
        OtherNames(field.Name, Spelling.Fold(Spelling.Singular(table.Name)))
    );

    public static bool IsOwn(string header) => header.StartsWith(OwnPrefix, StringComparison.OrdinalIgnoreCase);

    public bool IsField(string header)
    {
        string key = Key(header);
        return names.Contains(key) || Array.Exists(otherNames, others => others.Contains(key));
    }

    /// <summary>The field that a header names outright, or -1.</summary>
    public int FieldOf(string header) => Array.IndexOf(names, Key(header));

    /// <summary>The column that gives a field under its most usual other name, or -1.</summary>
    public int ColumnByOtherName(int field, string[] headers, Func<int, bool> isFree)
    {
        foreach (string name in otherNames[field])
        {
            for (int column = 0; column < headers.Length; column++)
            {
                if (isFree(column) && Key(headers[column]) == name)
                    return column;
            }
        }
        return -1;
    }

    /// <summary>Whether a header was likely meant for a field, although it is none of its names.</summary>
    public bool IsNear(string header, int field)
    {
        string key = Key(header);
        if (!NearMiss.CanCompare(key, names[field]))
            return false;
        string[] words = Words(header);
        return NearMiss.IsSlip(key, words, names[field])
            || NearMiss.Overlaps(key, words, names[field])
            || otherNames[field].Contains(key.TrimEnd('s'))
            || NearMiss.HasEachWord(words, Words(table.Fields[field].Name));
    }

    public bool IsNearAnyField(string header) => Enumerable.Range(0, names.Length).Any(field => IsNear(header, field));

    /// <summary>Whether a header gives a unit for a time, which is easily another than that of the speed.</summary>
    public bool HasTimeUnit(string header, int field) =>
        Key(header) != Spelling.Fold(header) && Words(table.Fields[field].Name)[^1] is "time" or "duration";

    /// <summary>Whether a header or a sheet's name speaks of a time, or of a unit of time.</summary>
    public static bool NamesTime(string text) => !IsOwn(text) && Words(text).Any(TimeWord().IsMatch);

    [GeneratedRegex(
        "^(h|hrs?|hours?|mins?|minut.*|s|secs?|seconds?|eta|std|stunden|temps|tiempo|tempo|czas|durée)$"
            + "|(times?|durations?|zeit|zeiten|dauer|tijd)$"
    )]
    private static partial Regex TimeWord();

    /// <summary>In lower case. "maxDuration (h)" gives max, duration and h.</summary>
    private static string[] Words(string text) =>
        [.. WordPattern().Matches(text).Select(word => word.Value.ToLowerInvariant())];

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+")]
    private static partial Regex WordPattern();

    /// <summary>"Demand (kg)" gives demand.</summary>
    private static string Key(string header)
    {
        if (IsOwn(header) || header.Length > LongestHeader)
            return "";
        int bracket = header.AsSpan().IndexOfAny('(', '[');
        bool hasUnit = bracket > 0 && header.TrimEnd() is [.., ')' or ']'];
        return Spelling.Fold(hasUnit ? header[..bracket] : header);
    }

    /// <summary>Folded, and the most usual first.</summary>
    /// <param name="row">What one row of the table is, such as customer.</param>
    private static string[] OtherNames(string field, string row) =>
        field switch
        {
            "id" => [row + "id", row + "code", row + "no", row + "number", "code", row, row + "name", "name"],
            "latitude" => ["lat"],
            "longitude" => ["lon", "lng", "long"],
            "x" => ["xcoord", "xcoordinate", "easting"],
            "y" => ["ycoord", "ycoordinate", "northing"],
            "demand" => ["quantity", "qty"],
            "quantity" => ["qty", "amount", row],
            "openingCost" => ["fixedcost"],
            "maxDuration" => ["maxtime", "maxhours", "maxhour"],
            "from" => ["origin", "fromid", "source"],
            "to" => ["destination", "toid", "target"],
            "distance" => ["dist", "length", "km"],
            "duration" => ["traveltime", "time"],
            "customer" or "depot" or "plant" or "product" or "site" or "vehicle" => [field + "id"],
            _ => [],
        };
}
