using System.Text.Json;
using LrpEngine.Formats.Benchmarks;
using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>Finds out which schema a JSON problem follows, and reads it by that one.</summary>
internal static class JsonProblem
{
    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics, params string[] supplied)
    {
        var json = new JsonCursor(utf8, diagnostics);
        CatalogEntry? model = null;
        bool isSchneider = false;
        string likeliest = "";
        HashSet<string> names = [];
        while (json.Next() == JsonTokenType.PropertyName)
        {
            string name = json.Text();
            json.Place = new(Field: Quote.Printable(name));
            var kind = json.Next();
            names.Add(name);
            if (name == "type" && kind == JsonTokenType.String && json.Text() is "FeatureCollection" or "Feature")
                throw ProblemSource.UnknownFormat(diagnostics);
            isSchneider |= name is "vehicle_capacity" or "vehicle_costs";
            likeliest = (name, likeliest) switch
            {
                ("sites", _) => "supply-chain",
                ("facilities", _) => "refill",
                ("periods", _) => "multi-period",
                ("products", "" or "reorder-point") => "multi-product",
                ("inventory", "") => "reorder-point",
                _ => likeliest,
            };
            if (name == "model" && json.Id() is { } stated)
                model = ModelCatalog.Find(stated) ?? throw json.Fatal(ModelCatalog.Unknown(stated));
            else if (name == "formatVersion" && kind == JsonTokenType.Number)
                RequireVersion(ref json);
            // The tables are the bulk of a file, and the schema's reader names a fault in them better.
            else if (kind == JsonTokenType.StartArray && model is not null)
                break;
            json.SkipValue();
        }
        if (model is null && isSchneider)
            return SchneiderFormat.Read(utf8, diagnostics);
        if (model is null && names.Count > 0 && !names.Any(IsOurs))
            throw ProblemSource.UnknownFormat(diagnostics);

        // Without a model, the likeliest one's reader says so, and what else is wrong.
        var schema = (model ?? ModelCatalog.Find(likeliest) ?? ModelCatalog.All[0]).Schema();
        return JsonTables.Read(utf8, schema.Waiving(supplied), diagnostics);
    }

    private static bool IsOurs(string name) =>
        Spelling.Fold(name) is var folded
        && (
            folded is "model" or "vehicle"
            || ModelCatalog.All.Any(model => model.Schema().Tables.Any(table => Spelling.Fold(table.Name) == folded))
        );

    /// <summary>Refuses a file from a later release, whose fields could mean something else.</summary>
    public static void RequireVersion(ref JsonCursor json)
    {
        if (json.Number() > SharedSchema.FormatVersion)
            throw json.Fatal(
                $"version {Quote.Number(json.Number())} is newer than this release, which reads up to {SharedSchema.FormatVersion}"
            );
    }
}
