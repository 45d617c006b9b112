namespace LrpEngine.Formats;

internal enum Form
{
    Json,
    Workbook,
    CsvFolder,
    Html,
    GeoJson,
    Sol,
}

/// <summary>A kind of content, and the forms that it can be written in.</summary>
/// <param name="Marker">
/// The table that marks a folder as holding it; null if it is one table, and goes in a file.
/// </param>
internal sealed record FileForms(Form[] Forms, string? Marker)
{
    public static readonly FileForms OfPlan = new(Enum.GetValues<Form>(), "summary");
    public static readonly FileForms OfProblem = new([Form.Json, Form.Workbook, Form.CsvFolder], "settings");
    public static readonly FileForms OfSweep = new([Form.Json, Form.Workbook, Form.CsvFolder, Form.Html], null);

    private static readonly string[] Extensions = [".json", ".xlsx", ".csv", ".html", ".geojson", ".sol"];

    public static string ExtensionOf(Form form) => Extensions[(int)form];

    /// <exception cref="InvalidInputException">The path names none of its forms.</exception>
    public Form Choose(string path) =>
        FormOf(path) is var form && Forms.Contains(form)
            ? form
            : throw new InvalidInputException(
                path,
                $"names no form that this can be written in; end it in {string.Join(", ", Forms.Select(ExtensionOf))}".Replace(
                    ".csv",
                    Marker is null ? ".csv" : "/ for a folder of CSV files"
                )
            );

    private static Form FormOf(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (
            path == "-"
            || (
                extension == ""
                && path.StartsWith("/dev/", StringComparison.Ordinal)
                && !path.StartsWith("/dev/shm/", StringComparison.Ordinal)
            )
        )
            return Form.Json;
        if (Array.IndexOf(Extensions, extension == ".htm" ? ".html" : extension) is >= 0 and var form)
            return (Form)form;
        return Directory.Exists(path) || (extension == "" && !File.Exists(path)) ? Form.CsvFolder
            : extension == "" ? Form.Json
            : (Form)(-1);
    }
}
