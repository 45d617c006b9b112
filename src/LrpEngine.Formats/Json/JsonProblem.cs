using System.Text;
using System.Text.Json;
using LrpEngine.Formats.Benchmarks;
using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>Finds out which schema a JSON problem follows, and reads it by that one.</summary>
internal static class JsonProblem
{
    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics, ReadOptions options)
    {
        HashSet<string> fields = [];
        var model = StatedModel(utf8, diagnostics, fields);
        if (model is null)
        {
            if (fields.Contains("vehicle_capacity") || fields.Contains("vehicle_costs"))
                return SchneiderFormat.Read(utf8, diagnostics);
            if (fields.Count > 0 && !fields.Any(IsProblemField))
                throw ProblemSource.UnknownFormat(diagnostics);

            // The likeliest model's reader says that the model is missing, and what else is wrong.
            model = ModelCatalog.Likeliest(fields);
        }
        var schema = model.Schema();
        return JsonTables.Read(utf8, options.Fit(schema, SubstitutesIn(utf8, schema)), diagnostics);
    }

    /// <summary>Refuses a file from a later release, whose fields could mean something else.</summary>
    public static void RequireVersion(ref JsonCursor json)
    {
        double version = json.Number();
        if (version > FormatVersions.Newest)
        {
            throw json.Fatal(
                $"version {Quote.Number(version)} is newer than this release, "
                    + $"which reads up to {FormatVersions.Newest}"
            );
        }
    }

    /// <param name="fields">Gets the names at the top level: all of them, if no model is stated.</param>
    private static ModelDefinition? StatedModel(
        ReadOnlySpan<byte> utf8,
        Diagnostics diagnostics,
        HashSet<string> fields
    )
    {
        var json = new JsonCursor(utf8, diagnostics);
        ModelDefinition? model = null;
        while (json.Next() == JsonTokenType.PropertyName)
        {
            string name = json.Text();
            json.Place = new(Field: Quote.Printable(name));
            var kind = json.Next();
            fields.Add(name);
            bool isGeoJson =
                name == "type" && kind == JsonTokenType.String && json.Text() is "FeatureCollection" or "Feature";
            if (isGeoJson)
                throw ProblemSource.UnknownFormat(diagnostics);
            if (name == "model" && json.Id() is { } stated)
                model = ModelCatalog.Find(stated) ?? throw json.Fatal(ModelCatalog.Unknown(stated));
            if (name == "formatVersion" && kind == JsonTokenType.Number)
                RequireVersion(ref json);

            // The tables are the bulk of a file, and the schema's reader names a fault in them better.
            if (kind == JsonTokenType.StartArray && model is not null)
                break;
            json.SkipValue();
        }
        return model;
    }

    /// <summary>
    /// A substitute may follow the rows that rely on it, so the text is searched first. The binder refuses a problem in
    /// which the name turns out to be something else.
    /// </summary>
    private static List<string> SubstitutesIn(ReadOnlySpan<byte> utf8, ModelSchema schema)
    {
        List<string> found = [];
        foreach (string name in schema.Substitutes())
        {
            string key = $"\"{name.Split('.')[0]}\"";
            if (utf8.IndexOf(Encoding.UTF8.GetBytes(key)) >= 0)
                found.Add(name);
        }
        return found;
    }

    private static bool IsProblemField(string name)
    {
        string folded = Spelling.Fold(name);
        if (folded is "model" or "vehicle")
            return true;
        var tables = ModelCatalog.All.SelectMany(model => model.Schema().Tables);
        return tables.Any(table => Spelling.Fold(table.Name) == folded);
    }
}
