namespace LrpEngine.Formats.Sheets;

/// <summary>A row of a sheet, up to its last cell that is not blank.</summary>
/// <param name="Number">Counted from 1, as a spreadsheet shows it.</param>
internal readonly record struct SheetRow(int Number, List<Cell> Cells)
{
    public Cell this[int column] => column < Cells.Count ? Cells[column] : default;

    /// <summary>The first column that is not blank, or -1.</summary>
    public int FirstFilledColumn => Cells.FindIndex(cell => !cell.IsBlank);

    public void Set(int column, Cell cell)
    {
        while (Cells.Count <= column)
            Cells.Add(default);
        Cells[column] = cell;
    }

    public SheetRow Copy() => this with { Cells = [.. Cells] };
}
