namespace LrpEngine.Tables;

/// <summary>
/// Finds the cell of a table's row and field. The row is given with its line; the field is null for the whole row.
/// </summary>
internal delegate CellPlace? TableOrigin(int row, int line, string? field);
