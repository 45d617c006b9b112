namespace LrpEngine.Tables;

/// <summary>Where a cell is as a spreadsheet shows it. Rows count from 1, and 0 means the whole sheet.</summary>
/// <param name="Sheet">Null for a file of one table.</param>
internal sealed record CellPlace(string File, string? Sheet, int Row = 0, string? Column = null)
{
    public override string ToString() =>
        string.Join(
            ", ",
            ((string?[])[File, Sheet is null ? null : $"sheet {Sheet}", Row > 0 ? $"row {Row}" : null, Column]).Where(
                part => part is not null
            )
        );
}

/// <summary>
/// Finds the cell of a table's row and field. The row is given with its line; the field is null for the whole row.
/// </summary>
internal delegate CellPlace? TableOrigin(int row, int line, string? field);
