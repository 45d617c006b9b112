namespace LrpEngine;

/// <summary>Where a cell is as a spreadsheet shows it. Rows count from 1, and 0 means the whole sheet.</summary>
/// <param name="Sheet">Null for a file of one table.</param>
internal sealed record CellPlace(string File, string? Sheet, int Row = 0, string? Column = null)
{
    public override string ToString()
    {
        List<string> parts = [File];
        if (Sheet is not null)
            parts.Add($"sheet {Sheet}");
        if (Row > 0)
            parts.Add($"row {Row}");
        if (Column is not null)
            parts.Add(Column);
        return string.Join(", ", parts);
    }
}
