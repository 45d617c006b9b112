using System.Text.Json;
using System.Text.Json.Nodes;
using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>
/// Writes the models' schemas as a JSON Schema, for editors and other programs. Rules between rows are left to the
/// reader.
/// </summary>
internal static class JsonSchemaWriter
{
    public static void Write(Stream stream, IReadOnlyList<CatalogEntry> models)
    {
        var schema = new JsonObject
        {
            ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
            ["title"] = $"An LrpEngine problem, format version {SharedSchema.FormatVersion}",
            ["type"] = "object",
            ["required"] = List(["model"]),
            ["properties"] = new JsonObject
            {
                ["model"] = new JsonObject { ["enum"] = List(models.Select(model => model.Name)) },
            },
            ["allOf"] = new JsonArray([
                .. models.Select(model => new JsonObject
                {
                    ["if"] = new JsonObject
                    {
                        ["properties"] = new JsonObject { ["model"] = new JsonObject { ["const"] = model.Name } },
                    },
                    ["then"] = Of(model.Schema()),
                }),
            ]),
        };
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" }))
            schema.WriteTo(json);
        stream.Write("\n"u8);
    }

    private static JsonArray List(IEnumerable<string?> names) => [.. names.Select(name => (JsonNode?)name)];

    private static JsonObject Of(ModelSchema model)
    {
        var settings = model
            .Settings.Fields.GroupBy(field => field.Name.Split('.')[0])
            .Select(group =>
                (
                    group.Key,
                    IsRequired: group.Any(field => field.IsRequired),
                    group.First().Name == group.Key
                        ? Of(group.First())
                        : Of(
                            group.Select(field => (field.Name.Split('.')[1], field.IsRequired, Of(field))),
                            group.Any(field => field.IsRequired)
                        )
                )
            );
        var tables = model.Tables.Select(table =>
            (
                table.Name,
                table.IsRequired,
                new JsonObject
                {
                    ["type"] = Type(table.IsRequired, "array"),
                    ["items"] = Of(
                        table
                            .Fields.Select(field => (field.Name, field.IsRequired, Of(field)))
                            .Append(("extra", false, new() { ["type"] = Type(false, "object") })),
                        true
                    ),
                }
            )
        );
        return Of(settings.Concat(tables).Prepend(("$schema", false, new() { ["type"] = "string" })), true);
    }

    private static JsonObject Of(
        IEnumerable<(string Name, bool IsRequired, JsonObject Schema)> members,
        bool isRequired
    ) =>
        new()
        {
            ["type"] = Type(isRequired, "object"),
            ["properties"] = new JsonObject(
                members.Select(member => KeyValuePair.Create(member.Name, (JsonNode?)member.Schema))
            ),
            ["required"] = List(members.Where(member => member.IsRequired).Select(member => member.Name)),
            ["additionalProperties"] = false,
        };

    private static JsonObject Of(Field field)
    {
        if (field.Choices.Length > 0)
            return new() { ["enum"] = List([.. field.Choices, null]) };
        if (!field.IsNumeric)
            return new() { ["type"] = Type(field.IsRequired, "string", "number") };
        return new()
        {
            ["type"] = Type(
                field.IsRequired && !field.NullIsInfinite,
                field.Kind == FieldKind.Whole ? "integer" : "number"
            ),
            [field.ExcludesZero ? "exclusiveMinimum" : "minimum"] = field.Least,
            ["maximum"] = field.Name == "formatVersion" ? SharedSchema.FormatVersion : field.Most,
        };
    }

    private static JsonNode Type(bool isRequired, params string[] types) =>
        isRequired && types is [var only] ? only : List(isRequired ? types : [.. types, "null"]);
}
