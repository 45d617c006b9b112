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
    private readonly string[][] otherNames = Array.ConvertAll(table.Fields, field => OtherNames(table, field));

    public static bool IsOwn(string header) => header.StartsWith(OwnPrefix, StringComparison.OrdinalIgnoreCase);

    /// <summary>"Demand (kg)" gives kg. Null if the header ends in no unit.</summary>
    public static string? UnitOf(string header) =>
        UnitStart(header) is > 0 and var bracket ? header.TrimEnd()[(bracket + 1)..^1].Trim() : null;

    /// <summary>"Demand (kg)" gives demand.</summary>
    public static string Key(string header)
    {
        if (IsOwn(header) || header.Length > LongestHeader)
            return "";
        return Spelling.Fold(UnitStart(header) is > 0 and var bracket ? header[..bracket] : header);
    }

    public bool IsField(string header)
    {
        string key = Key(header);
        return names.Contains(key) || Array.Exists(otherNames, others => others.Contains(key));
    }

    /// <summary>The field that a header names outright, or -1.</summary>
    public int FieldOf(string header) => Array.IndexOf(names, Key(header));

    /// <summary>The field that a header names by any of its names, or a time's among other words; or -1.</summary>
    public int LikelyField(string header)
    {
        string key = Key(header);
        if (key.Length == 0)
            return -1;
        string[] words = Words(header);
        bool IsNamed(int field) => names[field] == key || otherNames[field].Contains(key);
        bool IsAmongWords(int field) => names[field] is "earliest" or "latest" && words.Contains(names[field]);
        return Enumerable.Range(0, names.Length).FirstOrDefault(field => IsNamed(field) || IsAmongWords(field), -1);
    }

    /// <summary>
    /// Whether a header may be about opening hours, which the table has, but is too vague to be used.
    /// </summary>
    public bool SuggestsHours(string header) =>
        Array.Exists(table.Fields, field => field.Kind == FieldKind.Time) && HoursName().IsMatch(Key(header));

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

        // Size is one letter from site, and a usual column of a user's own beside it.
        if (key == "size" && names[field] == "site")
            return false;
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
        UnitOf(header) is not null && Words(table.Fields[field].Name)[^1] is "time" or "duration";

    /// <summary>Whether a header or a sheet's name speaks of a time, or of a unit of time.</summary>
    public static bool NamesTime(string text) => !IsOwn(text) && Words(text).Any(TimeWord().IsMatch);

    [GeneratedRegex(
        "^(h|hrs?|hours?|mins?|minut.*|s|secs?|seconds?|eta|std|stunden|temps|tiempo|tempo|czas|durée)$"
            + "|(times?|durations?|zeit|zeiten|dauer|tijd)$"
    )]
    private static partial Regex TimeWord();

    [GeneratedRegex(
        "^((opening|open|shop|business|delivery|working)?hours|(time|delivery)?windows?|openingtimes|shift|deadline"
            + "|(time)?(open|close|from|to|until|start|end|due)(time|date)?)$"
    )]
    private static partial Regex HoursName();

    /// <summary>In lower case. "maxDuration (h)" gives max, duration and h.</summary>
    private static string[] Words(string text) =>
        [.. WordPattern().Matches(text).Select(word => word.Value.ToLowerInvariant())];

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+")]
    private static partial Regex WordPattern();

    /// <summary>The bracket that opens a header's unit, or -1.</summary>
    private static int UnitStart(string header) =>
        header.TrimEnd() is [.., ')' or ']'] ? header.AsSpan().IndexOfAny('(', '[') : -1;

    /// <summary>
    /// A field of the first format version gets no new names, which stored books may have as their own.
    /// </summary>
    private static string[] OtherNames(TableSchema table, Field field)
    {
        string[] names = OtherNames(field.Name, Spelling.Fold(Spelling.Singular(table.Name)));
        if (table.Name is "orders" or "days")
            return [.. OrderNames(field.MayBeDate ? "day" : field.Name), .. names];
        return Math.Max(table.Since, field.Since) > FormatVersions.First
            ? [.. names, .. FleetNames(field.Name)]
            : names;
    }

    /// <summary>As business systems head their exports. The day of delivery counts before that of the order.</summary>
    private static string[] OrderNames(string field) =>
        field switch
        {
            "customer" =>
            [
                "customerid",
                "customercode",
                "customerno",
                "customernumber",
                "shipto",
                "shiptoid",
                "shiptocode",
                "accountno",
                "account",
                "customername",
            ],
            "day" =>
            [
                "deliverydate",
                "deliveryday",
                "delivered",
                "date",
                "shipdate",
                "shippingdate",
                "dispatchdate",
                "despatchdate",
                "orderdate",
                "invoicedate",
                "datetime",
                "timestamp",
                "weekday",
                "scenario",
            ],
            _ => [],
        };

    private static string[] FleetNames(string field) =>
        field switch
        {
            "id" => ["vehicletype", "type", "kind"],
            "earliest" =>
            [
                "opens",
                "opensat",
                "openingtime",
                "openfrom",
                "shiftstart",
                "windowstart",
                "timewindowstart",
                "twstart",
                "earliesttime",
                "earliestarrival",
                "earliestdelivery",
                "earlieststart",
            ],
            "latest" =>
            [
                "closes",
                "closesat",
                "closingtime",
                "openuntil",
                "shiftend",
                "windowend",
                "timewindowend",
                "twend",
                "latesttime",
                "latestarrival",
                "latestdelivery",
                "latestend",
            ],
            "loadTime" => ["loadingtime"],
            "costPerTime" => ["costperhour", "hourlycost"],
            "count" => ["numberofvehicles", "numberavailable", "available", "quantity", "qty"],
            "capacity" => ["payload", "weightcapacity"],
            "maxTrips" => ["trips"],
            "depot" => ["base", "homedepot"],
            "vehicles" => ["allowedvehicles", "vehiclesallowed", "vehicletypes"],
            _ => [],
        };

    /// <summary>Folded, and the most usual first.</summary>
    /// <param name="row">What one row of the table is, such as customer.</param>
    private static string[] OtherNames(string field, string row) =>
        field switch
        {
            "id" => [row + "id", row + "code", row + "no", row + "number", "code", row, row + "name", "name"],
            "scenario" => ["scenarioname", "name", "scenarioid", "id"],
            "change" => ["changes", "whatif", "options", "option"],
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
