namespace LrpEngine.Formats;

internal enum Form
{
    Json,
    Workbook,
    CsvFolder,
    Html,
    GeoJson,
    Sol,
    Vrplib,
}

/// <summary>A kind of content, and the forms that it can be written in.</summary>
/// <param name="Marker">
/// The table that marks a folder as holding it; null if it is one table, and goes in a file.
/// </param>
internal sealed record FileForms(Form[] Forms, string? Marker)
{
    public const string PlanMarker = "summary";
    public const string ComparisonMarker = "plans";

    public static readonly FileForms OfPlan = new([.. Enum.GetValues<Form>().Except([Form.Vrplib])], PlanMarker);
    public static readonly FileForms OfProblem = new(
        [Form.Json, Form.Workbook, Form.CsvFolder, Form.Vrplib],
        "settings"
    );
    public static readonly FileForms OfSweep = new([Form.Json, Form.Workbook, Form.CsvFolder, Form.Html], null);
    public static readonly FileForms OfComparison = OfSweep with { Marker = ComparisonMarker };
    public static readonly FileForms OfProfile = new([Form.Json, Form.Html], null);

    // In the order of the forms.
    private static readonly string[] Extensions = [".json", ".xlsx", ".csv", ".html", ".geojson", ".sol", ".vrp"];

    public static string ExtensionOf(Form form) => Extensions[(int)form];

    /// <exception cref="InvalidInputException">The path names none of its forms.</exception>
    public Form Choose(string path)
    {
        if (FormOf(path) is { } form && Forms.Contains(form))
            return form;
        string endings = string.Join(", ", Forms.Select(EndingOf));
        throw new InvalidInputException(path, $"names no form that this can be written in; end it in {endings}");
    }

    private static Form? FormOf(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (path == "-" || (extension == "" && OutputFile.IsDevicePath(path)))
            return Form.Json;
        int known = Array.IndexOf(Extensions, extension == ".htm" ? ".html" : extension);
        if (known >= 0)
            return (Form)known;
        if (Directory.Exists(path))
            return Form.CsvFolder;
        if (extension != "")
            return null;
        return File.Exists(path) ? Form.Json : Form.CsvFolder;
    }

    private string EndingOf(Form form) =>
        form == Form.CsvFolder && Marker is not null ? "/ for a folder of CSV files" : ExtensionOf(form);
}
