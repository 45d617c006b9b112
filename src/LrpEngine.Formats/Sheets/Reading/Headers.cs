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

    public const string TimesAreNotConverted =
        "units are not converted: all times must be in the unit that speed is for";

    private readonly string[] names = Array.ConvertAll(table.Fields, field => Spelling.Fold(field.Name));
    private readonly string[][] otherNames = Array.ConvertAll(table.Fields, field =>
        OtherNames(field.Name, Spelling.Fold(Spelling.Singular(table.Name)))
    );

    public static bool IsOwn(string header) => header.StartsWith(OwnPrefix, StringComparison.OrdinalIgnoreCase);

    public bool IsField(string header) =>
        Key(header) is var key && (names.Contains(key) || Array.Exists(otherNames, others => others.Contains(key)));

    /// <summary>The field that a header names outright, or -1.</summary>
    public int FieldOf(string header) => Array.IndexOf(names, Key(header));

    /// <summary>The column that gives a field under its most usual other name, or -1.</summary>
    public int Substitute(int field, string[] headers, Func<int, bool> isFree) =>
        otherNames[field]
            .SelectMany(name =>
                Enumerable.Range(0, headers.Length).Where(column => isFree(column) && Key(headers[column]) == name)
            )
            .FirstOrDefault(-1);

    /// <summary>Whether a header, or one of its words, is a slip away from a field, begins it, or holds it.</summary>
    public bool IsNear(string header, int field)
    {
        var key = Key(header);
        var name = names[field];
        if (name.Length <= 2 || key.Length is <= 2 or >= 64)
            return false;
        string[] words = Words(header);
        string[] parts = Words(table.Fields[field].Name);
        string bare = string.Concat(words.Except(["max", "maximum"]));
        bool IsSlip(string typed) => Spelling.Slips(typed, name) <= (name.Length < 8 ? 1 : 2);
        return IsSlip(key)
            || (name.Length > 5 && words.Any(IsSlip))
            || (bare.Length > 2 && name.StartsWith(bare, StringComparison.Ordinal))
            || (name.Length > 4 && key.Contains(name, StringComparison.Ordinal))
            || (key.Length > 3 && name.EndsWith(key, StringComparison.Ordinal))
            || otherNames[field].Contains(key.TrimEnd('s'))
            || (
                parts.Length > 1
                && parts.All(part =>
                    words.Any(word => word.Length > 2 && part.StartsWith(word.TrimEnd('s'), StringComparison.Ordinal))
                )
            );
    }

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

    private static string[] Words(string text) =>
        [.. WordPattern().Matches(text).Select(word => word.Value.ToLowerInvariant())];

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+")]
    private static partial Regex WordPattern();

    /// <summary>"Demand (kg)" gives demand.</summary>
    private static string Key(string header) =>
        IsOwn(header) || header.Length > 200
            ? ""
            : Spelling.Fold(
                header.TrimEnd() is [.., ')' or ']'] && header.AsSpan().IndexOfAny('(', '[') is > 0 and var unit
                    ? header[..unit]
                    : header
            );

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
