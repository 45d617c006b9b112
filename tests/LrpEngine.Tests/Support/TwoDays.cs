namespace LrpEngine.Tests.Support;

/// <summary>A network with sizes, a new depot, plants and two days, whose plan is priced by hand.</summary>
internal static class TwoDays
{
    /// <summary>The plant P is 30 from site A, and 50 from where the plan puts its new depot.</summary>
    public const string Problem = """
        {
          "model": "location-routing",
          "vehicle": {"capacity": 10, "fixedCost": 5, "ownershipCost": 7},
          "newDepots": {"max": 1, "openingCost": 40},
          "trunk": {"capacity": 30, "fixedCost": 3, "costPerDistance": 0.5, "costPerUnitDistance": 0.01},
          "plants": [
            {"id": "P", "x": 0, "y": 30, "openingCost": 20, "handlingCost": 0.1, "capacity": 25},
            {"id": "Q", "x": 0, "y": -30, "openingCost": 60}
          ],
          "depots": [
            {"id": "small", "site": "A", "x": 0, "y": 0, "openingCost": 50, "capacity": 8},
            {"id": "large", "site": "A", "x": 0, "y": 0, "openingCost": 100, "capacity": 20}
          ],
          "customers": [
            {"id": "a", "x": 10, "y": 0, "depot": "A"},
            {"id": "b", "x": 20, "y": 0},
            {"id": "c", "x": 43, "y": 4, "skipCost": 9}
          ],
          "days": [{"id": "2026-03-09", "repeats": 2}, {"id": "2026-03-13", "repeats": 1}],
          "orders": [
            {"customer": "a", "day": "2026-03-09", "demand": 6},
            {"customer": "c", "day": "2026-03-09", "demand": 4},
            {"customer": "a", "day": "2026-03-13", "demand": 8},
            {"customer": "b", "day": "2026-03-13", "demand": 7},
            {"customer": "c", "day": "2026-03-13", "demand": 1}
          ]
        }
        """;

    public const string Plan = """
        {
          "newDepots": [{"id": "N", "x": 40, "y": 0}],
          "routes": [
            {"day": "2026-03-09", "depot": "large", "stops": ["a"]},
            {"day": "2026-03-13", "depot": "large", "stops": ["b"]},
            {"day": "2026-03-09", "depot": "N", "stops": ["c"]},
            {"day": "2026-03-13", "depot": "large", "stops": ["a"]}
          ],
          "trunkRoutes": [
            {"day": "2026-03-09", "plant": "P", "stops": ["large", "N"], "quantities": [6, 4]},
            {"day": "2026-03-13", "plant": "P", "stops": ["large"], "quantities": [15]}
          ],
          "skipped": [{"customer": "c", "day": "2026-03-13"}]
        }
        """;

    /// <summary>
    /// Depots 140, the plant 20, trunk routes 2 × 68.6 + 39, vehicles 6 × 5, three of them kept at 7, distance
    /// 2 × 30 + 60, and a skip of 9.
    /// </summary>
    public const double Cost = 516.2;
}
