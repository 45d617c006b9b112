using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// What a model has gained since the format version of a book. A column or sheet of such a name stays the user's own,
/// so that stored books keep their meaning; but its writer may have meant the field, and must be told.
/// </summary>
internal sealed class NewerParts(ModelSchema newest, int version, Diagnostics diagnostics)
{
    private readonly List<(Place Place, string Message)> findings = [];

    /// <summary>The newer field that a header names, or null.</summary>
    public Field? FieldOf(string table, string header)
    {
        if (SchemaOf(table) is not { } schema)
            return null;
        var newer = schema with { Fields = Array.FindAll(schema.Fields, field => field.Since > version) };
        return new Headers(newer).LikelyField(header) is >= 0 and var field ? newer.Fields[field] : null;
    }

    /// <summary>The end of an error about a setting that is not known, if it is a newer one.</summary>
    public string? SettingHint(string name) =>
        FieldOf(table: "", name) is { } field
            ? $"needs format version {field.Since}; {HowToTurnOn(field.Since)}"
            : null;

    /// <summary>The end of an error about a time in a field that takes only numbers, if it takes times now.</summary>
    public string TimeHint(string table, string field)
    {
        bool takesTimes = SchemaOf(table)?.Fields.Any(each => each.Name == field && each.Kind == FieldKind.Duration)
            ?? false;
        return takesTimes ? $". To use times, {HowToTurnOn(FormatVersions.Fleet)}" : "";
    }

    public void AddColumn(Place place, string header, Field field)
    {
        string ownName = Quote.Text(Headers.OwnPrefix + header);
        findings.Add((place, $"{NotUsed(field.Since)} as {field.Name}. If it is your own, call it {ownName}"));
    }

    /// <summary>False if the sheet is not named after a newer table.</summary>
    public bool TryAddSheet(Sheet sheet)
    {
        if (Array.Find(newest.Tables, table => table.Since > version && Book.IsFor(sheet, table.Name)) is not { } meant)
            return false;
        findings.Add((new(Cell: sheet.Place), $"{NotUsed(meant.Since)}. If it is your own, give it another name"));
        return true;
    }

    /// <summary>
    /// As warnings. An error would hide those, and they may be its cause, so then they are errors too.
    /// </summary>
    public void Report()
    {
        bool isRefused = diagnostics.ErrorCount > 0;
        foreach (var (place, message) in findings)
        {
            if (isRefused)
                diagnostics.Error(place, message, DiagnosticCode.UnknownField);
            else
                diagnostics.Warn(place, message);
        }
    }

    private static string HowToTurnOn(int since) => $"set formatVersion to {since} in settings";

    private string NotUsed(int since) =>
        $"is not used, as these sheets are of format version {version}; {HowToTurnOn(since)} to use it";

    private TableSchema? SchemaOf(string table) =>
        newest.Tables.Append(newest.Settings).FirstOrDefault(schema => schema.Name == table);
}
