using System.Text.Json;
using LrpEngine.Modelling;
using LrpEngine.Search;
using LrpEngine.Tables;
using static LrpEngine.Formats.Json.PlanValues;

namespace LrpEngine.Formats.Json;

/// <summary>Reads what the rules need of a plan, and passes over what a solver adds for people.</summary>
internal static class PlanReader
{
    /// <exception cref="InvalidInputException">It is not a plan.</exception>
    public static StatedPlan Parse(ReadOnlySpan<byte> utf8, string name, Instance instance)
    {
        var ownFields = instance.PlanFields;
        bool isOnGlobe = instance.Distances.Coordinates == Coordinates.Sphere;
        var diagnostics = new Diagnostics(name);
        if (utf8.Trim(" \t\r\n"u8).IsEmpty)
            throw diagnostics.Fatal(default, "is empty");
        var json = new JsonCursor(utf8, diagnostics);
        var plan = new StatedPlan([]);
        HashSet<string> seen = [];
        while (NextField(ref json, default, seen) is { } field)
        {
            // A null is the same as no field.
            if (json.Token == JsonTokenType.Null)
                seen.Remove(field);
            else
                plan = ReadPlanField(ref json, field, plan, ownFields, isOnGlobe);
        }

        // Only a further read shows whether anything follows the object.
        json.Next();
        if (!seen.Contains("routes"))
            diagnostics.Error(new(Field: "routes"), MissingMessage("routes", seen), DiagnosticCode.Missing);
        diagnostics.ThrowIfAny();
        return plan;
    }

    /// <param name="ownFields">Those that the problem's model reads, beyond what all plans have.</param>
    private static StatedPlan ReadPlanField(
        ref JsonCursor json,
        string field,
        StatedPlan plan,
        IReadOnlyList<string> ownFields,
        bool isOnGlobe
    )
    {
        bool isList = json.Token == JsonTokenType.StartArray;
        return field switch
        {
            "model" => plan with { Model = json.Require(JsonTokenType.String, "text") ? json.Text() : null },
            "formatVersion" => CheckVersion(ref json, plan),
            "cost" => plan with { Cost = ReadNumber(ref json) },
            "routes" => plan with { Routes = ReadRoutes(ref json, ownFields) },
            "openDepots" => plan with { OpenDepots = ReadIds(ref json) },
            "shipments" when ownFields.Contains(field) => plan with { Shipments = ReadShipments(ref json) },
            "receipts" when ownFields.Contains(field) => plan with { Receipts = ReadReceipts(ref json) },
            "skipped" when ownFields.Contains(field) => plan with { Skipped = ReadSkipped(ref json) },
            "newDepots" when ownFields.Contains(field) => plan with
            {
                NewDepots = NetworkReader.ReadNewDepots(ref json, isOnGlobe),
            },
            "trunkRoutes" when ownFields.Contains(field) => plan with
            {
                TrunkRoutes = NetworkReader.ReadTrunkRoutes(ref json),
            },
            "alternatives" when isList => plan with { Alternatives = ReadAlternatives(ref json) },
            "progress" when isList => plan with { Progress = ReadProgress(ref json) },
            _ => PassOver(ref json, field, plan),
        };
    }

    private static StatedPlan CheckVersion(ref JsonCursor json, StatedPlan plan)
    {
        if (json.Require(JsonTokenType.Number, "a finite number"))
            JsonProblem.RequireVersion(ref json);
        return plan;
    }

    /// <summary>A misspelt optional field would go unchecked, so a name that is nearly one is refused.</summary>
    private static StatedPlan PassOver(ref JsonCursor json, string field, StatedPlan plan)
    {
        // "depots" is near too, but it is a table of the plans that the engine writes.
        if (field.Length > "depots".Length && Spelling.Closest(field, ["openDepots"]) is { } meant)
            json.Error($"is not a field; did you mean {Quote.Text(meant)}?", DiagnosticCode.UnknownField);
        return Skip(ref json, plan);
    }

    private static List<StatedRoute> ReadRoutes(ref JsonCursor cursor, IReadOnlyList<string> ownFields)
    {
        string[] required = ["depot", "stops"];
        return ReadRows(ref cursor, "route", required, new StatedRoute("", []), ReadWantedField);

        StatedRoute ReadWantedField(ref JsonCursor json, string field, StatedRoute route)
        {
            bool isWanted = required.Contains(field) || (ownFields.Contains(field) && json.Token != JsonTokenType.Null);

            // These change what the stops mean, so a problem without the rules of a fleet must hear of them too.
            isWanted |= field is "trips" or "shares" && json.Token == JsonTokenType.StartArray;
            return isWanted ? ReadRouteField(ref json, field, route) : Skip(ref json, route);
        }
    }

    private static StatedRoute ReadRouteField(ref JsonCursor json, string field, StatedRoute route) =>
        field switch
        {
            "depot" => route with { Depot = ReadId(ref json) },
            "stops" => route with { Stops = ReadIds(ref json) },
            "day" => route with { Day = ReadId(ref json) },
            "orderQuantity" => route with { OrderQuantity = ReadNumber(ref json) },
            "reorderPoint" => route with { ReorderPoint = ReadNumber(ref json) },
            "interval" => route with { Interval = ReadNumber(ref json) },
            "orderUpTo" => route with { OrderUpTo = ReadNumbersById(ref json) },
            "period" => route with { Period = ReadNumber(ref json) },
            "quantities" => route with { Quantities = ReadSeries(ref json) },
            "vehicle" => route with { Vehicle = ReadId(ref json) },
            "start" => route with { Start = ReadTime(ref json) },
            "trips" => route with { Trips = ReadSeries(ref json) },
            "shares" => route with { Shares = ReadSeries(ref json) },
            "startCargo" => route with { StartCargo = ReadNumbersById(ref json) },
            "cargo" => route with { Cargo = ReadNumbersByStop(ref json) },
            _ => Skip(ref json, route),
        };

    private static List<StatedSkip> ReadSkipped(ref JsonCursor json) =>
        ReadRows(ref json, "skipped customer", ["customer"], new StatedSkip(""), ReadSkippedField, table: "skipped");

    private static StatedSkip ReadSkippedField(ref JsonCursor json, string field, StatedSkip skip) =>
        field switch
        {
            "customer" => skip with { Customer = ReadId(ref json) },
            "day" when json.Token != JsonTokenType.Null => skip with { Day = ReadId(ref json) },
            _ => Skip(ref json, skip),
        };

    private static List<Shipment> ReadShipments(ref JsonCursor json)
    {
        var blank = new Shipment
        {
            Plant = "",
            Depot = "",
            Product = "",
            Quantity = 0,
        };
        return ReadRows(ref json, "shipment", ["plant", "depot", "product", "quantity"], blank, ReadShipmentField);
    }

    private static Shipment ReadShipmentField(ref JsonCursor json, string field, Shipment shipment) =>
        field switch
        {
            "plant" => shipment with { Plant = ReadId(ref json) },
            "depot" => shipment with { Depot = ReadId(ref json) },
            "product" => shipment with { Product = ReadId(ref json) },
            "quantity" => shipment with { Quantity = ReadNumber(ref json) },
            _ => Skip(ref json, shipment),
        };

    private static List<StatedReceipt> ReadReceipts(ref JsonCursor json) =>
        ReadRows(ref json, "receipt", ["depot", "period", "quantity"], new StatedReceipt("", 0, 0), ReadReceiptField);

    private static StatedReceipt ReadReceiptField(ref JsonCursor json, string field, StatedReceipt receipt) =>
        field switch
        {
            "depot" => receipt with { Depot = ReadId(ref json) },
            "period" => receipt with { Period = ReadNumber(ref json) },
            "quantity" => receipt with { Quantity = ReadNumber(ref json) },
            _ => Skip(ref json, receipt),
        };

    private static List<Alternative> ReadAlternatives(ref JsonCursor json) =>
        ReadRows(ref json, "alternative", required: [], new Alternative([], 0, 0), ReadAlternativeField);

    private static Alternative ReadAlternativeField(ref JsonCursor json, string field, Alternative alternative) =>
        field switch
        {
            "sites" => alternative with { Sites = ReadIds(ref json) },
            "cost" => alternative with { Cost = ReadNumber(ref json) },
            "extraCost" => alternative with { ExtraCost = ReadNumber(ref json) },
            _ => Skip(ref json, alternative),
        };

    private static List<Improvement> ReadProgress(ref JsonCursor json) =>
        ReadRows(ref json, "progress point", required: [], new Improvement(double.NaN, 0, 0), ReadProgressField);

    private static Improvement ReadProgressField(ref JsonCursor json, string field, Improvement point) =>
        field switch
        {
            "seconds" => point with { Seconds = ReadNumber(ref json) },
            "steps" => point with { Iterations = (long)ReadNumber(ref json) },
            "cost" => point with { Cost = ReadNumber(ref json) },
            _ => Skip(ref json, point),
        };
}
