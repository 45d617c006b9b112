using System.Text.Json;
using LrpEngine.Modelling;
using LrpEngine.Search;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>Reads what the rules need of a plan, and passes over what a solver adds for people.</summary>
internal static class PlanReader
{
    private static readonly Shipment NoShipment = new()
    {
        Plant = "",
        Depot = "",
        Product = "",
        Quantity = 0,
    };

    private delegate T FieldReader<T>(ref JsonCursor json, string field, T row);

    /// <param name="ownFields">Those that the problem's model reads, beyond what all plans have.</param>
    /// <exception cref="InvalidInputException">It is not a plan.</exception>
    public static StatedPlan Parse(ReadOnlySpan<byte> utf8, string name, IReadOnlyList<string> ownFields)
    {
        var diagnostics = new Diagnostics(name);
        if (utf8.Trim(" \t\r\n"u8).IsEmpty)
            throw diagnostics.Fatal(default, "is empty");
        var json = new JsonCursor(utf8, diagnostics);
        var plan = new StatedPlan([]);
        HashSet<string> names = [];
        while (NextField(ref json, default, names) is { } field)
        {
            switch (field, json.Reader.TokenType)
            {
                case (_, JsonTokenType.Null):
                    names.Remove(field);
                    break;
                case ("model", JsonTokenType.String):
                    plan = plan with { Model = json.Text() };
                    break;
                case ("model", _):
                    json.Expected("text");
                    break;
                case ("cost", JsonTokenType.Number) when double.IsFinite(json.Number()):
                    plan = plan with { Cost = json.Number() };
                    break;
                case ("formatVersion", JsonTokenType.Number):
                    JsonProblem.RequireVersion(ref json);
                    break;
                case ("cost" or "formatVersion", _):
                    json.Expected("a finite number");
                    break;
                case ("routes", _):
                    plan = plan with { Routes = ReadRoutes(ref json, ownFields) };
                    break;
                case ("shipments", _) when ownFields.Contains(field):
                    plan = plan with { Shipments = ReadShipments(ref json) };
                    break;
                case ("receipts", _) when ownFields.Contains(field):
                    plan = plan with { Receipts = ReadReceipts(ref json) };
                    break;
                case ("openDepots", _):
                    plan = plan with { OpenDepots = ReadIds(ref json) };
                    break;
                case ("alternatives", JsonTokenType.StartArray):
                    plan = plan with { Alternatives = ReadAlternatives(ref json) };
                    break;
                case ("progress", JsonTokenType.StartArray):
                    plan = plan with { Progress = ReadProgress(ref json) };
                    break;
                default:
                    PassOver(ref json, field);
                    break;
            }
        }
        json.Next();
        if (!names.Contains("routes"))
            diagnostics.Error(new(Field: "routes"), $"is missing{Misspelt("routes", names)}", DiagnosticCode.Missing);
        diagnostics.ThrowIfAny();
        return plan;
    }

    /// <summary>A misspelt optional field would go unchecked, so a name that is nearly one is refused.</summary>
    private static void PassOver(ref JsonCursor json, string field)
    {
        if (field.Length > "depots".Length && Spelling.Closest(field, ["openDepots"]) is { } meant)
            json.Error($"is not a field; did you mean {Quote.Text(meant)}?", DiagnosticCode.UnknownField);
        json.SkipValue();
    }

    private static List<StatedRoute> ReadRoutes(ref JsonCursor cursor, IReadOnlyList<string> ownFields) =>
        ReadRows(ref cursor, "route", ["depot", "stops"], new StatedRoute("", []), (ref json, field, route) =>
            (
                field is "depot" or "stops"
                || (ownFields.Contains(field) && json.Reader.TokenType != JsonTokenType.Null)
                    ? field
                    : null
            ) switch
            {
                "depot" => route with { Depot = ReadId(ref json) },
                "stops" => route with { Stops = ReadIds(ref json) },
                "orderQuantity" => route with { OrderQuantity = ReadNumber(ref json) },
                "reorderPoint" => route with { ReorderPoint = ReadNumber(ref json) },
                "interval" => route with { Interval = ReadNumber(ref json) },
                "orderUpTo" => route with { OrderUpTo = ReadNumbers(ref json) },
                "period" => route with { Period = ReadNumber(ref json) },
                "quantities" => route with { Quantities = ReadSeries(ref json) },
                "vehicle" => route with { Vehicle = ReadId(ref json) },
                "startCargo" => route with { StartCargo = ReadNumbers(ref json) },
                "cargo" => route with { Cargo = ReadCargo(ref json) },
                _ => Skip(ref json, route),
            }
        );

    private static List<Shipment> ReadShipments(ref JsonCursor cursor) =>
        ReadRows(ref cursor, "shipment", ["plant", "depot", "product", "quantity"], NoShipment, (ref json, name, row) =>
            name switch
            {
                "plant" => row with { Plant = ReadId(ref json) },
                "depot" => row with { Depot = ReadId(ref json) },
                "product" => row with { Product = ReadId(ref json) },
                "quantity" => row with { Quantity = ReadNumber(ref json) },
                _ => Skip(ref json, row),
            }
        );

    private static List<StatedReceipt> ReadReceipts(ref JsonCursor cursor) =>
        ReadRows(
            ref cursor,
            "receipt",
            ["depot", "period", "quantity"],
            new StatedReceipt("", 0, 0),
            (ref json, field, row) =>
                field switch
                {
                    "depot" => row with { Depot = ReadId(ref json) },
                    "period" => row with { Period = ReadNumber(ref json) },
                    "quantity" => row with { Quantity = ReadNumber(ref json) },
                    _ => Skip(ref json, row),
                }
        );

    private static List<Alternative> ReadAlternatives(ref JsonCursor cursor) =>
        ReadRows(ref cursor, "alternative", [], new Alternative([], 0, 0), (ref json, field, row) => field switch
            {
                "sites" => row with { Sites = ReadIds(ref json) },
                "cost" => row with { Cost = ReadNumber(ref json) },
                "extraCost" => row with { ExtraCost = ReadNumber(ref json) },
                _ => Skip(ref json, row),
            });

    private static List<Improvement> ReadProgress(ref JsonCursor cursor) =>
        ReadRows(ref cursor, "progress point", [], new Improvement(double.NaN, 0, 0), (ref json, field, row) =>
            field switch
            {
                "seconds" => row with { Seconds = ReadNumber(ref json) },
                "steps" => row with { Iterations = (long)ReadNumber(ref json) },
                "cost" => row with { Cost = ReadNumber(ref json) },
                _ => Skip(ref json, row),
            }
        );

    /// <param name="kind">What a row is. Its table's name is the plural.</param>
    private static List<T> ReadRows<T>(ref JsonCursor json, string kind, string[] needed, T empty, FieldReader<T> read)
    {
        List<T> rows = [];
        if (json.Reader.TokenType != JsonTokenType.StartArray)
        {
            json.Expected($"a list of {kind}s");
            return rows;
        }
        var names = new HashSet<string>();
        var table = $"{kind}s";
        for (int number = 1; json.Next() != JsonTokenType.EndArray; number++)
        {
            var place = json.Place = new(table, number);
            if (json.Reader.TokenType != JsonTokenType.StartObject)
            {
                json.Expected($"a {kind}, which is an object");
                continue;
            }
            var row = empty;
            names.Clear();
            while (NextField(ref json, place, names) is { } field)
                row = read(ref json, field, row);
            foreach (string field in needed)
            {
                json.Place = place with { Field = field };
                if (!names.Contains(field))
                    json.Error($"is missing{Misspelt(field, names)}", DiagnosticCode.Missing);
            }
            rows.Add(row);
        }
        return rows;
    }

    private static T Skip<T>(ref JsonCursor json, T row)
    {
        json.SkipValue();
        return row;
    }

    private static string ReadId(ref JsonCursor json)
    {
        if (json.Id() is { } id)
            return id;
        json.Expected("an id");
        return "";
    }

    private static double ReadNumber(ref JsonCursor json)
    {
        if (json.Reader.TokenType == JsonTokenType.Number && double.IsFinite(json.Number()))
            return json.Number();
        json.Expected("a finite number");
        return 0;
    }

    private static Dictionary<string, double> ReadNumbers(ref JsonCursor json)
    {
        var numbers = new Dictionary<string, double>();
        var place = json.Place;
        if (json.Reader.TokenType != JsonTokenType.StartObject)
        {
            json.Expected("an object with a number for each id");
            return numbers;
        }
        while (json.Next() == JsonTokenType.PropertyName)
        {
            string id = json.Text();
            json.Place = place with { Field = $"{place.Field}.{Quote.Printable(id)}" };
            json.Next();
            if (!numbers.TryAdd(id, ReadNumber(ref json)))
                json.Error("is given twice", DiagnosticCode.Duplicate);
        }
        return numbers;
    }

    private static List<IReadOnlyDictionary<string, double>> ReadCargo(ref JsonCursor json)
    {
        var cargo = new List<IReadOnlyDictionary<string, double>>();
        var place = json.Place;
        if (json.Reader.TokenType != JsonTokenType.StartArray)
            json.Expected("a list with an object for each stop");
        else
        {
            for (; json.Next() != JsonTokenType.EndArray; json.Place = place)
                cargo.Add(ReadNumbers(ref json));
        }
        return cargo;
    }

    private static List<double> ReadSeries(ref JsonCursor json)
    {
        List<double> numbers = [];
        if (json.Reader.TokenType != JsonTokenType.StartArray)
            json.Expected("a list of numbers");
        else
            while (json.Next() != JsonTokenType.EndArray)
                numbers.Add(ReadNumber(ref json));
        return numbers;
    }

    private static List<string> ReadIds(ref JsonCursor json)
    {
        List<string> ids = [];
        if (json.Reader.TokenType != JsonTokenType.StartArray)
        {
            json.Expected("a list of ids");
            return ids;
        }
        while (json.Next() != JsonTokenType.EndArray)
            ids.Add(ReadId(ref json));
        return ids;
    }

    /// <summary>
    /// Moves to the value of an object's next field and returns its name, or null at the object's end.
    /// </summary>
    private static string? NextField(ref JsonCursor json, Place place, HashSet<string> names)
    {
        json.Place = place;
        if (json.Next() != JsonTokenType.PropertyName)
            return null;
        string name = json.Text();
        json.Place = place with { Field = Quote.Printable(name) };
        if (!names.Add(name))
            json.Error("is given twice", DiagnosticCode.Duplicate);
        json.Next();
        return name;
    }

    private static string Misspelt(string needed, HashSet<string> names) =>
        Spelling.Closest(needed, names) is { } typed ? $"; is {Quote.Text(typed)} meant for it?" : "";
}
