namespace LrpEngine.Formats.Sheets;

/// <param name="Mark">The decimal mark for an ambiguous number; none, or both, if nothing decides.</param>
/// <param name="Doubt">Why the user should look at the number, if the evidence is weak.</param>
internal readonly record struct MarkVerdict(DecimalMarks Mark, string? Doubt = null);

/// <summary>What a book's other numbers show of the decimal mark in one column.</summary>
internal sealed class MarkEvidence
{
    private const string Disputed = "other tables use the other decimal mark";

    private readonly SheetColumn column;

    // Coordinates are often pasted in from a map, in another style than the rest. So they are one kind of witness, all
    // other numbers are another, and a column's own kind speaks first.
    private readonly DecimalMarks kindInSheet;
    private readonly DecimalMarks kindInBook;
    private readonly DecimalMarks othersInSheet;
    private readonly DecimalMarks othersInBook;
    private readonly bool separatorShowsPoint;

    public MarkEvidence(SheetColumn column, IReadOnlyList<SheetColumn> all)
    {
        DecimalMarks Shown(Func<SheetColumn, bool> isWitness) =>
            all.Where(isWitness).Aggregate(DecimalMarks.None, (shown, each) => shown | each.Shows);
        bool IsKind(SheetColumn other) => other.IsCoordinate == column.IsCoordinate;
        this.column = column;
        kindInSheet = Shown(other => IsKind(other) && other.Sheet == column.Sheet);
        kindInBook = Shown(IsKind);
        othersInSheet = Shown(other => !IsKind(other) && other.Sheet == column.Sheet);
        othersInBook = Shown(other => !IsKind(other));

        // Commas between cells suggest a decimal point, unless such a file has decimal commas in quotes.
        var beside = Shown(other => other.Sheet.HasCommas && (other.IsCoordinate || !column.IsCoordinate));
        separatorShowsPoint = column.Sheet.HasCommas && !beside.HasFlag(DecimalMarks.Comma);
    }

    /// <summary>The nearest evidence decides: the column, its sheet, the separator, the book, the other kind.</summary>
    public MarkVerdict For(TypedNumber number)
    {
        if (column.Shows != DecimalMarks.None)
            return new(column.Shows);
        if (kindInSheet != DecimalMarks.None)
            return new(kindInSheet, kindInBook == DecimalMarks.Both ? Disputed : null);
        if (separatorShowsPoint && number.Doubtful == DecimalMarks.Point)
            return new(DecimalMarks.Point, DoubtOfSeparator(number));
        if (kindInBook != DecimalMarks.None)
            return new(IsContradicted() ? DecimalMarks.Both : kindInBook);
        var others = othersInSheet != DecimalMarks.None ? othersInSheet : othersInBook;
        return new(others, column.IsCoordinate ? null : "only the coordinates suggest that");
    }

    private string? DoubtOfSeparator(TypedNumber number)
    {
        if (column.IsCoordinate)
            return null;
        if (kindInBook.HasFlag(DecimalMarks.Comma))
            return Disputed;

        // A writer of decimals who pads 1.200 would also pad 850.
        bool looksGrouped = column.HasBareWholes && number.InThousands % 10 == 0;
        return looksGrouped ? "only the commas between the cells suggest that" : null;
    }

    /// <summary>A map gives points whatever its user's language, so those count only with the separator.</summary>
    private bool IsContradicted() =>
        !column.IsCoordinate
        && (othersInSheet | kindInBook) == DecimalMarks.Both
        && (column.Sheet.HasCommas || othersInSheet.HasFlag(DecimalMarks.Comma));
}
