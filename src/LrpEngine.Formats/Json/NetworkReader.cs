using System.Text.Json;
using LrpEngine.Modelling;
using static LrpEngine.Formats.Json.PlanValues;

namespace LrpEngine.Formats.Json;

/// <summary>Reads a plan's new depots and trunk routes.</summary>
internal static class NetworkReader
{
    /// <param name="isOnGlobe">Whether the problem's positions, and so theirs, are latitudes and longitudes.</param>
    public static List<StatedDepot> ReadNewDepots(ref JsonCursor cursor, bool isOnGlobe)
    {
        string east = isOnGlobe ? "longitude" : "x";
        string north = isOnGlobe ? "latitude" : "y";
        var blank = new StatedDepot("", 0, 0);
        return ReadRows(ref cursor, "new depot", ["id", east, north], blank, ReadField, table: "newDepots");

        StatedDepot ReadField(ref JsonCursor json, string field, StatedDepot depot) =>
            field switch
            {
                "id" => depot with { Id = ReadId(ref json) },
                _ when field == east => depot with { X = ReadNumber(ref json) },
                _ when field == north => depot with { Y = ReadNumber(ref json) },
                _ => Skip(ref json, depot),
            };
    }

    public static List<StatedTrunkRoute> ReadTrunkRoutes(ref JsonCursor json)
    {
        string[] required = ["plant", "stops", "quantities"];
        var blank = new StatedTrunkRoute("", [], []);
        return ReadRows(ref json, "trunk route", required, blank, ReadTrunkField, table: "trunkRoutes");
    }

    private static StatedTrunkRoute ReadTrunkField(ref JsonCursor json, string field, StatedTrunkRoute route) =>
        field switch
        {
            "plant" => route with { Plant = ReadId(ref json) },
            "stops" => route with { Stops = ReadIds(ref json) },
            "quantities" => route with { Quantities = ReadSeries(ref json) },
            "day" when json.Token != JsonTokenType.Null => route with { Day = ReadId(ref json) },
            _ => Skip(ref json, route),
        };
}
