using System.Text.Json;
using System.Text.Json.Nodes;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>
/// Writes the models' schemas as a JSON Schema, for editors and other programs. Rules between rows are left to the
/// reader.
/// </summary>
internal static class JsonSchemaWriter
{
    // The plain form of a clock time. The reader takes AM and PM too.
    private const string ClockPattern = "^[0-9]{1,5}(:[0-5][0-9]){1,2}$";

    public static void Write(Stream stream, IReadOnlyList<ModelDefinition> models)
    {
        var modelNames = new JsonObject { ["enum"] = ListOf(models.Select(model => model.Name)) };
        var schema = new JsonObject
        {
            ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
            ["title"] = $"An LrpEngine problem, format version {FormatVersions.Newest}",
            ["type"] = "object",
            ["required"] = ListOf(["model"]),
            ["properties"] = new JsonObject { ["model"] = modelNames },
            ["allOf"] = new JsonArray([.. models.Select(ModelRule)]),
        };
        using (var writer = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" }))
            schema.WriteTo(writer);
        stream.Write("\n"u8);
    }

    /// <summary>If a problem names this model, then it has this model's settings and tables.</summary>
    private static JsonObject ModelRule(ModelDefinition model)
    {
        var namesModel = new JsonObject { ["model"] = new JsonObject { ["const"] = model.Name } };
        return new()
        {
            ["if"] = new JsonObject { ["properties"] = namesModel },
            ["then"] = ProblemSchema(model.Schema()),
        };
    }

    private static JsonObject ProblemSchema(ModelSchema strict)
    {
        // That a part may be missing only beside its substitute is left to the reader too.
        var model = strict.Waiving([.. strict.Substitutes()]);
        var schemaLink = new Property("$schema", IsRequired: false, new() { ["type"] = "string" });
        var settings = model.Settings.Fields.GroupBy(field => field.Name.Split('.')[0]).Select(SettingOrGroup);
        var tables = model.Tables.Select(TableProperty);
        return ObjectSchema([schemaLink, .. settings, .. tables], isRequired: true);
    }

    /// <summary>Settings such as vehicle.capacity and vehicle.speed form one object.</summary>
    private static Property SettingOrGroup(IGrouping<string, Field> group)
    {
        if (group.First().Name == group.Key)
            return FieldProperty(group.First());
        bool isRequired = group.Any(field => field.IsRequired);
        var settings = group.Select(field => FieldProperty(field) with { Name = field.Name.Split('.')[1] });
        return new(group.Key, isRequired, ObjectSchema([.. settings], isRequired));
    }

    private static Property TableProperty(TableSchema table)
    {
        var extra = new Property("extra", IsRequired: false, new() { ["type"] = TypeOf(isRequired: false, "object") });
        var row = ObjectSchema([.. table.Fields.Select(FieldProperty), extra], isRequired: true);
        return new(
            table.Name,
            table.IsRequired,
            new() { ["type"] = TypeOf(table.IsRequired, "array"), ["items"] = row }
        );
    }

    private static Property FieldProperty(Field field) => new(field.Name, field.IsRequired, FieldSchema(field));

    private static JsonObject ObjectSchema(Property[] properties, bool isRequired)
    {
        JsonObject schemas = [];
        foreach (var property in properties)
            schemas.Add(property.Name, property.Schema);
        var required = properties.Where(property => property.IsRequired).Select(property => property.Name);
        return new()
        {
            ["type"] = TypeOf(isRequired, "object"),
            ["properties"] = schemas,
            ["required"] = ListOf(required),
            ["additionalProperties"] = false,
        };
    }

    private static JsonObject FieldSchema(Field field)
    {
        if (field.Kind == FieldKind.Flag)
            return new() { ["type"] = TypeOf(field.IsRequired, "boolean") };
        if (field.Kind == FieldKind.Ids)
            return new()
            {
                ["type"] = TypeOf(field.IsRequired, "array"),
                ["items"] = FieldSchema(Field.Id("").Required()),
            };
        if (field.Choices.Length > 0)
            return new() { ["enum"] = ListOf([.. field.Choices, null]) };
        if (!field.IsNumeric)
            return new() { ["type"] = TypeOf(field.IsRequired, "string", "number") };
        string type = field.Kind == FieldKind.Whole ? "integer" : "number";
        string lowerLimit = field.ExcludesZero ? "exclusiveMinimum" : "minimum";
        JsonObject schema = new()
        {
            ["type"] = TypeOf(field.IsRequired && !field.NullIsInfinite, type),
            [lowerLimit] = field.Least,
            ["maximum"] = field.Name == "formatVersion" ? FormatVersions.Newest : field.Most,
        };
        if (field.Kind == FieldKind.Time)
        {
            schema["type"] = TypeOf(field.IsRequired, type, "string");
            schema["pattern"] = ClockPattern;
        }
        return schema;
    }

    /// <summary>What is not required may also be null.</summary>
    private static JsonNode TypeOf(bool isRequired, params string[] types)
    {
        if (!isRequired)
            return ListOf([.. types, "null"]);
        return types is [var only] ? only : ListOf(types);
    }

    private static JsonArray ListOf(IEnumerable<string?> names) => [.. names.Select(name => (JsonNode?)name)];

    private sealed record Property(string Name, bool IsRequired, JsonObject Schema);
}
