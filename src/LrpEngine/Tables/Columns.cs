namespace LrpEngine.Tables;

/// <summary>A table's column of numbers. An empty cell is null.</summary>
internal readonly struct NumberColumn(List<double> cells)
{
    public double? this[int row] => row < cells.Count && !double.IsNaN(cells[row]) ? cells[row] : null;
}

/// <summary>A table's column of texts. An empty cell is null.</summary>
internal readonly struct TextColumn(List<string?> cells)
{
    public string? this[int row] => row < cells.Count ? cells[row] : null;

    /// <summary>A cell of a <see cref="FieldKind.Flag"/>.</summary>
    public bool? Flag(int row) => this[row] is { } text ? text == Field.True : null;

    /// <summary>A cell of a required field.</summary>
    public string At(int row) => this[row] ?? "";
}
