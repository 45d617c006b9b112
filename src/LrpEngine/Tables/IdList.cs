namespace LrpEngine.Tables;

/// <summary>Several ids in one cell, with commas or semicolons between them.</summary>
internal static class IdList
{
    private static readonly char[] Separators = [',', ';'];

    public static string[] Split(string text) =>
        text.Split(Separators, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static string Join(IEnumerable<string> ids) => string.Join(", ", ids);

    /// <summary>Why an id would not come back from a list, or null if it would.</summary>
    public static string? Objection(string? id)
    {
        if (string.IsNullOrWhiteSpace(id))
            return "an id cannot be blank";
        if (Split(id) is [var only] && only == id)
            return null;
        return $"{Quote.Text(id)} cannot be listed: it has a comma, a semicolon or a space at one end";
    }
}
