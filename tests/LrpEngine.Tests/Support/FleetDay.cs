namespace LrpEngine.Tests.Support;

/// <summary>
/// A plan with a reload, a split customer, open routes and a skipped customer. The van must start at 07:19:17.14, which
/// no clock shows. Lengths of 140, 40 and 10, the van's 2.5 hours and the skipped customer cost 222.
/// </summary>
internal static class FleetDay
{
    public const string Problem = """
        {"model": "location-routing", "formatVersion": 2,
         "vehicles": [{"id": "van", "capacity": 10, "speed": 70, "maxTrips": 2, "costPerTime": 10},
                      {"id": "bike", "capacity": 10, "speed": 20, "returns": false}],
         "depots": [{"id": "A", "x": 0, "y": 0, "earliest": "06:00", "loadTime": 0.25}, {"id": "B", "x": 100, "y": 0}],
         "customers": [{"id": "c1", "x": 30, "y": 0, "demand": 8, "earliest": "08:00", "latest": "08:00"},
                       {"id": "c2", "x": 0, "y": 40, "demand": 12, "split": true},
                       {"id": "c3", "x": 110, "y": 0, "demand": 1},
                       {"id": "c4", "x": 50, "y": 50, "demand": 1, "skipCost": 7}]}
        """;

    public const string Plan = """
        {"routes": [{"depot": "A", "vehicle": "van", "stops": ["c1", "c2"], "trips": [1, 2], "shares": [1, 0.5]},
                    {"depot": "A", "vehicle": "bike", "stops": ["c2"], "shares": [0.5]},
                    {"depot": "B", "vehicle": "bike", "stops": ["c3"]}]}
        """;
}
